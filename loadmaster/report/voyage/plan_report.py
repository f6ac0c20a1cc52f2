"""The report of a calculated plan: its table, its charts and its worst point."""

import re
import textwrap
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from loadmaster.model.errors import some
from loadmaster.model.plan import Terminal
from loadmaster.model.result import IntactResult, verdict_of
from loadmaster.model.unknown import attempt, known
from loadmaster.planning.voyage.check_plan import Instant, Stage, Voyage, least_gm_m, worst_checks
from loadmaster.report import charts, words
from loadmaster.report.charts import Axis, Chart, Role, Series
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.voyage import rotation, step_words
from loadmaster.report.voyage.step_words import describe
from loadmaster.report.words import number
from loadmaster.rules.drafts.port import deepest_m
from loadmaster.rules.rule_sets import required_gm

ENDS_IN_HARBOUR = "The plan ends on harbour limits, so it does not show that she may sail."


class PlanPoint(NamedTuple):
    """A point in a plan: an instant within one of its steps."""

    step: int
    """0 is the start."""
    instant: Instant

    @property
    def along(self) -> float:
        """The position on a chart's axis of steps: 1.5 is halfway through step 2."""
        return self.step - 1 + self.instant.share

    @property
    def words(self) -> str:
        share, event, _ = self.instant
        if not self.step:
            return "at the start"
        if event:
            return f"in step {self.step}, {event}"
        ends = {0.0: "as step {} begins", 1.0: "at the end of step {}"}
        return ends.get(share, f"{100 * share:.0f} % of the way through step {{}}").format(self.step)


def plan_points(voyage: Voyage) -> list[PlanPoint]:
    """Every point at which the plan was calculated, in order."""
    during = (PlanPoint(at, instant) for at, stage in enumerate(voyage.stages, 1) for instant in stage.instants)
    return [PlanPoint(0, Instant(1.0, "", voyage.start)), *during]


def worst(among: list[PlanPoint]) -> PlanPoint:
    """The worst point: by verdict, then a capsize, then the most negative GM, then the least margin."""

    def rank(point: PlanPoint) -> tuple[int, bool, float, float]:
        result = point.instant.result
        loll_m = min(result.gm_fluid_m or 0.0, 0.0)
        share = round(words.governing_check(result).relative_margin, 4)
        return (
            ("fail", "incomplete", "pass").index(verdict_of(result.checks)),
            not words.capsizes(result),
            loll_m,
            share,
        )

    return min(among, key=rank)


def headline(voyage: Voyage) -> str:
    point = worst(plan_points(voyage))
    result = point.instant.result
    others = [check.title for check in worst_checks(voyage.results) if check.status == "fail"]
    others = [title for title in others if title != words.governing_check(result).title]
    reason = re.sub(r" \(\+\d+ more\)$", "", words.reason(result)) if result.fails else words.reason(result)
    step = f" ({voyage.stages[point.step - 1].step.name})" if voyage.rotation and point.step else ""
    return f"Worst {point.words}{step}. {reason}" + (f". Also failing: {some(others, 5)}." if others else "")


def voyage_report(voyage: Voyage, plotted: bool = True) -> Report:
    steps = [
        (str(at), describe(stage.step, stage.step_path) + _time(stage, voyage))
        for at, stage in enumerate(voyage.stages, 1)
    ]
    parts: list[Section | Chart] = [
        *([rotation.calls(voyage), rotation.parcels(voyage)] if voyage.rotation else []),
        table(voyage),
        problems(voyage),
        *(plots(voyage) if plotted else ()),
        Section("Steps", "ll", (), steps, csv_title="The steps"),
    ]
    ship = voyage.start.figures.ship
    report = Report("Plan", ship, voyage.plan.name, voyage.verdict, headline(voyage), parts, list(warnings(voyage)))
    return with_berth_limits(report, voyage)


def _time(stage: Stage, voyage: Voyage) -> str:
    """How long a step of cargo work takes, and any pause that it needs, if the rates are given."""
    needed = step_words.hours(stage.step_path, voyage.plan.terminal)
    if needed is None or not max(needed) or all(stage is not each for each in alongside(voyage)):
        return ""
    waits = f", of which the cargo waits {step_words.clock(needed.waiting)} for the pumps" * bool(needed.waiting)
    return f". It takes {step_words.clock(max(needed))} h{waits}."


