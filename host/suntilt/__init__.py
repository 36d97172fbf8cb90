"""Plan the tilt of a solar panel, and talk to the board that sets it."""
