"""Gain against the number of moves, with the rules of thumb marked."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from suntilt.planning.compare import Strategy, rules_of_thumb
from suntilt.planning.plan import Plan
from suntilt.report import drawing
from suntilt.report.drawing import Chart
from suntilt.report.findings import Findings
from suntilt.report.labels import add_label
from suntilt.report.wording import counted, signed_percent

_STEPS = (0, 2, 3, 4, 6, 12)  # Evenly spaced along the axis, with daily moves one step further.
_MARKERS = "vPs^DX<"
_SIDESTEP = 0.2  # Rules with equally many moves stand side by side.


def moves_chart(findings: Findings) -> Chart:
    plan, comparison = findings.plan, findings.comparison
    thumbs = rules_of_thumb(findings.study)
    rules = [strategy for strategy in comparison.strategies if strategy.name in thumbs]
    planned = [strategy for strategy in comparison.strategies if strategy.name not in thumbs]
    floor = float(findings.fixed.min())

    def gain(result: Strategy | Plan) -> float:
        if findings.serves_worst_month:
            return 100 * (result.worst_month_kwh_m2_day / floor - 1)
        return result.gain_percent

    # A mount of little travel runs out of useful moves, and then several strategies coincide.
    best = {strategy.moves: gain(strategy) for strategy in sorted(planned, key=gain)}
    best = dict(sorted(best.items()))
    scale = [*_STEPS, max(*best, _STEPS[-1] + 1)]

    def place(moves: int) -> float:
        return float(np.interp(moves, scale, range(len(scale))))

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.axhline(0, color=drawing.MUTED, linewidth=0.8)
        axes.plot(
            [*map(place, best)], [*best.values()], "o-", color=drawing.NAVY, label="Best plans", zorder=4
        )
        ring: dict[str, Any] = {"markersize": 13, "markerfacecolor": "none", "markeredgewidth": 1.8}
        axes.plot(place(plan.moves), gain(plan), "o", color=drawing.RUST, label="This plan", zorder=5, **ring)
        _fit_gains(axes, [*best.values(), gain(plan)], [gain(rule) for rule in rules])
        for moves in sorted(best, key=lambda moves: moves != plan.moves):
            if moves or best[moves]:
                add_label(axes, f"{best[moves]:.1f}", (place(moves), best[moves]), gap=8, color=drawing.NAVY)
        _mark_rules(axes, [(rule.label, place(rule.moves), gain(rule)) for rule in rules])
        shown = scale if max(best) > _STEPS[-1] else _STEPS
        axes.set_xticks(range(len(shown)), map(str, shown))
        axes.set_xlim(-0.5, len(shown) - 0.5)
        axes.set_xlabel("Moves a year")
        axes.set_ylabel(f"{'Worst month' if findings.serves_worst_month else 'Yearly'} gain (%)")
        drawing.add_legend(figure, axes, 2)

    top = max(rules, key=gain)
    caption = (
        f"{enough_moves(findings)} The best rule of thumb here is “{top.label}”, at "
        f"{signed_percent(gain(top))} with {counted(top.moves, 'move')}. Gain is over the best fixed tilt."
    )
    if gain(planned[-2]) > gain(planned[-1]) + 0.05 and findings.study.light.noisy:
        caption += " Monthly beats daily only because it is fitted to this very weather."
    points = ", ".join(f"{signed_percent(best[moves])} with {moves}" for moves in best)
    return Chart(draw, 370, caption, f"Gain in percent against moves a year: {points}.")


def enough_moves(findings: Findings) -> str:
    moves = findings.comparison.moves_for_90_percent
    if not moves:
        return "Here a fixed tilt does as well as monthly moves."
    return f"{moves} moves a year capture 90% of what monthly moves gain."


def _fit_gains(axes: Axes, planned: list[float], rules: list[float]) -> None:
    """A flat panel can lose ten times what moving gains, so the axis does not follow it all the way down."""
    top = max(*planned, *rules, 0.5)
    bottom = min(0, *planned, *(gain for gain in rules if gain > -0.6 * top))
    axes.set_ylim(bottom - 0.3 * top, 1.22 * top)


def _mark_rules(axes: Axes, rules: list[tuple[str, float, float]]) -> None:
    """A rule that lies below the axis is drawn at its foot, with its true value."""
    bottom, top = axes.get_ylim()
    foot = bottom + 0.05 * (top - bottom)
    placed: list[tuple[float, float]] = []
    for (name, place, gain), marker in zip(rules, cycle(_MARKERS)):
        height = max(gain, foot)
        while any(abs(place - x) < 0.9 * _SIDESTEP and abs(height - y) < foot - bottom for x, y in placed):
            place += _SIDESTEP
        placed.append((place, height))
        outline: dict[str, Any] = {"markeredgecolor": drawing.INK, "markeredgewidth": 0.8, "markersize": 7}
        axes.plot(place, height, marker, color=drawing.AMBER, label=name, zorder=3, **outline)
        if gain < foot:
            add_label(axes, f"↓ {signed_percent(gain)}", (place, height), [(1, 0), (1, 1)], gap=7)