def alongside(voyage: Voyage) -> tuple[Stage, ...]:
    """The stages up to the end of the cargo work, with any pumping that follows at once."""
    pours = [
        at for at, stage in enumerate(voyage.stages) if stage.step.load or stage.step.discharge or stage.step_path.pours
    ]
    moving = [at for at, stage in enumerate(voyage.stages) if stage.step_path.moves and stage.step.days is None]
    return voyage.stages[: next(at for at in count(pours[-1]) if at not in moving) if pours else 0]


def with_berth_limits(report: Report, voyage: Voyage) -> Report:
    """The report, with a warning or a fail if the deepest draft, list included, exceeds the terminal's limits."""
    terminal, stages = voyage.plan.terminal or Terminal(), alongside(voyage)
    during = [voyage.start, *(result for stage in stages for result in stage.results)]
    for label, limit_m, results, fails in (
        ("available at low water", terminal.low_water_draft_m, during, False),
        ("available at high water", terminal.high_water_draft_m, during, True),
        ("allowed for sailing or arrival", terminal.sailing_draft_m, [during[0], during[-1]], True),
    ):
        drafts_m = [known(attempt(partial(deepest_m, each.figures, 0.0))) for each in results] if limit_m else []
        if limit_m and (draft_m := max((each or 0.0 for each in drafts_m), default=0.0)) > limit_m:
            problem = f"Her deepest extreme draft is {draft_m:.3f} m, but only {limit_m:g} m is {label}."
            report = report._replace(
                warnings=[f"✗ {problem}" if fails else f"{problem} Plan for the tide.", *report.warnings]
            )
            if fails and report.verdict != "fail":
                report = report._replace(verdict="fail", headline=problem)
    return report


def voyage_data(voyage: Voyage) -> dict[str, object]:
    def data(point: PlanPoint) -> dict[str, object]:
        share, event, result = point.instant
        keys = "displacement_t", "draft_aft_m", "draft_fore_m", "heel_to_starboard_deg", "gm_fluid_m"
        return (
            {"step": point.step, "share": share, "event": event, "verdict": verdict_of(result.checks)}
            | {key: getattr(result, key) for key in keys}
            | {f"{key}_percent": getattr(result.check(key), "actual", None) for key in ("shear", "bending")}
            | {"failing": [check.id for check in result.checks if check.status == "fail"]}
        )

    all_points = plan_points(voyage)
    return {
        "plan": voyage.plan.name,
        "worst": data(worst(all_points)),
        "moments": [data(point) for point in all_points],
        "ports": rotation.data(voyage),
    }


def table(voyage: Voyage) -> Section:
    """The results at the start and for each step."""
    start, stages = voyage.start, voyage.stages
    names = [start.figures.condition.name]
    names += [each.step.name or re.sub(";.*", " …", describe(each.step, each.step_path)) for each in stages]
    marks = [words.VERDICT_MARKS[each] for each in (start.verdict, *(stage.verdict for stage in stages))]
    results: list[tuple[IntactResult, list[IntactResult]]] = [(start, [start])]
    results += [(stage.end, stage.results) for stage in stages]

    def with_drafts(kind: str, drafts_m: Callable[[IntactResult], tuple[float | None, ...]]) -> Section:
        rows = [
            (mark, str(at), textwrap.shorten(name, 44, placeholder=" …"), *_figures(end, drafts_m(end), during))
            for at, (mark, name, (end, during)) in enumerate(zip(marks, names, results, strict=True))
        ]
        header = ("", "", "Step", "Displ. t", "Aft m", "Fore m", "GM m", "Least GM", "SF %", "BM %", "Limits")
        note = (
            f"Drafts are {kind}. They, the displacement and fluid GM are at the end of the step. Least GM, shear (SF)"
            " and bending (BM) are the worst during the step."
        )
        return Section("Results by step", "lrlrrrrrrrl", header, rows, note, csv_title="Through the plan")

    moulded = with_drafts("moulded", lambda end: (end.draft_aft_m, end.draft_fore_m))
    shown = with_drafts(words.draft_kind(start.figures.ship), lambda end: words.shown_drafts(end)[::2])
    return shown._replace(in_csv=moulded)


