"""How long `simulate` takes, in CPU seconds, and how close a following mount comes to the ideal."""

import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from suntilt import Simulation, plan, simulate
from support.field import following_plan, needed_a_person
from support.reference import SAND_POINT
from support.simulated import calm, windy


def timed(*arguments: Any, **options: Any) -> tuple[Simulation, float]:
    start = time.process_time()
    result = simulate(*arguments, **options)
    return result, time.process_time() - start


def measure() -> dict[str, float]:
    still, gusty, stormy = calm(), windy(), windy(SAND_POINT)
    monthly, following = plan(still), following_plan()
    simulate(still, monthly)  # Warms the caches.
    calm_years = [timed(still, following) for _ in range(5)]
    followed, following_seconds = calm_years[0][0], [seconds for _, seconds in calm_years]
    untroubled = simulate(gusty, following)
    decade, decade_seconds = timed(gusty, following, years=10, field=True)
    return {
        "monthly, a calm year, s": timed(still, monthly)[1],
        "monthly, a year of Greensboro's gusts, s": timed(gusty, monthly)[1],
        "monthly, the same with --field, s": timed(gusty, monthly, field=True)[1],
        "monthly, Sand Point with its advice, s": timed(stormy, plan(stormy))[1],
        "following, a calm year, s": median(following_seconds),
        "following, a calm year, slowest of five, s": max(following_seconds),
        "following, a calm year, moves": followed.moves,
        "following, a calm year, % of the ideal": followed.percent_of_plan,
        "following, ten --field years, s": decade_seconds,
        "following, ten --field years, % of untroubled": (
            100 * decade.irradiation_kwh_m2 / untroubled.irradiation_kwh_m2
        ),
        "following, ten --field years, slowest stow, s": decade.slowest_stow_seconds,
        "following, ten --field years, needed a person": needed_a_person(decade),
    }


if __name__ == "__main__":
    for name, value in measure().items():
        print(f"  {name:<56}{value:>10.4g}")
