"""Writing a file whole or not at all."""

import os
from pathlib import Path

from suntilt.errors import InputError

FilePath = str | os.PathLike[str]


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one. Text is written as UTF-8."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"Cannot write {path}: it is not a plain file. Choose another name.")
    draft = target.parent / f".suntilt-{os.getpid()}.part"
    try:
        try:
            with draft.open("wb") as file:
                file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Check that its folder exists and can be written to."
        ) from None
