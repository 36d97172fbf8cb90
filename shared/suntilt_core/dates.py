"""The calendar, in integers only: a board's 32-bit floats cannot hold a time of day.

A *day* is 1 to 365 in a year that repeats; 29 February counts as 28 February.
An *epoch day* counts from 1970-01-01, and a *time* is Unix seconds in UTC.
"""

SECONDS_PER_DAY = 86400
DAYS_PER_YEAR = 365
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH_STARTS = (1, 32, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335)


def is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def day_of_year(month: int, day_of_month: int) -> int:
    """The day, 1 to 365, on which a date falls each year."""
    if not 1 <= month <= 12 or not 1 <= day_of_month <= MONTH_DAYS[month - 1] + (month == 2):
        raise ValueError(f"{month:02d}-{day_of_month:02d} is not a date: write the month first, as MM-DD")
    return MONTH_STARTS[month - 1] + min(day_of_month, MONTH_DAYS[month - 1]) - 1


def month_and_day(day: int) -> tuple[int, int]:
    month = 12
    while MONTH_STARTS[month - 1] > day:
        month -= 1
    return month, day - MONTH_STARTS[month - 1] + 1


def parse_day(text: str) -> int:
    """The day that `MM-DD` names."""
    parts = text.strip().split("-")
    if len(parts) != 2 or not all(0 < len(part) < 3 and not part.strip("0123456789") for part in parts):
        raise ValueError(f"'{text}' is not a date: write MM-DD, such as 03-28")
    return day_of_year(int(parts[0]), int(parts[1]))


def format_day(day: int) -> str:
    """A day as `MM-DD`."""
    return "%02d-%02d" % month_and_day(day)


def _new_year(year: int) -> int:
    past = year - 1
    return past * 365 + past // 4 - past // 100 + past // 400 - 719162


def epoch_day(year: int, month: int, day_of_month: int) -> int:
    """Days from 1970-01-01 to a date, which must exist."""
    leap_day = month == 2 and day_of_month == 29
    if leap_day and not is_leap(year):
        raise ValueError(f"{year} has no 29 February")
    extra = is_leap(year) and (month > 2 or leap_day)
    return _new_year(year) + day_of_year(month, day_of_month) - 1 + extra


def calendar_date(days: int) -> tuple[int, int, int]:
    """The year, month and day of the month of an epoch day."""
    year = 1971 + days * 4 // 1461
    while _new_year(year) > days:
        year -= 1
    day = days - _new_year(year) + 1
    if is_leap(year) and day >= 60:
        if day == 60:
            return year, 2, 29
        day -= 1
    month, day_of_month = month_and_day(day)
    return year, month, day_of_month


def solar_offset(longitude: float) -> int:
    """Seconds by which local mean solar time is ahead of UTC."""
    return round(longitude * 240)


def local_day(time: int, longitude: float) -> int:
    """The day, 1 to 365, at a site. It turns at mean solar midnight, so it needs no time zone."""
    _, month, day_of_month = calendar_date((time + solar_offset(longitude)) // SECONDS_PER_DAY)
    return day_of_year(month, day_of_month)
