"""Talking to a board, real or virtual, and installing the firmware on one."""

from suntilt.device.board import Board, Event, Status, connect

__all__ = ["Board", "Event", "Status", "connect"]
