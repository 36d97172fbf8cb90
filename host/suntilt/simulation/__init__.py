"""The real controller and drivers, run against a simulated mount on simulated time."""
