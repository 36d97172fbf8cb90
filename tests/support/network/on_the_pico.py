"""An emulated Pico with every option and the network. It has no radio, so stand-ins answer from memory."""

import json
from pathlib import Path

from suntilt import Schedule, Site
from suntilt.device.board_file import with_climate
from suntilt.schedules.model import Following
from support.bench import DRIVES, EXTRAS, FEEDBACKS, GALE, board_config, unix
from support.boards import DAILY, schedule_file
from support.network.wired import network_tables
from support.pico import EmulatedPico

_JUNE = unix("2027-06-15T12:00")  # The stand-in's NTP server always says so.
_SITE = {"latitude": 36.1, "longitude": -79.95}
_FOLLOWER = Schedule(Site(**_SITE), 270, (), following=Following(min_tilt=10, max_tilt=60))
_STAND_INS = (Path(__file__).parents[1] / "on_micropython" / "pico_sockets.py").read_text(encoding="utf-8")
_INSTALL = f"""
import os
for name in os.listdir("/suntilt/data"):
    os.remove("/suntilt/data/" + name)
for name, text in (("socket", {_STAND_INS!r}), ("network", "from socket import STA_IF, WLAN")):
    with open("/%s.py" % name, "w") as file:
        file.write(text)
"""
_WEIGH = """
import gc
gc.collect()
before = gc.mem_alloc()
import network
gc.collect()
print(gc.mem_alloc() - before)
"""


class NetworkedPico(EmulatedPico):
    """`image` is the flash memory of a Pico with the firmware. It starts on its own plan."""

    def __init__(self, image, sensor):
        drive = DRIVES["h-bridge"] | {"cutoff_pin": 13}
        raw = board_config(*EXTRAS, site=_SITE, drive=drive, feedback=FEEDBACKS[sensor])
        raw |= network_tables(1883, host="broker.invalid")
        raw["clock"]["ntp_server"] = "time.invalid"
        super().__init__(with_climate(raw)[0], flash=image, time=_JUNE)
        self.ask("stop")
        self.evaluate(_INSTALL)
        self.cut_power()
        self.ask("hello")
        self._stand_in_bytes = int(self.evaluate(_WEIGH))
        assert self._stand_in_bytes < 2500, "MicroPython grew its table of names at that moment"
        self.cut_power()
        self.store_settings()

    def heaps(self, folder):
        """Bytes in use, less the stand-ins', after each stage of a life without a restart."""
        (folder / "follow.json").write_text(json.dumps(_FOLLOWER.to_dict()), encoding="utf-8")
        heaps = {"its own plan": self._settled_heap("schedule")}
        for stage, path in (
            ("365 periods", schedule_file(folder, DAILY)),
            ("following", folder / "follow.json"),
        ):
            self.succeed("push", path)
            self.ask(f"clock {_JUNE}")
            heaps[stage] = self._settled_heap("schedule")
        self.ask("move 40")
        self.run(30)
        self.mount.sensor_dead, self.circuit.wind_m_s = True, GALE
        self.ask("resume")
        return heaps | {"a dead sensor in a gale": self._settled_heap("retrying", "wind")}

    def _settled_heap(self, *reasons):
        self.run(60)
        status = self.ask("details")
        assert status["reason"] in reasons, status
        assert status["network"] == {"wifi": "ok", "ntp": "ok", "mqtt": "ok"}
        return self.ask("memory") - self._stand_in_bytes
