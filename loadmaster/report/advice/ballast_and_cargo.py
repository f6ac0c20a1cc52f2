"""Ballast advice and cargo advice, as reports and as JSON."""

from collections.abc import Iterator

from loadmaster.engine.calculation import stability_tables
from loadmaster.engine.floating import MAX_TRIM_BEYOND, trim_beyond
from loadmaster.evaluation import evaluate
from loadmaster.model.errors import some
from loadmaster.model.figures import HoldState, TankState
from loadmaster.model.result import Result, Verdict, worst_verdict
from loadmaster.model.unknown import Unknown
from loadmaster.planning.advice.ballast import BallastAdvice
from loadmaster.planning.advice.cargo import CargoAdvice
from loadmaster.planning.advice.doubtful_entries import extra_t
from loadmaster.planning.advice.search.search import Outcome
from loadmaster.planning.voyage.check_plan import worst_checks
from loadmaster.report import words
from loadmaster.report.advice import pump_orders
from loadmaster.report.condition.json_result import result_data
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity
from loadmaster.rules.common_checks import FILLING_CHECKS

Advice = BallastAdvice | CargoAdvice

SMALL_MARGIN = 0.03

_NO_ANSWER: dict[Outcome, str] = {
    "not-found": "No {what} was found that meets every limit, but one may exist. Not met: {limits}.",
    "out-of-time": "The search reached its time limit with no answer. An answer may still exist.",
    "unsafe": "Ballast could meet the limits, but no safe pumping order was found. Move weights lower first.",
    "in-doubt": "No advice, because the entries fail {limits}. Correct them first.",
}


def verdict_of(advice: Advice) -> Verdict:
    """The verdict on the advice. It covers the pumping or trimming as well as the final condition."""
    if advice.after is None:
        return "incomplete" if advice.outcome == "out-of-time" else "fail"
    if isinstance(advice, BallastAdvice):
        return advice.choices[advice.choice].verdict
    during_trimming = advice.trimming.verdict if advice.trimming else "pass"
    return "fail" if advice.shut_out_t else worst_verdict([advice.after.verdict, during_trimming])


def ballast_report(advice: BallastAdvice) -> Report:
    before, after, ship = advice.before, advice.after, advice.before.figures.ship
    headline = pump_orders.headline(advice) if after else _no_answer(advice, "ballast")
    warnings = [*pump_orders.cautions(advice), *_common_warnings(advice)]
    locked = f" Locked: {some([ship.tanks[each].name for each in advice.locked], 8)}." if advice.locked else ""
    note = f"Locked tanks stay as they are.{locked}" if locked and not advice.orders else ""
    parts = [
        *pump_orders.choices(advice),
        pump_orders.orders(advice, locked),
        pump_orders.during_orders(advice),
        *_outcome_sections(advice, note),
    ]
    return Report("Ballast advice", ship, _subject(before), verdict_of(advice), headline, parts, warnings)


def cargo_report(advice: CargoAdvice) -> Report:
    before, after, parts = advice.before, advice.after, []
    if after is None:
        headline = _no_answer(advice, "stow")
    else:
        amount = quantity(advice.total_t, "t") + " more" * (
            not advice.request.restow and any(state.item.mass_t for state in _loaded_spaces(advice, before))
        )
        if advice.shut_out_t:
            shut_out = quantity(advice.shut_out_t, "t")
            headline = f"She can take only {amount}: {shut_out} cannot be loaded. {_limited_by(advice)}"
        elif advice.request.mass_t:
            headline = f"With {amount}. {words.reason(after)}"
        else:
            headline = f"She can load {amount}. {_limited_by(advice)}"
        parts = [_stow(advice, after), _trimming(advice)]
    warnings = [*_common_warnings(advice)]
    if advice.trimming and after and after.verdict != "fail":
        failing = [check for check in worst_checks(advice.trimming.results) if check.status == "fail"]
        warnings[:0] = [
            f"✗ Before the last trimming pour is finished: {words.check_summary(check)}." for check in failing
        ]
        if failing:
            broken = words.check_summary(failing[0]).rstrip(".")
            headline = f"{headline.rstrip('.')}. But she breaks a limit before the trimming is done: {broken}."
        elif (check := words.governing_check(after)).relative_margin < SMALL_MARGIN and after.verdict == "pass":
            warnings.append(f"This leaves almost no margin on “{check.title}”. To keep a margin, give a target.")
    notes = []
    for out, fate in (True, "is pumped out"), (False, "stays as it is"):
        tanks = (state for state in before.figures.loading.tanks if state.space.contents == "ballast")
        if (
            mass_t := sum(each.item.mass_t for each in tanks if (each.space.id in advice.request.pump_out) == out)
        ) >= 0.5:
            notes.append(f"The ballast, {quantity(mass_t, 't', 0)}, {fate}.")
    note = " ".join(notes).replace(". The ballast", ". The rest")
    return Report(
        "Cargo advice",
        before.figures.ship,
        _subject(after or before),
        verdict_of(advice),
        headline,
        [*parts, *_outcome_sections(advice, note)],
        warnings,
    )


