"""Unix time to and from the fields that clock chips hold. The ports' own epochs differ, so none is used."""

from suntilt_core.dates import SECONDS_PER_DAY, calendar_date, epoch_day

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def to_fields(time: int) -> tuple[int, int, int, int, int, int, int]:
    """Year, month, day, weekday (Monday is 0), hour, minute and second."""
    days, seconds = divmod(time, SECONDS_PER_DAY)
    year, month, day = calendar_date(days)
    return year, month, day, (days + 3) % 7, seconds // 3600, seconds // 60 % 60, seconds % 60


def from_fields(fields: "Sequence[int]") -> "int | None":
    """The inverse of `to_fields`. None if there is no such time."""
    year, month, day, _, hour, minute, second = fields[:7]
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60):
        return None
    try:
        return epoch_day(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second
    except ValueError:
        return None
