"""The session with an MQTT broker: what the board publishes, and what it listens to."""

from suntilt_board.network.commands import Commands
from suntilt_board.network.job import POLL_MS, REFUSED, Job, Timer, borrow
from suntilt_board.network.mqtt import Connection, connect_packet, publish_packet, subscribe_packet
from suntilt_board.network.state_message import has_changed, state_message
from suntilt_core.hosts import is_numeric

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from suntilt_board.network.job import Steps, Ticks

_IDLE_POLL_MS = 200
_KEEP_ALIVE_SECONDS = 30
_COMPARE_EVERY_MS = 1000
_REPEAT_EVERY_MS = 60000


class Broker(Job):
    """`status` gives the board's present status."""

    first_pause_ms, longest_pause_ms = 1000, 30000

    def __init__(
        self,
        settings: "dict[str, Any]",
        link: "Any",
        status: "Callable[[], dict[str, Any]]",
        ticks_ms: "Ticks",
    ) -> None:
        super().__init__(ticks_ms)
        self._settings, self._part, self._link, self._status = settings, settings["mqtt"], link, status
        self._prefix = "suntilt/%s/" % self._part["name"]
        self._commands = Commands(ticks_ms)
        self._connection: Connection | None = None
        self._packets: Iterator[bytes | None] = iter(())  # What the session has yet to send.
        self._error: Exception | None = None
        self._compare = Timer(ticks_ms)
        self._old_controls: list[str] = []  # Topics to clear, if the broker still holds one.
        self._stale_controls = False

    def serve(self, controller: "Any") -> bool:
        """Take a step, and say whether it gave a command. Sockets open and close only with the motor off."""
        self._guarded(self._listen)
        # Outside the guard: an error in the controller is not the network's to hide.
        commanded = self._commands.obey(controller)
        if commanded:
            self._compare.start(0)
        driving = controller.driving()
        if not (driving and self._link.send_may_wait):
            self._guarded(self._speak)
        if driving:
            self.timer.start(2 * POLL_MS)
        else:
            self.step()
        return commanded

    def run(self) -> "Steps":
        host = self._part["host"]
        address = host if is_numeric(host) else (yield from self._link.look_up(host))
        connection = Connection(self._ticks_ms)
        try:
            connection.open(address, self._part["port"])
            self._begin(connection)
            yield POLL_MS
            while not self._error:
                yield POLL_MS if connection.busy() else _IDLE_POLL_MS
            raise self._error
        finally:
            self._connection = self._error = None
            self._packets = iter(())
            connection.close()

    def _begin(self, connection: Connection) -> None:
        # Not within `run`: a generator's frame would keep the borrowed module in the heap.
        self._connection, self._packets = connection, self._introduction(borrow("home_assistant"))

    def _guarded(self, action: "Callable[[Connection], None]") -> None:
        """Keep an error for `run`, which closes the connection when it may."""
        if self._connection and not self._error:
            try:
                action(self._connection)
            except Exception as error:
                self._error = error

    def _listen(self, connection: Connection) -> None:
        message = connection.receive()
        if message:
            topic, payload, retained = message
            if not self._part["commands"]:
                self._stale_controls = self._stale_controls or retained
            elif topic == (self._prefix + "command").encode():
                self._commands.hear(payload, retained)

    def _speak(self, connection: Connection) -> None:
        packet = next(self._packets, None) if connection.ready() else None
        if packet:
            connection.queue(packet)
        connection.send()

    def _introduction(self, home_assistant: "Any") -> "Iterator[bytes]":
        part, prefix = self._part, self._prefix
        # Where nothing is sent while the motor runs, the broker must wait out the slowest move.
        silence = 3 * int(self._settings["mount"]["travel_seconds"]) if self._link.send_may_wait else 0
        will = (prefix + "availability", "offline")
        client = "suntilt-" + part["name"]
        yield connect_packet(client, _KEEP_ALIVE_SECONDS + silence, will, part["user"], part["password"])
        # With commands off, it listens only for a button that was announced while they were on.
        self._old_controls = [] if part["commands"] else home_assistant.control_topics(part["name"])
        yield subscribe_packet(prefix + "command" if part["commands"] else self._old_controls[0])
        for topic, message in home_assistant.announcements(self._settings, prefix):
            yield publish_packet(topic, message)
        self._packets = self._updates()

    def _updates(self) -> "Iterator[bytes | None]":
        """None means nothing for now."""
        prefix = self._prefix
        self.succeeded()
        if self._part["commands"] and not (self._connection and self._connection.subscribed):
            self.state = REFUSED  # It still reports.
        published = self._status()
        yield publish_packet(prefix + "state", state_message(published))
        yield publish_packet(prefix + "availability", "online")
        repeat = Timer(self._ticks_ms, _REPEAT_EVERY_MS)
        while True:
            if not self._compare.left_ms():
                self._compare.start(_COMPARE_EVERY_MS)
                status = self._status()
                if has_changed(published, status) or not repeat.left_ms():
                    published = status
                    repeat.start(_REPEAT_EVERY_MS)
                    yield publish_packet(prefix + "state", state_message(status))
            refusal, self._commands.refusal = self._commands.refusal, ""
            yield publish_packet(prefix + "refused", refusal, False) if refusal else None
            if self._stale_controls:
                self._stale_controls = False
                for topic in self._old_controls:
                    yield publish_packet(topic, "")
