"""One flooding case, as a report and as JSON."""

from collections.abc import Iterator

import numpy as np

from loadmaster.model.damage import Flooded
from loadmaster.model.unknown import UnknownError
from loadmaster.planning.flood_case import FloodCase
from loadmaster.report import charts, words
from loadmaster.report.condition import tables
from loadmaster.report.condition.json_result import check_data
from loadmaster.report.drawing import View, flooded_drawing
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity
from loadmaster.rules.stability.damage import CAPSIZES, UNSOLVED, outcome_words

VIEWS: tuple[View, ...] = "profile", "upper plan"
UPRIGHT_DEG = 0.05


def flood_report(flood_case: FloodCase) -> Report:
    final, figures = flood_case.final, flood_case.intact.figures
    compartments = [flood_case.subdivision.compartments[each] for each in final.case.spaces]
    spaces = [(each.id, each.name, number(flood_case.permeabilities[each.id], 2)) for each in compartments]
    parts: list[Section | charts.Chart] = [
        Section("Open to the sea", "llr", ("Id", "Space", "Permeability"), spaces),
        at_rest(final),
        *([residual_chart(final)] if final.sides else []),
        _levers(final),
        _openings(final),
        _stages(flood_case),
        tables.checks_table(flood_case.checks),
    ]
    return Report(
        "Flooding",
        figures.ship,
        f"{figures.condition.name}: {final.case.name}",
        flood_case.verdict,
        headline(flood_case),
        parts,
        tuple(_warnings(flood_case)),
        drawings=[(view, flooded_drawing(flood_case.intact, view, compartments, final.drafts_m)) for view in VIEWS],
    )


def headline(flood_case: FloodCase) -> str:
    if outcome := outcome_words(flood_case.final):
        return outcome
    sentences = [f"She floats {_heel(flood_case.final)}."]
    sentences += [f"With {100 * share:.0f} % of the water in: {danger}" for share, danger in flood_case.dangers[:1]]
    if intact := flood_case.fails_intact:
        sentences.append(f"She fails even without damage: {words.check_summary(intact).rstrip('.')}.")
    unmet = sorted((check for check in flood_case.checks if check.status != "pass"), key=lambda c: c.status != "fail")
    return " ".join([*sentences, *(words.check_summary(check).rstrip(".") + "." for check in unmet[:1])])


def at_rest(flooded: Flooded) -> Section:
    """The floating position after flooding."""
    rows = [("Liquid lost", quantity(flooded.lost_t, "t"))] * bool(flooded.lost_t > 0.05)
    if (drafts_m := flooded.drafts_m) and (side := flooded.worse_side):
        rows += [
            ("Drafts, moulded", words.drafts(drafts_m[0], sum(drafts_m) / 2, drafts_m[1], 3)),
            ("Trim", words.trim(drafts_m[0] - drafts_m[1], 3)),
            ("Heel", _heel(flooded)),
            ("GM, upright", quantity(flooded.gm_fluid_m, "m")),
            *[("GM, at equilibrium", quantity(_gm_at_rest_m(flooded), "m"))]
            * (abs(flooded.heel_deg or 0.0) >= UPRIGHT_DEG),
            (
                "Range ends",
                f"at {side.end_deg:.1f}°: {side.ended_by}" if side.ended_by else f"beyond {side.end_deg:.0f}°",
            ),
        ]
    note = "By lost buoyancy. Drafts are moulded, on the centreline, at the perpendiculars."
    return Section("Floating position", "ll", (), rows, note, csv_title="How she floats")


def residual_chart(flooded: Flooded) -> charts.Chart:
    """The residual GZ curve on the worse side. Raises `UnknownError` if there is none."""
    if (side := flooded.worse_side) is None:
        raise UnknownError(outcome_words(flooded))
    shown = side.gz.heel_deg >= min(side.rest_deg or 0.0, 0.0)
    heel_deg, gz_m = side.gz.heel_deg[shown][::5], side.gz.lever_m[shown][::5]
    y = charts.padded("m", min(float(gz_m.min()), 0.0), max(float(gz_m.max()), 0.2))
    series = [charts.Series("GZ", "main", heel_deg, gz_m)]
    if side.rest_deg is not None:
        series.append(charts.line(f"equilibrium {abs(side.rest_deg):.1f}°", "point", (side.rest_deg,), (0.0,)))
    if side.ended_by:
        series.append(charts.line(f"range ends {side.end_deg:.0f}°", "limit", (side.end_deg,) * 2, (y.low, y.high)))
    x = charts.Axis(f"degrees to {words.side(side.side)}", float(heel_deg[0]), side.gz.last_deg)
    return charts.Chart("Residual GZ", x, y, tuple(series))


