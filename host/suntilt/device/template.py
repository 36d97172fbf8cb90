"""The board.toml that `suntilt init` writes."""

_TEMPLATE = """\
# Settings for a suntilt board. Change them to match your mount, then run
#     suntilt flash --config board.toml --hold
# which keeps the motor off until `suntilt resume`.
# Pins are GPIO numbers, and angles are degrees. docs/settings.md lists every setting.
format = 1
board = "{board}"

[mount]
# Keep the travel a few degrees inside the actuator's own end switches.
min_tilt = 10
max_tilt = 60
stow_tilt = 10  # The safest tilt in a storm.
travel_seconds = 30  # How long raising it from min_tilt to max_tilt takes.

[drive]
# "h-bridge" and "relays" take up_pin and down_pin instead, and "servo" takes pin.
type = "pwm-dir"
pwm_pin = {pwm}
direction_pin = {direction}  # High raises the tilt.
# cutoff_pin = {cutoff}  # A relay in the motor's supply, which opens on a fault.

[feedback]
# Or "pulses", "mpu6050", "adxl345" or "timed".
type = "potentiometer"
pin = {sensor}
# Pairs of a 16-bit reading and the tilt measured there. `suntilt calibrate` measures yours;
# until it has, or you fill them in here, the mount follows no schedule.
# calibration = [[6000, 5.0], [32000, 38.0], [59000, 65.0]]

[clock]
# "internal" takes no pins, but forgets the time in a power cut.
type = "ds3231"
sda_pin = {sda}
scl_pin = {scl}

# The rest is optional. Remove the # before the lines of each part that you have.

# [limits]  # Normally closed switches to ground.
# min_pin = {low}
# max_pin = {high}

# [wind]  # A cup anemometer's contact, to ground.
# pin = {wind}
# m_s_per_hz = 0.667
# stow_m_s = 11

# [battery]  # Through a divider.
# pin = {battery}
# full_scale_volts = 18.8  # The battery voltage that would read 65535.
# low_volts = 11.8

# [snow]  # A switch that closes to ground under snow.
# pin = {snow}

# [buttons]  # To ground.
# up_pin = {up}
# down_pin = {down}

# [led]
# pin = {led}

# [site]  # Until a schedule is pushed, the board works out its own tilts for this place.
# latitude = 36.1
# longitude = -79.95
# adjust = "monthly"
"""

_PARTS = (
    "pwm",
    "direction",
    "cutoff",
    "sensor",
    "sda",
    "scl",
    "low",
    "high",
    "wind",
    "battery",
    "snow",
    "up",
    "down",
    "led",
)
_PINS = {
    "pico": (15, 14, 13, 26, 4, 5, 10, 11, 16, 27, 17, 18, 19, 25),
    "esp32": (25, 26, 27, 34, 21, 22, 32, 33, 4, 35, 23, 18, 19, 2),
}


def board_template(board: str) -> str:
    return _TEMPLATE.format(board=board, **dict(zip(_PARTS, _PINS[board], strict=True)))
