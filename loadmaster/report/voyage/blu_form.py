"""A plan as the loading or unloading plan of the BLU Code (resolution A.862(20), appendix 2)."""

from collections.abc import Sequence
from itertools import groupby

from loadmaster.evaluation import evaluate, evaluate_intact
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.plan import Terminal
from loadmaster.model.result import IntactResult, worst_verdict
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Hold
from loadmaster.model.unknown import known
from loadmaster.planning.voyage.check_plan import Stage, Voyage
from loadmaster.planning.voyage.step_path import TankPath
from loadmaster.report import words
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.voyage import plan_report, step_words
from loadmaster.report.words import number, quantity
from loadmaster.rules.drafts.port import air_draft

_OBSERVED = "Obs. fwd", "Obs. aft", "Obs. mid"
HEADER = (
    *("Pour", "Hold", "Tonnes", "Ballast operations", "Ballast t", "Hours", "Ends at", "Comments"),
    *("Fwd m", "Aft m", "Mid m", "Trim m", "BM %", "SF %", "Hatch m", "Air draft m", *_OBSERVED),
)
CSV_HEADER = (
    *("Pour", "Hold", "Tonnes", "Ballast operations", "Hours", "Comments"),
    *("Fwd m", "Aft m", "BM %", "SF %", "Air draft m", "Mid m", "Trim m", "Seen fwd", "Seen aft", "Seen mid"),
)
NOTE = (
    "Do not deviate from this plan without the chief officer's approval. PI is pump in, PO pump out, F full, MT empty"
    " and Obs. observed. Times are from the start of the work. Drafts are {kind}, and the trim by the stern is their"
    " difference. BM and SF are the greatest during the pour, as a percentage of the limits that apply then. The last"
    " line is on sea limits. Hatch is the greatest air draft to the top of that hatch during the pour. Air draft is to"
    " the masthead, at the end of the pour."
)

Row = dict[str, str]
"""The cells that are not blank, by their headings."""


def blu_report(voyage: Voyage) -> Report:
    ship, terminal = voyage.start.figures.ship, voyage.plan.terminal or Terminal()
    pours = [at for at, stage in enumerate(voyage.stages) if stage.step_path.holds]
    if not pours:
        raise LoadmasterError("This plan does not load or discharge a hold, so there is no BLU plan to print.")
    stages = plan_report.alongside(voyage)
    at_sea = evaluate(ship, stages[-1].end.figures.condition.model_copy(update={"service": "sea"}))
    rows = [{"Comments": "At the start"} | _figures(voyage.start, [voyage.start])]
    total_t = sum(path.change_t for stage in stages for path in stage.step_path.holds)
    elapsed_h: float | None = 0.0
    for at, stage in enumerate(stages, 1):
        needed = step_words.hours(stage.step_path, terminal)
        elapsed_h = None if needed is None or elapsed_h is None else elapsed_h + max(needed)
        rows += _pour(at, stage, needed, loading=total_t >= 0)
        rows[-1]["Ends at"] = step_words.clock(elapsed_h) if elapsed_h else ""
    totals = {
        "Pour": "Total",
        "Tonnes": number(abs(total_t), 0),
        "Ballast t": _ballast_tonnes([path for stage in stages for path in stage.step_path.tanks]),
        "Hours": "" if elapsed_h is None else number(elapsed_h, 1),
        "Comments": "Sea-going" if at_sea.verdict == "pass" else f"{words.VERDICT_MARKS[at_sea.verdict]} NOT SEA-GOING",
    }
    rows.append(totals | _figures(at_sea, [at_sea]))
    parts = [
        _heading(voyage, stages[pours[0]], terminal),
        _holds(voyage.start, at_sea),
        _table(ship, rows, HEADER)._replace(in_csv=_table(ship, rows, CSV_HEADER)),
        plan_report.problems(voyage),
    ]
    verdict, headline = worst_verdict([voyage.verdict, at_sea.verdict]), plan_report.headline(voyage)
    if verdict != voyage.verdict:
        headline = f"On sea limits, when the work is done: {words.reason(at_sea)}"
    warnings = [each for each in plan_report.warnings(voyage) if each != plan_report.ENDS_IN_HARBOUR]
    title, signers = "Loading plan" if total_t >= 0 else "Unloading plan", ("Terminal", "Ship")
    report = Report(title, ship, voyage.plan.name, verdict, headline, parts, warnings, signers, landscape=True)
    return plan_report.with_berth_limits(report, voyage)


def _heading(voyage: Voyage, first: Stage, terminal: Terminal) -> Section:
    def given(value: float | None, unit: str) -> str:
        return "" if value is None else f"{value:g} {unit}".strip()

    condition = first.step_path.start
    factors = {path.cargo.stowage_factor_m3_t for stage in voyage.stages for path in stage.step_path.holds}
    cells = [
        *(("Port", terminal.port), ("Cargo", terminal.cargo), ("Cargo rate", given(terminal.cargo_rate_t_h, "t/h"))),
        ("Draft available, HW", given(terminal.high_water_draft_m, "m")),
        *(
            ("To or from", terminal.other_port),
            ("Stowage factor", ", ".join(given(f, "m³/t") for f in sorted(factors))),
        ),
        ("Ballast rate", given(terminal.ballast_rate_t_h, "t/h")),
        ("Draft available, LW", given(terminal.low_water_draft_m, "m")),
        *(("Voyage", terminal.voyage), ("Last cargo", terminal.last_cargo), ("Loaders", given(terminal.loaders, ""))),
        (
            "Sailing or arrival draft",
            given(terminal.sailing_draft_m or (condition.port.max_draft_m if condition.port else None), "m"),
        ),
        *(("Date", ""), ("Version", ""), ("Dock water", quantity(condition.water_density_t_m3, "t/m³", 3))),
        ("Air draft in berth", given(condition.port.max_air_draft_m if condition.port else None, "m")),
    ]
    rows = [[f"{label}: {value or ''}" for label, value in cells[at : at + 4]] for at in range(0, len(cells), 4)]
    return Section("", "llll", (), rows)


