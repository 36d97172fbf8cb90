"""From weather to light on a plane, and from that to a schedule."""