def advice_data(advice: Advice) -> dict[str, object]:
    data: dict[str, object] = {"outcome": advice.outcome, "conflict": advice.conflict, "hurried": advice.hurried}
    data["result"] = advice.after and result_data(advice.after)
    if isinstance(advice, CargoAdvice):
        pours = [stage.step.load for stage in advice.trimming.stages] if advice.trimming else []
        return data | {"cargo_t": advice.total_t, "added_t": advice.added_t or {}, "trimming_pours_t": pours}
    return data | pump_orders.data(advice)


def _subject(result: Result) -> str:
    return f"{result.figures.condition.name} · {words.setting(result.figures.condition)}"


def _no_answer(advice: Advice, what: str) -> str:
    limits = some([f"“{title}”" for title in advice.conflict], 6) if advice.conflict else "the range of her tables"
    if advice.outcome != "impossible":
        return _NO_ANSWER[advice.outcome].format(what=what, limits=limits)
    if len(advice.conflict) > 1:
        return f"No {what} can meet every limit. These limits conflict: {limits}."
    return f"No {what} can meet every limit: {limits} cannot be {'met' if advice.conflict else 'reached'}."


def _common_warnings(advice: Advice) -> Iterator[str]:
    if advice.hurried:
        yield "The search stopped early, so there may be a better answer."
    yield from (advice.after or advice.before).warnings
    if advice.after and (mass_t := extra_t(advice.before)):
        yield f"The observed drafts show {mass_t:.0f} t more than was entered. It is added as a weight."
    if advice.after and advice.before.figures.condition.observed:
        yield "The observations will no longer apply. Read the drafts again when you finish."
    if advice.after and advice.after.figures.condition.service == "harbour":
        at_sea = evaluate(
            advice.after.figures.ship, advice.after.figures.condition.model_copy(update={"service": "sea"})
        )
        yield (
            "This is on harbour limits."
            if at_sea.verdict == "pass"
            else f"✗ This is on harbour limits. At sea: {words.reason(at_sea)}."
        )
    if not_checked := words.not_checked(advice.before):
        yield not_checked


def _outcome_sections(advice: Advice, note: str) -> list[Section]:
    """The figures before and after; or, with no answer, the checks that the closest result does not pass."""
    if advice.after is None:
        rows = [(words.STATUS_WORDS[check.status], words.check_summary(check)) for check in advice.nearest]
        if advice.outcome == "in-doubt":
            return [Section("Entries to correct", "ll", (), rows, note, csv_title="The entries")]
        return [Section("Closest result found", "ll", (), rows, note, csv_title="At the nearest attempt")]
    columns = [
        (
            words.VERDICT_WORDS[each.verdict],
            quantity(each.displacement_t, "t", 0),
            words.marks(each),
            f"{number(each.draft_aft_m, 2)}, {number(each.draft_mid_m, 2)}, {number(each.draft_fore_m, 2)} m",
            words.trim(each.trim_by_stern_m),
            words.heel(each),
            quantity(each.gm_fluid_m, "m"),
            f"{words.percent_of([each], 'shear')}, {words.percent_of([each], 'bending')} %",
            str(sum(state.slack for state in each.figures.loading.tanks)),
        )
        for each in (advice.before, advice.after)
    ]
    labels = (
        "Verdict",
        "Displacement",
        "Load line",
        "Moulded A, M, F",
        "Trim",
        "Heel",
        "Fluid GM",
        "Shear, bending",
        "Slack tanks",
    )
    return [Section("Before and after", "lll", ("", "Before", "After"), list(zip(labels, *columns, strict=True)), note)]