def _holds(start: IntactResult, end: IntactResult) -> Section:
    """The tonnes in each hold at the start and the end, with the bow on the right as on the form."""
    pairs = sorted(
        zip(start.figures.loading.holds, end.figures.loading.holds, strict=True), key=lambda p: p[0].space.aft_m
    )
    rows = [
        (label, *(number(pair[at].item.mass_t, 0) for pair in pairs), number(sum(p[at].item.mass_t for p in pairs), 0))
        for at, label in enumerate(("At the start", "At the end"))
    ]
    return Section("", "l" + "r" * (len(pairs) + 1), ("Tonnes", *(pair[0].space.id for pair in pairs), "Total"), rows)


def _table(ship: Ship, rows: Sequence[Row], header: Sequence[str]) -> Section:
    align = "".join("l" if each in ("Pour", "Hold", "Ballast operations", "Comments") else "r" for each in header)
    note = NOTE.format(kind=words.draft_kind(ship))
    if not ship.draft_marks_x_m and (keel_m := ship.particulars.keel_thickness_m):
        note += f" Her keel adds {keel_m:g} m to each draft."
    cells = [[row.get(each, "") for each in header] for row in rows]
    return Section("Pours", align, header, cells, note, frozenset({len(rows) - 1}))


def _pour(at: int, stage: Stage, needed: step_words.Hours | None, loading: bool) -> list[Row]:
    """The rows for one step. With two loaders, its pours are numbered like 1A and 1B."""
    holds, tanks = stage.step_path.holds, stage.step_path.tanks
    rows = [
        {
            "Pour": f"{at}{chr(65 + n) * (len(holds) > 1)}",
            "Hold": path.start.space.id,
            "Tonnes": _tonnes(path.change_t, loading),
            "Hatch m": _hatch_air_draft(path.start.space, stage),
        }
        for n, path in enumerate(holds)
    ] or [{"Pour": str(at)}]
    waits = f"Cargo waits {step_words.clock(needed.waiting)}" if holds and needed and needed.waiting else ""
    comments = (
        words.VERDICT_MARKS[stage.verdict] * (stage.verdict != "pass")
        + " "
        + ". ".join(filter(None, [stage.step.name, waits]))
    )
    rows[-1] |= {
        "Ballast operations": "; ".join(
            f"{way} {', '.join(path.start.space.id for path in paths)} {level}".strip()
            for (way, level), paths in groupby(sorted(tanks, key=_operation), _operation)
        ),
        "Ballast t": _ballast_tonnes(tanks),
        "Hours": number(max(needed), 1) if needed and max(needed) else "",
        "Comments": comments.strip(),
    } | _figures(stage.end, stage.results)
    return rows


def _ballast_tonnes(paths: Sequence[TankPath]) -> str:
    """The ballast that is pumped out and in, such as "PO 2050"."""
    ballast = [path for path in paths if path.start.space.contents == "ballast"]
    ways = (
        (way, sum(path.moved_t + sign * path.change_t for path in ballast) / 2) for way, sign in (("PO", -1), ("PI", 1))
    )
    return ", ".join(f"{way} {number(mass_t, 0)}" for way, mass_t in ways if mass_t >= 0.5)


def _hatch_air_draft(hold: Hold, stage: Stage) -> str:
    """The greatest height of a hold's hatch above the water during a step. Blank if her data has no such hatch."""
    ship, path = stage.end.figures.ship, stage.step_path
    hatches = [
        each
        for each in ship.data.decks
        if each.kind == "hatch" and hold.aft_m < (each.aft_m + each.fore_m) / 2 < hold.fore_m
    ]
    positions = [known(each.figures.position) for each in (evaluate_intact(ship, path.start), *stage.results)]
    heights_m = [
        hatch.z_m - position.draft_at(x_m)
        for hatch in hatches
        for position in positions
        if position
        for x_m in (hatch.aft_m, hatch.fore_m)
    ]
    return number(max(heights_m), 2) if heights_m else ""


def _tonnes(change_t: float, loading: bool) -> str:
    """A pour's tonnes, marked OUT in a loading plan or IN in an unloading plan if it goes the other way."""
    return ("" if (change_t >= 0) == loading else "OUT " if loading else "IN ") + number(abs(change_t), 0)


def _operation(path: TankPath) -> tuple[str, str]:
    percent = round(100 * path.volumes_m3[-1] / path.start.space.capacity_m3)
    way = "Exchange" if len(path.shares) > 2 else "PI" if path.change_t > 0 else "PO"
    return way, {0: "MT", 100: "F"}.get(percent, f"to {percent} %")


def _figures(end: IntactResult, during: list[IntactResult]) -> Row:
    drafts, air_m = words.shown_drafts(end), air_draft.judge(end.figures).actual
    return {
        **{key: number(each, 2) for key, each in zip(("Aft m", "Mid m", "Fwd m"), drafts, strict=True)},
        "Trim m": number(drafts.trim_by_stern_m, 2),
        "BM %": words.percent_of(during, "bending"),
        "SF %": words.percent_of(during, "shear"),
        "Air draft m": "" if air_m is None else number(air_m, 2),
    }
