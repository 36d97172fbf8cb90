"""The heap with the network: its size on the emulated Pico, and its growth on MicroPython for Unix.

The emulated Pico has no radio, so `network` and `socket` are stand-ins there. Their heap is left out, since
the real modules are in flash. So is the memory of a real radio's driver and of lwIP.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from suntilt_core import settings as config
from support.bench import board_config, unix
from support.boards import board_file
from support.network.on_the_pico import NetworkedPico
from support.network.small_servers import DatagramServer, ScriptedBroker, ntp_reply, polled
from support.network.wired import network_tables
from support.pico import EmulatedPico, awake_share, image_path
from support.unix_board import make_release, run_script

_JUNE = unix("2027-06-15T12:00")
_WARM_UP, _RECONNECTIONS = 21, 1000


class _FickleBroker(ScriptedBroker):
    """Hangs up as soon as the board has announced everything."""

    def poll(self) -> None:
        super().poll()
        if self.heard and self.heard[-1][1].endswith(b"online"):
            self.heard.clear()
            self.hang_up()


def _on_the_pico(folder: Path) -> dict[str, float]:
    blank = EmulatedPico()
    blank.succeed("flash", "--config", board_file(folder, board_config()))
    figures = {}
    for sensor in ("potentiometer", "pulses"):  # Pulses load the most code.
        pico = NetworkedPico(blank.flash_image(), sensor)
        pico.run(60)
        figures[f"awake when idle, %, {sensor}"] = 100 * awake_share(pico, 10)
        figures |= {f"heap, kB, {sensor}, {stage}": heap / 1000 for stage, heap in pico.heaps(folder).items()}
    return figures


def _growth(folder: Path) -> dict[str, float]:
    broker, ntp = _FickleBroker(), DatagramServer(lambda request: [ntp_reply(request, _JUNE)])
    settings: dict[str, Any] = config.complete(board_config(**network_tables(broker.port, ntp.port)))
    release = make_release(folder / "release", settings)
    sessions = [_WARM_UP, _WARM_UP + _RECONNECTIONS]
    with polled(broker, ntp):
        cause, (before, after) = run_script(
            "reconnections.py", folder, release=release, settings=settings, measure_at=sessions
        )
    assert cause == "done"
    return {f"heap growth over {_RECONNECTIONS} reconnections, bytes": after - before}


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        return _growth(Path(folder)) | (_on_the_pico(Path(folder)) if image_path() else {})
