"""Sunshine at a site: from a file, from twelve monthly means, or from coordinates alone."""

from suntilt.weather.climate import world_climate
from suntilt.weather.direct import clear_sky, monthly_weather
from suntilt.weather.model import Weather
from suntilt.weather.reading import read_weather

__all__ = ["Weather", "clear_sky", "monthly_weather", "read_weather", "world_climate"]
