# suntilt entry file. `suntilt flash` replaces it.
"""Runs the release that boot.py chose."""

import sys

import machine

from suntilt_board import runtime

try:
    runtime.run(sys.path[0], machine.WDT(timeout=runtime.WATCHDOG_MS).feed)
    machine.reset()
finally:
    # After Ctrl-C the motor is off. Give mpremote as long as a Pico allows; then the watchdog restarts us.
    machine.WDT(timeout=8000)