def problems(voyage: Voyage) -> Section:
    """Every check that does not pass, at its worst in each step."""
    all_points, rows = plan_points(voyage), []
    for at in range(len(voyage.stages) + 1):
        own = [each for each in all_points if each.step == at]
        for check in worst_checks([each.instant.result for each in own]):
            when = next(each.words for each in own if each.instant.result.check(check.id) is check)
            text = f"{when[0].upper()}{when[1:]}: {words.check_summary(check).rstrip('.')}."
            rows.append(("✗" if check.status == "fail" else "?", text))
    return Section("Checks that do not pass", "ll", (), rows, csv_title="What does not pass")


def warnings(voyage: Voyage) -> Iterator[str]:
    """The plan's warnings, and those of the condition at the end of each step, without repeats."""
    ends = [voyage.start, *(stage.end for stage in voyage.stages)]
    ship = voyage.start.figures.ship
    if ends[-1].figures.condition.service == "harbour":
        yield ENDS_IN_HARBOUR
    if left := step_words.remainder(step_words.still_to_do_t(ship, voyage.plan, ends[-1].figures.condition)):
        yield left
    yield from rotation.warnings(voyage)
    moored = (
        stage.step.days and stage.step_path.start.service == "harbour" for stage in voyage.stages if not voyage.rotation
    )
    if numbers := [str(at) for at, days in enumerate(moored, 1) if days]:
        yield f"The days of step {some(numbers)} are on harbour limits. If she is at sea, set the service to sea."
    if any(
        each.figures.working_cargo and any(hold.grain for hold in each.figures.loading.holds) for each in voyage.results
    ):
        yield "The Grain Code is not applied between the pours. It is applied when the cargo work ends, and at sea."
    stages: dict[str, list[str]] = {}
    for at, result in enumerate(ends):
        for warning in result.warnings:
            stages.setdefault(warning, []).append(str(at))
    for warning, numbers in stages.items():
        yield f"{'Throughout' if len(numbers) == len(ends) else f'At stage {some(numbers)}'}: {warning}"
    if not_checked := words.not_checked(voyage.start):
        yield not_checked


def plots(voyage: Voyage) -> list[Chart]:
    all_points = plan_points(voyage)
    ends, worst_point = [point for point in all_points if point.instant.share == 1], worst(all_points)

    def series(
        label: str, role: Role, figure: Callable[[IntactResult], float | None], among: list[PlanPoint] = all_points
    ) -> Series:
        points = [(each.along, value) for each in among if (value := figure(each.instant.result)) is not None]
        return Series(label, role, *np.array(points).reshape(-1, 2).T)

    def chart(title: str, unit: str, floor: float | None, *lines: Series) -> list[Chart]:
        lines = tuple(line for line in lines if len(line.x))
        if not voyage.stages or not any(line.role == "main" for line in lines):
            return []
        values = np.concatenate([line.y for line in lines])
        y = charts.padded(unit, min(values.min(), values.min() if floor is None else floor), values.max())
        marker = charts.line("worst", "guide", (worst_point.along,) * 2, (y.low, y.high))
        return [Chart(title, Axis("steps", 0.0, float(len(voyage.stages)), whole=True), y, (*lines, marker))]

    def actual(check_id: str, key: str = "actual") -> Callable[[IntactResult], float | None]:
        return lambda result: getattr(result.check(check_id), key, None)

    return [
        *chart(
            "Fluid GM",
            "m",
            0.0,
            series("GM", "main", lambda result: result.gm_fluid_m),
            series("required", "limit", lambda result: required_gm(result.figures).gm_m, ends[:: 1 + len(ends) // 30]),
        ),
        *chart(
            f"Drafts, {words.draft_kind(voyage.start.figures.ship)}",
            "m",
            None,
            series("aft", "main", lambda result: words.shown_drafts(result).aft_m),
            series("fore", "second", lambda result: words.shown_drafts(result).fore_m),
        ),
        *chart(
            "Strength",
            "%",
            0.0,
            series("BM", "main", actual("bending")),
            series("SF", "second", actual("shear")),
            series("limit", "limit", actual("bending", "limit")),
        ),
    ]


def _figures(end: IntactResult, drafts_m: tuple[float | None, ...], during: list[IntactResult]) -> tuple[str, ...]:
    return (
        number(end.displacement_t, 0),
        *(number(each, 2) for each in drafts_m),
        number(end.gm_fluid_m, 3),
        number(least_gm_m(during), 3),
        *(words.percent_of(during, check_id) for check_id in ("shear", "bending")),
        end.figures.condition.service,
    )
