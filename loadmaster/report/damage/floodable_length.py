"""The floodable length curve, as a report and as JSON."""

from itertools import pairwise

import numpy as np

from loadmaster.engine.damage.floodable_length import MARGIN_M, Floodable
from loadmaster.model.ship import Ship
from loadmaster.report import charts
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number

POINTS = 13
WARNING = (
    "This is for the ship upright, flooded across her whole breadth. It does not check stability. "
    "To check that, calculate the flooding of the spaces."
)


def floodable_report(ship: Ship, found: Floodable) -> Report:
    ends_m, x = found.bulkheads_m, ship.axes.x_out
    singles, pairs = _dry(found, 1), _dry(found, 2)
    rows = [
        (
            *(number(value, 1) for value in (x(aft_m), x(fore_m), fore_m - aft_m)),
            *("" if dry is None else "dry" if dry else "✗ under water" for dry in (single, pair)),
        )
        for (aft_m, fore_m), single, pair in zip(pairwise(ends_m), singles, [*pairs, None], strict=True)
    ]
    note = (
        f"“Dry” means that the margin line, {1000 * MARGIN_M:.0f} mm below the deck at side, stays above water."
        f" x is {ship.axes.x_words}."
    )
    nearest = abs(found.centres_m - np.linspace(found.centres_m[0], found.centres_m[-1], POINTS)[:, None]).argmin(
        axis=1
    )
    shown = np.union1d(nearest, [found.lengths_m.argmin(), found.lengths_m.argmax()])
    curve = [(number(x(float(found.centres_m[at])), 1), number(float(found.lengths_m[at]), 1)) for at in shown]
    headline = (
        f"With any {'two neighbouring compartments' if pairs and all(pairs) else 'one compartment'} flooded, "
        "her margin line stays dry."
        if all(singles)
        else f"{singles.count(False)} of her {len(singles)} compartments would put her margin line under water."
    )
    if len(singles) == 1:
        headline = "No bulkheads are given. Add bulkheads_m to damage.toml."
    parts: list[Section | charts.Chart] = [
        floodable_chart(ship, found),
        Section("Compartments", "rrrll", ("From x m", "To x m", "Length m", "Alone", "With the next"), rows, note),
        Section("Floodable length curve", "rr", ("Centre, x m", "Floodable length m"), curve, csv_title="The curve"),
    ]
    subject = f"moulded draft {found.draft_m:.2f} m, permeability {found.permeability:g}"
    return Report("Floodable length", ship, subject, None, headline, parts, [WARNING])


def floodable_chart(ship: Ship, found: Floodable) -> charts.Chart:
    """The floodable length curve. Each compartment is a triangle as high as it is long, and must fit under it."""
    ends_m, top_m = found.bulkheads_m, float(found.lengths_m.max())
    points = [
        point for aft_m, fore_m in pairwise(ends_m) for point in ((aft_m, 0), ((aft_m + fore_m) / 2, fore_m - aft_m))
    ]
    x_m, y_m = np.array([*points, (ends_m[-1], 0)], dtype=np.float64).T
    series = [charts.Series("floodable length", "main", found.centres_m, found.lengths_m)]
    if len(ends_m) > 2:
        series.append(charts.Series("compartments", "second", x_m, y_m))
        series += [charts.line("bulkheads", "guide", (each, each), (0, top_m)) for each in ends_m[1:-1]]
    y = charts.padded("m", 0, max(float(each.y.max()) for each in series))
    return charts.Chart("Floodable length", charts.length_axis(ship, ends_m[0], ends_m[-1]), y, tuple(series))


def floodable_data(ship: Ship, found: Floodable) -> dict[str, object]:
    x, points = ship.axes.x_out, zip(found.centres_m.tolist(), found.lengths_m.tolist(), strict=True)
    return {
        "draft_m": found.draft_m,
        "permeability": found.permeability,
        "curve": [{"x_m": x(x_m), "length_m": length_m} for x_m, length_m in points],
        "compartments": [
            {"aft_m": x(aft_m), "fore_m": x(fore_m), "margin_line_dry": dry}
            for (aft_m, fore_m), dry in zip(pairwise(found.bulkheads_m), _dry(found, 1), strict=True)
        ],
    }


def _dry(found: Floodable, together: int) -> list[bool]:
    """For each group of `together` adjacent compartments, whether the margin line stays dry when it is flooded."""
    return [found.survives(*ends_m) for ends_m in zip(found.bulkheads_m, found.bulkheads_m[together:], strict=False)]
