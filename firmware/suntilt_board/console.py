"""Turns request lines into calls on the controller. See docs/protocol.md."""

import gc
import json
import os

from suntilt_core import __version__, wire
from suntilt_core.schedule import Schedule

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CHUNK = wire.TEXT_BYTES - len("more ")


def _integer(value: object) -> int:
    if not isinstance(value, int) or isinstance(value, bool):
        raise ValueError("expected a whole number")
    return value


def _heap_bytes() -> "int | None":
    gc.collect()
    in_use = getattr(gc, "mem_alloc", None)  # CPython, which runs the virtual board, has none.
    return in_use() if in_use else None


def _printable(text: str) -> str:
    if len(text.encode()) == len(text) and min(text) >= " " and max(text) <= "~":
        return text
    return "".join([character if " " <= character <= "~" else "?" for character in text])


class Console:
    """Answers each sound request once and in turn, and ignores everything else."""

    def __init__(self, controller: "Any", store: "Any", settings: "Any") -> None:
        self._controller = controller
        self._store = store
        self._settings = settings
        # From a random start, so that a line recorded before a reset is out of turn after it.
        self.expected = wire.following(int.from_bytes(os.urandom(3), "big"))
        self._last_request: tuple[int, str] | None = None
        self._last_reply = b""
        self._parts = ""
        self._unsent = ""

    def answer(self, line: bytes) -> "bytes | None":
        """The reply to a line, or None if the line is not a sound request."""
        request = wire.unframe(wire.REQUEST, line)
        if request is None:
            return None
        if request == self._last_request:
            return self._last_reply
        sequence, text = request
        if text == "hello":
            greeting = (wire.PROTOCOL, __version__, self.expected)
            return wire.frame(wire.REPLY, sequence, 'ok {"protocol":%d,"firmware":"%s","next":%d}' % greeting)
        if sequence != self.expected:
            return wire.frame(wire.REPLY, sequence, "lost")
        self.expected = wire.following(sequence)
        self._last_reply = wire.frame(wire.REPLY, sequence, self._reply(text))
        self._last_request = request
        return self._last_reply

    def _reply(self, text: str) -> str:
        try:
            if text != "next":
                self._unsent = _printable(json.dumps(self._assemble(text), separators=(",", ":")))
        except ValueError as error:
            return self._refuse(str(error))
        except OSError as error:
            return self._refuse("its flash or a chip failed (%s)" % error)
        chunk, self._unsent = self._unsent[:_CHUNK], self._unsent[_CHUNK:]
        return ("more " if self._unsent else "ok ") + chunk

    def _refuse(self, reason: str) -> str:
        self._unsent = ""
        return _printable("no " + reason)[: wire.TEXT_BYTES]

    def _assemble(self, text: str) -> object:
        """Gather a request that is too long for one line; carry out one that is complete."""
        parts, self._parts = self._parts, ""
        if text.startswith("part "):
            offset, chunk = text[5:].split(" ", 1)
            if offset == "0":
                parts = ""
            if offset != str(len(parts)) or len(parts) + len(chunk) > wire.REQUEST_BYTES:
                raise ValueError("the part does not fit")
            self._parts = parts + chunk
            return None
        if text.startswith("whole "):
            if text[6:] != str(len(parts)):
                raise ValueError("parts are missing")
            text = parts
        words = text.split(" ", 1)
        try:
            argument = json.loads(words[1]) if len(words) > 1 else None
        except (ValueError, RuntimeError):  # Nesting too deep is a RuntimeError.
            raise ValueError("the argument is not JSON")
        return self._carry_out(words[0], argument)

    def _carry_out(self, command: str, argument: "Any") -> object:
        controller = self._controller
        if command in ("status", "stop", "resume", "stow", "home"):
            return getattr(controller, command)()
        if command == "settings":
            return self._settings
        if command == "memory":
            return _heap_bytes()
        if command == "log":
            return self._store.events_from(_integer(argument))
        if command == "move":
            return controller.move(argument)
        if command == "clock":
            return controller.set_clock(_integer(argument))
        if command == "schedule":
            return controller.set_schedule(Schedule.from_dict(argument))
        if command == "calibration":
            return controller.set_calibration(argument)
        if command == "jog" and isinstance(argument, list):
            direction, milliseconds, beyond_limits = argument
            return controller.jog(_integer(direction), _integer(milliseconds), beyond_limits is True)
        raise ValueError("unknown request")
