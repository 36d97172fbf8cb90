"""Runs the firmware against a broker that keeps hanging up, and prints the heap in use as sessions begin."""

import gc
import json
import socket
import sys

from radio import Radio
from workbench import BLOCK_BYTES, BLOCKS, JOB, Board, Flash, Reset, install

_LOSE_WIFI_EVERY = 10


class CountingSockets:
    """Stands in for the `socket` module."""

    AF_INET, SOCK_STREAM, SOCK_DGRAM = socket.AF_INET, socket.SOCK_STREAM, socket.SOCK_DGRAM

    def __init__(self):
        self.getaddrinfo, self.sessions, self.heap = socket.getaddrinfo, 0, [0, 0]

    def socket(self, family, kind):
        if kind == self.SOCK_STREAM:
            self.sessions += 1
            radio.in_range = self.sessions % _LOSE_WIFI_EVERY != 0
            if self.sessions in JOB["measure_at"]:
                even_out_the_flash()
                gc.collect()
                self.heap[JOB["measure_at"].index(self.sessions)] = gc.mem_alloc()
            if self.sessions == JOB["measure_at"][-1]:
                raise Reset("done")
        return socket.socket(family, kind)


def even_out_the_flash():
    """The simulated flash lives on this heap too. Each block gets its own room, which erased ones share."""
    flash.journal = []
    flash.blocks = {block: bytes(bytearray(data)) for block, data in flash.blocks.items()}


def come_back_in_range(call):
    if call == "active":
        radio.in_range = True


flash = Flash().mount()
install(JOB["release"])
for block in range(BLOCKS):
    flash.blocks.setdefault(block, b"\xff" * BLOCK_BYTES)
board, radio, sockets = Board(JOB["settings"], speed=1000), Radio(), CountingSockets()
radio.on_call = come_back_in_range
board.register = lambda stream, events: None  # Nothing is on the serial port, so each wait is a real one.
sys.modules.update({"network": radio, "socket": sockets})
print(json.dumps([board.boot(), sockets.heap]))
