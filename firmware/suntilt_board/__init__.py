"""The firmware: controller, drivers, storage and console. Runs on MicroPython, and on CPython to simulate."""
