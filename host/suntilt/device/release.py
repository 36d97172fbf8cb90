"""Building the folder of files that goes onto a board."""

import ast
import hashlib
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import mpy_cross

import suntilt_board
import suntilt_core
from suntilt.errors import SuntiltError
from suntilt_board.storage import Store

_PACKAGES = {package.__name__: Path(package.__path__[0]) for package in (suntilt_core, suntilt_board)}
UPDATER = _PACKAGES["suntilt_board"] / "update.py"


def build_release(folder: Path, settings: dict[str, Any], orders: dict[str, Any]) -> dict[str, str]:
    """Fill a folder with compiled firmware, entry files and settings. Returns each file's digest by name."""
    mpy_cross.fix_perms()
    for name, source in board_sources().items():
        _compile(source, name, (folder / name).with_suffix(".mpy"))
    for name in ("boot.py", "main.py"):
        (folder / name).write_bytes((_entry_folder() / name).read_bytes())
    store = Store(str(folder))
    store.save("config", settings)
    store.save("orders", orders)
    return {
        file.relative_to(folder).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()[:16]
        for file in sorted(folder.rglob("*"))
        if file.is_file()
    }


def board_sources() -> dict[str, Path]:
    """The firmware and those core modules that it imports, by their path on the board."""
    firmware = _PACKAGES["suntilt_board"]
    pending = [
        (source.relative_to(firmware.parent).as_posix(), source)
        for source in firmware.rglob("*.py")
        if source != UPDATER
    ]
    sources: dict[str, Path] = {}
    while pending:
        name, source = pending.pop()
        if name not in sources and source.exists():
            sources[name] = source
            for module in ("__init__", *_core_imports(source)):
                pending.append((f"suntilt_core/{module}.py", _PACKAGES["suntilt_core"] / f"{module}.py"))
    return dict(sorted(sources.items()))


def _core_imports(source: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                package, *inside = (prefix + alias.name).split(".")
                if package == "suntilt_core":
                    yield from inside[:1]


def _entry_folder() -> Path:
    """A wheel carries boot.py and main.py beside this file. In a checkout they lie beside the firmware."""
    packaged = Path(__file__).with_name("entry")
    return packaged if (packaged / "main.py").exists() else _PACKAGES["suntilt_board"].parent


def _compile(source: Path, name: str, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # Line numbers (which -O3 drops) and folder names would take 3 kB of the board's heap.
    command = [mpy_cross.mpy_cross, "-O3", "-s", Path(name).name, "-o", str(target), str(source)]
    try:
        subprocess.run(
            command, check=True, capture_output=True, timeout=60, encoding="utf-8", errors="replace"
        )
    except (OSError, subprocess.SubprocessError) as error:
        detail = getattr(error, "stderr", None) or error
        raise SuntiltError(f"mpy-cross cannot compile {name}: {detail}. Reinstall suntilt.") from None
