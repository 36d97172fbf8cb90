"""The names of the faults. The host explains each; docs/controller.md lists them."""

STALL = "stall"
TIMEOUT = "timeout"
WRONG_DIRECTION = "wrong-direction"
SENSOR = "sensor"
RUNAWAY = "runaway"
LIMIT = "limit"
BROWNOUT = "brownout"

ALL = (STALL, TIMEOUT, WRONG_DIRECTION, SENSOR, RUNAWAY, LIMIT, BROWNOUT)
# Ice or a loose contact may pass. Wrong wiring and a welded relay do not.
RETRIED = (STALL, TIMEOUT, SENSOR)