def _loaded_spaces(advice: CargoAdvice, result: Result) -> list[HoldState | TankState]:
    loading = result.figures.loading
    cargo: list[HoldState | TankState] = [*loading.holds, *(s for s in loading.tanks if s.space.contents == "cargo")]
    return [state for state in cargo if state.space.id in (advice.added_t or {})]


def _limited_by(advice: CargoAdvice) -> str:
    """A sentence that says why no more cargo can be loaded."""
    after = advice.after
    assert after
    if after.verdict != "pass":
        return words.reason(after)
    if all(
        s.percent > (s.space.filling_limit_percent if isinstance(s, TankState) else 100) - 0.05
        for s in _loaded_spaces(advice, after)
    ):
        return "The spaces are full."
    if after.tonnes_to_marks_t is not None and after.tonnes_to_marks_t < 0.0005 * after.displacement_t:
        return "She is down to her marks."
    position = after.figures.position
    if not isinstance(position, Unknown) and any(
        trim_beyond(each, position) > 0.99 * MAX_TRIM_BEYOND for each in stability_tables(after.figures.ship)
    ):
        return "Her trim is at the limit of her tables."
    checks = [check for check in after.checks if check.limit and check.id not in FILLING_CHECKS]
    tight = [check for check in checks if check.relative_margin < 0.01]
    return f"Limited by: {'; '.join(map(words.check_summary, tight[:3]))}." if tight else words.reason(after)


def _stow(advice: CargoAdvice, after: Result) -> Section:
    states, added_t = _loaded_spaces(advice, after), advice.added_t or {}
    rows = [
        (each.space.name, number(added_t[each.space.id], 1), number(each.item.mass_t, 1), number(each.percent, 1))
        for each in states
    ]
    rows.append(("Total", number(advice.total_t, 1), number(sum(each.item.mass_t for each in states), 1), ""))
    grain = any(isinstance(state, HoldState) and state.grain for state in states)
    title = "Stow" + (", as grain" if grain else ", not as grain" * isinstance(states[0], HoldState))
    note = "This is the final stow. A loading sequence checks the way to it."
    header = "Space", "To load t", "Final tonnes", "Full %"
    csv_header = "Space", "To load t", "Then holds t", "Full %"
    return Section(title, "lrrr", header, rows, note, frozenset({len(states)}), csv_header=csv_header)


def _trimming(advice: CargoAdvice) -> Section:
    voyage, rows = advice.trimming, list[tuple[str, ...]]()
    if voyage:
        ends = [voyage.start, *(stage.end for stage in voyage.stages)]
        for stage, before, end in zip([None, *voyage.stages], [None, *ends], ends, strict=False):
            drafts = number(end.draft_aft_m, 3), number(end.draft_mid_m, 3), number(end.draft_fore_m, 3)
            if stage is None or before is None:
                rows.append(("Stop; read drafts", "", *drafts, "", ""))
                continue
            mass_t = sum(stage.step.load.values())
            changes = (
                f"{1e4 * ((getattr(end, key) or 0.0) - (getattr(before, key) or 0.0)) / mass_t:+.1f}"
                for key in ("draft_aft_m", "draft_fore_m")
            )
            rows.append((f"Pour into {', '.join(stage.step.load)}", number(mass_t, 1), *drafts, *changes))
    note = (
        "Drafts are moulded. The last two columns are the change of draft for each 100 t. "
        "Use them to correct the pours after you read the drafts."
    )
    return Section("Trimming pours", "lrrrrrr", ("", "t", "Aft m", "Mid m", "Fore m", "Aft cm", "Fore cm"), rows, note)
