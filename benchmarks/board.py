"""The firmware's figures on the emulated Pico. Times are emulated, so they do not depend on this computer."""

import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from suntilt.device.release import build_release
from support.bench import EXTRAS, board_config, unix
from support.boards import DAILY, board_file, schedule_file
from support.pico import EmulatedPico, awake_share, planning_seconds

_JUNE = unix("2027-06-15")
_USED_BLOCKS = "import os; facts = os.statvfs('/'); print(facts[0] * (facts[2] - facts[3]))"


def _run(pico: EmulatedPico, *arguments: object) -> None:
    done = pico.suntilt(*arguments)
    if done.returncode:
        sys.exit(done.stderr)


def _flashed(folder: Path, raw_config: dict[str, object], flash: bytes | None = None) -> EmulatedPico:
    pico = EmulatedPico(raw_config, flash=flash, time=_JUNE)
    _run(pico, "flash", "--config", board_file(folder, raw_config))
    return pico


def _at_rest(pico: EmulatedPico, which: str) -> dict[str, float]:
    pico.run(120)
    return {
        f"heap, kB, {which}": pico.ask("memory") / 1000,
        f"awake when idle, %, {which}": 100 * awake_share(pico),
    }


def _plain_board(folder: Path) -> tuple[dict[str, float], bytes]:
    pico = _flashed(folder, board_config())
    image = pico.flash_image()
    _run(pico, "push", schedule_file(folder))
    figures = _at_rest(pico, "plain board")
    pico.cut_power()
    pico.ask("hello")
    figures["power on to first reply, s"] = pico.seconds
    figures["flash in use, kB of whole blocks"] = int(pico.evaluate(_USED_BLOCKS)) / 1000
    (release := folder / "release").mkdir()
    names = build_release(release, pico.settings, {})
    figures["firmware and settings, kB"] = sum((release / name).stat().st_size for name in names) / 1000
    return figures, image


def _full_board(folder: Path, image: bytes) -> dict[str, float]:
    site = {"latitude": 36.1, "longitude": -79.95}
    pico = _flashed(folder, board_config(*EXTRAS, site=site), image)
    figures = {"planning twelve Perez tilts, s": planning_seconds(pico)}
    _run(pico, "push", schedule_file(folder, DAILY))
    return figures | _at_rest(pico, "every option, 365 periods")


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        figures, image = _plain_board(Path(folder))
        return figures | _full_board(Path(folder), image)
