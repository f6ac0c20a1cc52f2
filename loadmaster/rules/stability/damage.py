"""Damage stability at the final stage of flooding: MARPOL Annex I, regulation 28.3. Each check names its worst case."""

from collections.abc import Callable
from dataclasses import replace

from loadmaster.engine.loading.cargo import cargo_items, weights_of
from loadmaster.engine.states import with_damage
from loadmaster.model.damage import Case, Damage, Flooded, Side
from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice, Bound, Check
from loadmaster.model.unknown import Unknown, UnknownError, need
from loadmaster.rules.criterion import LOWER_KG, Criterion, Finding, RuleSet, at_sea

RANGE_DEG = 20.0
BALLAST_STORES_SHARE = 0.02
"""A tanker is still in ballast with stores and slops of up to this share of her displacement."""
CAPSIZES = "She capsizes."
UNSOLVED = "No floating position could be calculated"

NOT_JUDGED = "intermediate stages of flooding, and whether her cases cover every damage that the rule assumes"
FAILS_DAMAGED = Advice(
    "With this damage she would not meet the damage stability criteria.",
    f"Load less to increase the freeboard, or fill the empty tanks next to the damage. {LOWER_KG}",
)

Measure = Callable[[Flooded, Side], Finding]


def _openings(flooded: Flooded, side: Side) -> Finding:
    assert flooded.heeling
    missing_data = None
    if not flooded.knows_weathertight and flooded.read(flooded.heeling.deck_m, side) < 0:
        missing_data = Unknown(
            "Her deck is under water, and damage.toml does not list her air pipes, doors and hatches (weathertight)."
        )
    if not flooded.openings:
        return Finding(0.0, 0.0, "No opening leads to another space.", missing_data)
    lowest, height_m = flooded.heights_m[0]
    return Finding(height_m, 0.0, f"{lowest.name}.", missing_data)


def _heel(flooded: Flooded, side: Side) -> Finding:
    assert flooded.heeling
    dry = flooded.read(flooded.heeling.deck_m, side) > 0
    return Finding(
        abs(side.rest_deg or 0.0), 30.0 if dry else 25.0, f"Her deck edge is {'dry' if dry else 'under water'}."
    )


def _range(_: Flooded, side: Side) -> Finding:
    _within_the_range(side)
    note = f"The range ends where {side.ended_by}." if side.ended_by else "The range is at least this."
    return Finding(side.end_deg - (side.rest_deg or 0.0), RANGE_DEG, note)


def _gz(_: Flooded, side: Side) -> Finding:
    return Finding(side.gz.peak(*_within_the_range(side)).lever_m, 0.1)


def _area(_: Flooded, side: Side) -> Finding:
    return Finding(side.gz.area(*_within_the_range(side)), 0.0175)


def _within_the_range(side: Side) -> tuple[float, float]:
    """The angles from her equilibrium to 20° beyond it, or to the end of her range if that is sooner."""
    rest_deg = side.rest_deg or 0.0
    if not side.ended_by and side.end_deg < rest_deg + RANGE_DEG:
        raise UnknownError(f"Her GZ curve was not calculated beyond {side.end_deg:.0f}°.")
    return rest_deg, min(side.end_deg, rest_deg + RANGE_DEG)


def outcome_words(flooded: Flooded) -> str:
    """A sentence that says how she is lost, or that the case was not solved. Empty if she floats in equilibrium."""
    if flooded.outcome != "afloat":
        return f"{UNSOLVED}." if flooded.outcome == "unsolved" else f"She {flooded.outcome}."
    side = flooded.sides[0]
    if side.rest_deg is None:
        return (
            CAPSIZES if side.gz.last_deg >= 30 else f"{UNSOLVED} beyond {side.gz.last_deg:.0f}°, and she heels further."
        )
    return ""


def findings_by_side(measure: Measure, limit: float, flooded: Flooded) -> list[Finding]:
    """One finding for each side. An unsolved case is missing data, so that it neither passes nor counts as a loss."""
    if outcome := outcome_words(flooded):
        return [
            Finding(limit, limit, missing_data=Unknown(outcome))
            if outcome.startswith(UNSOLVED)
            else Finding(None, limit, outcome)
        ]
    findings = []
    for side in flooded.sides:
        try:
            findings.append(measure(flooded, side))
        except UnknownError as error:
            findings.append(Finding(limit, limit, missing_data=error.unknown))
    return findings