def flood_data(flood_case: FloodCase) -> dict[str, object]:
    final = flood_case.final
    return {
        "condition": flood_case.intact.figures.condition.name,
        **state_data(final),
        "permeabilities": flood_case.permeabilities,
        "gz_side": words.side(final.worse_side.side) if final.worse_side else None,
        "gz": [{"heel_deg": heel_deg, "gz_m": gz_m} for heel_deg, gz_m in _gz_points(1, final)],
        "openings": [
            {"name": each.name, "weathertight": each.weathertight, "height_m": height_m}
            for each, height_m in final.heights_m
        ],
        "stages": [{"share": share, **state_data(stage)} for share, stage in flood_case.stages],
        "checks": [check_data(check) for check in flood_case.checks],
    }


def state_data(flooded: Flooded) -> dict[str, object]:
    """The JSON for the final stage of flooding, or for an intermediate one."""
    aft_m, fore_m = drafts_m = flooded.drafts_m or (0.0, 0.0)
    afloat = {
        "draft_aft_m": aft_m,
        "draft_mid_m": sum(drafts_m) / 2,
        "draft_fore_m": fore_m,
        "trim_by_stern_m": aft_m - fore_m,
    }
    outcome = outcome_words(flooded)
    return {
        "spaces": flooded.case.spaces,
        "fate": "unsolved" if UNSOLVED in outcome else "capsizes" if outcome == CAPSIZES else flooded.outcome,
        "displacement_t": flooded.total.mass_t,
        "lost_t": flooded.lost_t,
        **(afloat if flooded.drafts_m else dict.fromkeys(afloat)),
        "heel_to_starboard_deg": flooded.heel_deg,
        "gm_fluid_m": flooded.gm_fluid_m,
        "gm_at_rest_m": _gm_at_rest_m(flooded),
    }


def _heel(flooded: Flooded) -> str:
    heel_deg = flooded.heel_deg or 0.0
    lolling = ", lolling" * ((flooded.gm_fluid_m or 0.0) < 0)
    return ("upright" if abs(heel_deg) < UPRIGHT_DEG else f"{abs(heel_deg):.1f}° to {words.side(heel_deg)}") + lolling


def _gm_at_rest_m(flooded: Flooded) -> float | None:
    """The GM at the angle of equilibrium, in metres: the slope of the GZ curve there."""
    if not (side := flooded.at_rest) or side.rest_deg is None or abs(side.rest_deg) < UPRIGHT_DEG:
        return flooded.gm_fluid_m if side else None
    around_m = np.interp([side.rest_deg - 0.25, side.rest_deg + 0.25], side.gz.heel_deg, side.gz.lever_m)
    return float(np.diff(around_m)[0] / np.radians(0.5))


def _gz_points(step_deg: int, flooded: Flooded) -> list[tuple[int, float]]:
    if (side := flooded.worse_side) is None:
        return []
    heels_deg = range(0, int(side.gz.last_deg + 1e-6) + 1, step_deg)
    return list(zip(heels_deg, np.interp(heels_deg, side.gz.heel_deg, side.gz.lever_m).tolist(), strict=True))


def _levers(flooded: Flooded) -> Section:
    points = _gz_points(5, flooded)[:7] + _gz_points(10, flooded)[4:]
    title = f"Residual GZ, to {words.side(flooded.worse_side.side)}" if flooded.worse_side else ""
    rows = [("GZ m", *(number(gz_m, 3) for _, gz_m in points))] * bool(points)
    return Section(title, "l" + "r" * len(points), ("Heel", *(f"{heel}°" for heel, _ in points)), rows)


def _openings(flooded: Flooded) -> Section:
    rows = [
        ("✗" * (height_m < 0), each.name, "weathertight" if each.weathertight else "unprotected", number(height_m, 2))
        for each, height_m in flooded.heights_m
    ]
    note = "Openings that lead only into a flooded space are left out."
    return Section("Openings", "lllr", ("", "Opening", "Kind", "Above water m"), rows, note)


def _stages(flood_case: FloodCase) -> Section:
    rows, dangers = [], dict(flood_case.dangers)
    for share, stage in flood_case.stages:
        side = stage.worse_side if stage.at_rest else None
        aft_m, fore_m = stage.drafts_m or (None, None)
        peak_m = side.gz.peak(side.rest_deg or 0.0, side.end_deg).lever_m if side else None
        figures = number(aft_m, 2), number(fore_m, 2), number(stage.gm_fluid_m, 3), number(peak_m, 3)
        rows.append((f"{100 * share:.0f} %", *figures, f"✗ {dangers[share]}" if share in dangers else _heel(stage)))
    note = (
        "“Water in” is the percentage of the final floodwater in each space. These stages are calculated by added "
        "weight, so do not compare their GM with the final GM. Drafts are moulded."
    )
    header = "Water in", "Aft m", "Fore m", "GM m", "Max GZ m", "Heel"
    csv_header = "Water in", "Aft m", "Fore m", "GM m", "Most GZ m", "Heel"
    return Section("Intermediate stages", "rrrrrl", header, rows, note, csv_title="On the way", csv_header=csv_header)


def _warnings(flood_case: FloodCase) -> Iterator[str]:
    if not flood_case.subdivision.knows_weathertight:
        yield "Air pipes, doors and hatches are not listed in damage.toml, so they were not checked."
    yield "The strength of the damaged hull is not calculated."
