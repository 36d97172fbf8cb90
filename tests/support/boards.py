"""Files, lines and servers for tests of the serial link."""

import json
import random
import socket
import sys
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

from suntilt_core import wire
from suntilt_core.dates import format_day

FROZEN = Path(__file__).parents[1] / "firmware" / "frozen"
BOARD_TOML = FROZEN / "board.toml"
# The tables that make the sample board an ESP32.
ESP32 = {
    "board": "esp32",
    "drive": {"type": "pwm-dir", "pwm_pin": 25, "direction_pin": 26},
    "feedback": {"type": "potentiometer", "pin": 34, "calibration": [[6000, 5], [32000, 38], [59000, 65]]},
    "clock": {"type": "ds3231", "sda_pin": 21, "scl_pin": 22},
}
TWO_SEASONS = {"03-28": 16, "09-15": 50}
DAILY = {format_day(day): round(15 + abs(day - 172) * 0.2, 1) for day in range(1, 366)}


def schedule_file(folder, tilts=TWO_SEASONS):
    periods = [{"start": start, "tilt": tilt} for start, tilt in tilts.items()]
    path = folder / "schedule.json"
    document = {"format": 1, "site": {"latitude": 36.1, "longitude": -79.95}, "periods": periods}
    path.write_text(json.dumps(document), encoding="utf-8")
    return path


def board_file(folder, raw_config):
    lines = [f'board = "{raw_config["board"]}"']
    for table, settings in raw_config.items():
        if table != "board":
            lines += [f"[{table}]", *(f"{key} = {json.dumps(value)}" for key, value in settings.items())]
    path = folder / "board.toml"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def logged_events(store):
    """A store's whole log, oldest first, as (Unix time or None, event, detail)."""
    return store.events_from(0, count=sys.maxsize)[0]


def bad_lines(count, sequence, already_answered):
    """Orders that would be obeyed if they were sound, garbled in every way, and replays of old ones."""
    chance = random.Random(4)
    orders = ("move 55", "stow", "resume", "stop", "clock 1900000000", "jog [1,2000,true]")
    orders += ('schedule {"starts":[1],"tilts":[60],"longitude":0}', "calibration [[2000,0],[60000,70]]")
    sound = [wire.frame(wire.REQUEST, sequence, text).rstrip() for text in orders]
    for _ in range(count):
        line = chance.choice(sound)
        at = chance.randrange(1, len(line))
        match chance.randrange(8):
            case 0:
                line = line[:at] + bytes([line[at] ^ chance.randrange(1, 256)]) + line[at + 1 :]
            case 1:
                line = line[:at] + line[at + 1 :]
            case 2:
                line = line[:at]
            case 3:
                line = line[at:]
            case 4:
                line = line[:at] + line
            case 5:
                line = chance.choice((line.ljust(200 + at), line.rjust(200 + at)))
            case 6:
                line = chance.randbytes(at)
            case 7:
                line = chance.choice(already_answered).rstrip()
        yield line + b"\n"


@contextmanager
def line_server(answer):
    """Yields the URL of a loopback port that sends back `answer(line)` for each line. None hangs up."""

    stopping = threading.Event()

    def serve():
        while not stopping.is_set():
            with suppress(OSError), listener.accept()[0] as client, client.makefile("rb") as lines:
                for line in filter(bytes.strip, lines):
                    if (reply := answer(line)) is None:
                        break
                    client.sendall(reply)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        try:
            yield f"socket://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            # Closing does not end an `accept`. A signal would restart it on whichever socket has the
            # descriptor's number by then, and this server would answer another test's clients.
            stopping.set()
            socket.create_connection(listener.getsockname()).close()
            thread.join(10)
        assert not thread.is_alive(), "the port was left open"
