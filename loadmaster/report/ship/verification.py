"""Her test conditions beside their known results, and what would explain the differences."""

from collections.abc import Sequence

from loadmaster.booklet.audit.explanations import Explanation
from loadmaster.booklet.audit.implied_weights import Span, implied_weights
from loadmaster.booklet.audit.reruns import Reruns
from loadmaster.booklet.audit.verify import Deviation, Verification
from loadmaster.model.ship import Ship
from loadmaster.report import words
from loadmaster.report.report import Report
from loadmaster.report.section import Section

SIGNERS = ("Officer", "Master", "Surveyor")


def verification_report(reruns: Reruns, explained: Sequence[Explanation]) -> Report:
    """The record of a test of the program, as for the annual survey."""
    reading = "the smaller applies (MSC.1/Circ.1229)" if reruns.strict else "the greater applies (IACS)"
    about = [
        (
            "Tolerances",
            f"Those of IACS UR L5 table 1. Where it gives a percentage and an amount, {reading}."
            " Shear and bending may differ by 5 % of the limit.",
        ),
        ("Ship data", reruns.ship.seal.words),
        *((name, "Has no known results, so it is not a test condition.") for name in reruns.others),
    ]
    parts = [Section("", "ll", (), about), *explanation_sections(reruns, explained)]
    for test in reruns.tests:
        approved = test.condition.approved is not None
        title = f"{test.name}: {test.condition.name}" + " (a regression condition, not approved)" * (not approved)
        parts.append(verification_section(reruns.ship, title, "Approved" if approved else "Stored", test.verification))
    subject = f"{len(reruns.approved)} approved, {len(reruns.tests) - len(reruns.approved)} stored"
    return Report("Test conditions", reruns.ship, subject, None, headline(reruns), parts, signers=SIGNERS)


def headline(reruns: Reruns) -> str:
    count, outside = len(reruns.tests), reruns.outside
    if outside:
        return f"✗ Outside tolerance: {', '.join(outside)}. {count - len(outside)} of {count} agree."
    if count:
        return f"✓ {count} of {count} test conditions agree."
    return "? Nothing was verified: no file in her conditions folder has an [approved] table."


def verification_data(reruns: Reruns, explained: Sequence[Explanation]) -> dict[str, object]:
    conditions = [
        {
            "name": test.name,
            "approved": test.condition.approved is not None,
            "agrees": test.verification.agrees,
            "deviations": [
                {key: getattr(each, key) for key in ("name", "unit", "known", "calculated", "allowed", "within")}
                for each in test.verification.deviations
            ],
        }
        for test in reruns.tests
    ]
    return {"conditions": conditions, "explanations": [f"{each.words} {each.remedy}" for each in explained]}


def explanation_sections(reruns: Reruns, explained: Sequence[Explanation]) -> list[Section]:
    rows = [(f"{at}.", f"{each.words} {each.remedy}") for at, each in enumerate(explained, 1)]
    spans = implied_weights(reruns)
    note = (
        "This much more weight, or less buoyancy, would give her approved shear and bending. What is alike in every"
        " condition points to her lightship blocks or her buoyancy. Nothing is corrected by it."
    )
    return [
        Section("What would explain the differences", "ll", (), rows, "Check it in her booklet. Nothing was changed."),
        Section(
            "The weight that the differences imply",
            "lrrr",
            ("", "Mean t", "Least t", "Most t"),
            [*map(_span, spans)],
            note,
        ),
    ]


def _span(span: Span) -> tuple[str, ...]:
    place = f"Frames {span.aft} to {span.fore}"
    place = f"Aft of frame {span.fore}" if span.aft is None else place
    place = f"Forward of frame {span.aft}" if span.fore is None else place
    figures_t = sum(span.more_t) / len(span.more_t), min(span.more_t), max(span.more_t)
    return place, *(f"{round(each):+d}" for each in figures_t)


def verification_section(ship: Ship, title: str, source: str, verification: Verification) -> Section:
    """Each deviation beside its tolerance. `source` is the heading of the known results: "Approved" or "Stored"."""
    rows = [_row(ship, deviation) for deviation in verification.deviations]
    note = ""
    if verification.should_fail is not None:
        note = (
            f"{'✓' if verification.same_verdict else '✗'} Checks that should fail: {_listed(verification.should_fail)}."
            f" Checks that fail: {_listed(verification.failed)}."
        )
        if verification.not_assessed:
            note += f" Not assessed: {_listed(verification.not_assessed)}."
    header = ("", "Unit", source, "Calculated", "Deviation", "Tolerance", "")
    return Section(title, "llrrrrl", header, rows or [("No figures are given",) + ("",) * 6], note)


def _listed(ids: list[str]) -> str:
    return ", ".join(ids) or "none"


def _row(ship: Ship, deviation: Deviation) -> tuple[str, ...]:
    units = words.force_units(ship)
    shown = {"kN": (units.force, units.per_kn), "kN·m": (units.moment, units.per_kn)}
    unit, scale = shown.get(deviation.unit, (deviation.unit, 1.0))
    digits = words.digits_for(unit) + (unit == "°")
    known, calculated, allowed = deviation[2:5]
    values = known, calculated, None if calculated is None else calculated - known, allowed
    cells = [words.number(None if value is None else value * scale, digits) for value in values]
    status = "✓" if deviation.within else "✗ not calculated" if calculated is None else "✗ OUTSIDE"
    return deviation.name, unit, *cells[:3], f"±{cells[3]}", status