def is_checked(figures: Figures) -> bool:
    """Whether damage stability applies: at sea, except to a tanker in ballast (MARPOL I/28.1)."""
    ship, loading = figures.ship, figures.loading
    if ship.holds or all(tank.contents != "cargo" for tank in ship.tanks.values()):
        return at_sea(figures)
    others_t = sum(s.item.mass_t for s in loading.tanks if s.space.contents == "other" or s.space.contents_guessed)
    others_t += sum(item.mass_t for weight, item in weights_of(loading) if weight.kind != "ballast")
    return at_sea(figures) and (bool(cargo_items(loading)) or others_t > BALLAST_STORES_SHARE * loading.total.mass_t)


def _criterion(
    check_id: str, title: str, paragraph: str, bound: Bound, unit: str, limit: float, measure: Measure
) -> Criterion:
    def worst(figures: Figures) -> Finding:
        assert figures.damage is not None
        damage = need(figures.damage)
        findings = [
            (each, flooded.case.name) for flooded in damage.cases for each in findings_by_side(measure, limit, flooded)
        ]
        sign = 1 if bound == "at least" else -1
        finding, name = min(
            findings,
            key=lambda pair: (
                -1e9 if pair[0].actual is None else round(sign * (pair[0].actual - (pair[0].limit or 0.0)), 6)
            ),
        )
        missing = (Unknown(f"{case}: {each.missing_data.reason}") for each, case in findings if each.missing_data)
        return finding._replace(
            note=f"{name}. {finding.note}".strip(), missing_data=next(missing, None) or _missing_data(figures, damage)
        )

    return Criterion(
        check_id,
        title,
        f"MARPOL I/{paragraph}",
        unit,
        bound,
        FAILS_DAMAGED,
        stability=True,
        needs=("damage",),
        measure=worst,
        when=lambda figures: figures.damage is not None,
        changes=frozenset({"consumables-slack"}),
        not_judged=NOT_JUDGED if check_id == "damage-range" else "",
    )


def _missing_data(figures: Figures, damage: Damage) -> Unknown | None:
    ship = figures.ship
    if damage.disagreement:
        return Unknown(f"{damage.disagreement} One of them is wrong.")
    if not damage.has_openings and not ship.particulars.no_downflooding:
        return Unknown("geometry.toml gives no openings. If she has none, set no_downflooding in ship.toml.")
    return None


MEASURES: dict[str, tuple[str, str, Bound, str, float, Measure]] = {
    "damage-openings": ("Damaged: lowest opening", "28.3.1", "at least", "m", 0.0, _openings),
    "damage-heel": ("Damaged: heel", "28.3.2", "at most", "°", 25.0, _heel),
    "damage-range": ("Damaged: range of GZ", "28.3.3", "at least", "°", RANGE_DEG, _range),
    "damage-gz": ("Damaged: maximum GZ", "28.3.3", "at least", "m", 0.1, _gz),
    "damage-area": ("Damaged: area under GZ", "28.3.3", "at least", "m·rad", 0.0175, _area),
}
RULES = RuleSet(
    tuple(_criterion(check_id, *rest) for check_id, rest in MEASURES.items()),
    applies_unlisted=lambda figures: figures.damage is not None,
)


def check_cases(figures: Figures, damage: Damage) -> tuple[Check, ...]:
    """The damage checks for any cases, whether or not they are her stored ones."""
    states = tuple(state._replace(figures=replace(state.figures, trim_out_of_range=None)) for state in figures.states)
    damaged = with_damage(replace(figures, trim_out_of_range=None, states=states), damage)
    return tuple(each.judge(damaged) for each in RULES.criteria)


def failing_cases(figures: Figures) -> set[Case]:
    """The cases that fail a criterion, as entered or in another state."""
    damages = figures.damage, *(state.figures.damage for state in figures.states)
    return {
        flooded.case
        for flooded in (each for damage in damages if isinstance(damage, Damage) for each in damage.cases)
        for _, _, bound, _, limit, measure in MEASURES.values()
        if not all(finding.meets(bound) for finding in findings_by_side(measure, limit, flooded))
    }
