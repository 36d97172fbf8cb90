"""Records and an event log that survive a power cut at any write. See docs/board-storage.md."""

import json
import os

from suntilt_core.wire import checksum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

FORMAT = 1
LOG_FILE_BYTES = 8000  # Two littlefs blocks. The log is this file and the one before it.
_COPIES = (".rec", ".bak")
_LOG_FILES = ("log.old", "log.new")
_DETAIL_LENGTH = 120


class NewerFormatError(ValueError):
    """A later suntilt wrote this file, so this one must neither trust nor change it."""


def _encode(value: object) -> bytes:
    """One stored line: the format, a checksum of the value, and the value as JSON."""
    text = json.dumps(value).encode()
    return ("suntilt %d %s " % (FORMAT, checksum(text))).encode() + text + b"\n"


def _decode(line: bytes, name: str) -> "Any":
    """The value in a stored line, or None if the line is damaged."""
    fields = line.rstrip().split(b" ", 3)
    if len(fields) < 2 or fields[0] != b"suntilt" or not fields[1].isdigit():
        return None
    version = int(fields[1].decode())
    if version > FORMAT:
        raise NewerFormatError(
            "%s is in format %d, and this firmware reads up to %d" % (name, version, FORMAT)
        )
    if len(fields) < 4 or fields[2] != checksum(fields[3]).encode():
        return None
    return json.loads(fields[3])


def _size(path: str) -> int:
    try:
        return os.stat(path)[6]
    except OSError:
        return 0


def _replace(source: str, target: str) -> None:
    # Windows will not rename over a file. MicroPython will, and has no os.replace.
    getattr(os, "replace", os.rename)(source, target)


class Store:
    """Named records and a bounded log, in one folder. `writes` counts the changes made to them."""

    def __init__(self, folder: str) -> None:
        self._prefix = str(folder) + "/"
        self.writes = 0
        try:
            os.stat(folder)
        except OSError:
            os.mkdir(folder)

    def check_formats(self) -> None:
        """Raise NewerFormatError if any file here was written by a later suntilt."""
        for file_name in os.listdir(self._prefix[:-1]):
            if file_name[-4:] in _COPIES or file_name in _LOG_FILES:
                self._read(file_name)

    def load(self, name: str) -> "dict[str, Any] | None":
        """The record, from its spare copy if need be. None if there is no sound copy."""
        for suffix in _COPIES:
            record = self._read(name + suffix)
            if isinstance(record, dict):
                return record
        return None

    def save(self, name: str, record: "dict[str, Any]") -> None:
        """Replace a record, whole or not at all. An unchanged one is not written."""
        line = _encode(record)
        as_stored = _decode(line, name)
        # The spare holds the same record, not the one before: falling back must never undo a `stop`.
        stale = [name + suffix for suffix in _COPIES if self._read(name + suffix) != as_stored]
        for file_name in stale:
            with open(self._prefix + "draft", "wb") as file:
                file.write(line)
            _replace(self._prefix + "draft", self._prefix + file_name)
        self.writes += bool(stale)

    def log(self, time: "int | None", event: str, detail: str = "") -> None:
        """Add an event at a Unix time. Never raises: a full disk must not keep a motor from stopping."""
        older, newer = _LOG_FILES
        line = _encode([time, event, detail[:_DETAIL_LENGTH]])
        try:
            self._read(newer)
            if _size(self._prefix + newer) + len(line) > LOG_FILE_BYTES:
                self._read(older)
                _replace(self._prefix + newer, self._prefix + older)
            with open(self._prefix + newer, "ab") as file:
                file.write(line)
            self.writes += 1
        except (OSError, NewerFormatError):
            pass

    def events(self) -> "Iterator[tuple[int | None, str, str]]":
        """The log, oldest first, as (Unix time or None, event, detail)."""
        position = 0
        while True:
            events, position = self.events_from(position)
            if not events:
                return
            yield from events

    def events_from(self, position: int, count: int = 4) -> "tuple[list[Any], int]":
        """A few events from a byte position in the log, and the position after them."""
        events: list[Any] = []
        start = 0
        for file_name in _LOG_FILES:
            end = start + _size(self._prefix + file_name)
            if start <= position < end:
                with open(self._prefix + file_name, "rb") as file:
                    file.seek(position - start)
                    while position < end and len(events) < count:
                        line = file.readline()
                        position += len(line)
                        event = _decode(line, file_name)
                        if event:
                            events.append(tuple(event))
            start = end
        return events, position

    def _read(self, file_name: str) -> "Any":
        try:
            with open(self._prefix + file_name, "rb") as file:
                line = file.readline()
        except OSError:
            return None
        return _decode(line, file_name)
