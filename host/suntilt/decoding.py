"""Turning a user's file into text, whatever saved it."""

from pathlib import Path

from suntilt.errors import InputError
from suntilt.files import FilePath


def read_text(path: FilePath) -> str:
    """The text of a small file."""
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the name.") from None
