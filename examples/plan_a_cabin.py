"""An off-grid cabin near Hobart: two moves a year that protect the worst month, saved as reminders."""

import suntilt

weather = suntilt.world_climate(-42.9, 147.3)
mount = suntilt.Mount(min_tilt=15, max_tilt=70)
plan = suntilt.plan(weather, 2, goal="worst-month", mount=mount, array=suntilt.Array(kwp=1.6))

for period in plan.periods:
    print(f"From {period.start}: {period.tilt:g} degrees")
print(f"Worst month: {plan.worst_month_kwh_m2_day:.2f} kWh/m2 a day. Year: {plan.energy_kwh:.0f} kWh.")
suntilt.write_schedule(plan, "cabin.ics")
