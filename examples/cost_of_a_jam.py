"""What an actuator that jams in February costs, by running the board's controller through a year."""

import suntilt

weather = suntilt.world_climate(36.1, -79.95)
plan = suntilt.plan(weather, "seasonal")
for faults in ([], ["jam@02-01"]):
    year = suntilt.simulate(weather, plan, faults=faults)
    print(f"{year.irradiation_kwh_m2:.0f} kWh/m2, {year.moves} moves, faults: {list(year.faults)}")
