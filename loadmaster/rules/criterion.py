"""A criterion, and how it turns a figure into a check that passes, fails or is not assessed."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from loadmaster.model.figures import Change, Figures, State
from loadmaster.model.levers import HeelingLever
from loadmaster.model.result import Advice, Bound, Check, Status
from loadmaster.model.rule_data import RuleData
from loadmaster.model.tables import ROUNDING
from loadmaster.model.unknown import Unknown, UnknownError, need

LOWER_KG = "Move weights lower, fill low ballast tanks one at a time, or press up or empty the slack tanks."
KG_TOO_HIGH = Advice("Her centre of gravity is too high, or too many tanks are slack.", LOWER_KG)

NEEDS_DOWNFLOODING = ("cross_curves", "flooding_angle")
"""The tables needed by a criterion that reads the GZ curve up to the downflooding angle."""
NEEDS_DECK_EDGE = ("cross_curves", "deck_edge_angle")

AS_ENTERED: frozenset[Change] = frozenset()
"""This and the next three are the sets of other states in which a criterion may also have to pass."""
IN_THIS_WATER: frozenset[Change] = frozenset({"no-ice"})
FOR_EVERY_CHECK: frozenset[Change] = IN_THIS_WATER | {"sea-water"}
FOR_STABILITY: frozenset[Change] = FOR_EVERY_CHECK | {"timber-soaked", "consumables-slack"}
SHOWN_ONLY_IF_DECISIVE: frozenset[Change] = frozenset({"sea-water", "consumables-slack"})
"""A check shows its value in these states only if they change its status."""


class Finding(NamedTuple):
    """The value that a criterion measured, with its limit."""

    actual: float | None
    """None fails. It means that there is no such value, as when she capsizes."""
    limit: float | None
    note: str = ""
    missing_data: Unknown | None = None
    """Missing data that could only make the value worse. A fail still fails, but a pass becomes not assessed."""
    lever: HeelingLever | None = None
    advice: Advice | None = None
    """Replaces the criterion's own advice."""
    where: str = ""
    """The place that the value is for, like "in No. 3 hold"."""

    def margin(self, bound: Bound) -> float:
        """How far inside the limit the value lies. Minus infinity if there is no value or no limit."""
        if self.actual is None or self.limit is None:
            return -math.inf
        return self.actual - self.limit if bound == "at least" else self.limit - self.actual

    def meets(self, bound: Bound) -> bool:
        return self.actual is not None and math.isfinite(self.actual) and self.margin(bound) >= -ROUNDING


class _Judged(NamedTuple):
    status: Status
    finding: Finding
    state: State | None
    """None for the condition as entered."""


Measure = Callable[[Figures], Finding]
Applies = Callable[[Figures], bool]


def _always(_: object) -> bool:
    return True


@dataclass(frozen=True, slots=True, eq=False)
class Criterion:
    """One requirement of a rule: what it measures, and when it applies. `judge` gives its `Check`."""

    id: str
    title: str
    rule: str
    unit: str
    bound: Bound
    advice: Advice
    stability: bool
    """Whether it counts towards the GM required, and is not assessed if her trim is far outside the tables."""
    needs: tuple[str, ...]
    """The tables and keys without which it cannot pass, apart from the hydrostatic one."""
    measure: Measure
    when: Applies = _always
    """Whether it applies to this condition."""
    given: Callable[[RuleData], bool] = _always
    """Whether this ship has such a limit at all."""
    changes: frozenset[Change] | None = None
    """The other states in which it must also pass. By default `FOR_STABILITY` or `FOR_EVERY_CHECK`."""
    only_with: Change | None = None
    """If set, it is checked only in the states that have this change."""
    worst_of_several: bool = False
    """Whether it reports the worst of several places, each with a limit of its own."""
    not_judged: str = ""
    """The parts of its rule that are not checked. The note of a pass lists them."""

    def judge(self, figures: Figures) -> Check:
        """The check in the worst of her states.

        Sea water and slack consumables are shown only where they change the status. Otherwise the value is that of the
        condition as entered, which is the one that her booklet prints.
        """
        changes = (FOR_STABILITY if self.stability else FOR_EVERY_CHECK) if self.changes is None else self.changes
        found = [] if self.only_with else [self._judge(figures, None)]
        for state in figures.states:
            if state.changes <= changes and self.only_with in (None, *state.changes):
                found.append(self._judge(state.figures, state))
        if len(found) == 1:
            return self._check(found[0])
        found.sort(key=self._severity)
        worst = found[0]
        shown = next(each for each in found if not (each.state and each.state.changes & SHOWN_ONLY_IF_DECISIVE))
        if worst is shown or worst.status != shown.status:
            return self._check(worst)
        return self._check(shown, self._check(worst))

    def _judge(self, figures: Figures, state: State | None) -> _Judged:
        if self.stability and figures.trim_out_of_range:
            return _Judged("not-assessed", Finding(None, None, figures.trim_out_of_range.reason), state)
        try:
            finding = self.measure(figures)
        except UnknownError as error:
            return _Judged("not-assessed", Finding(None, None, error.unknown.reason), state)
        if not finding.meets(self.bound):
            return _Judged("fail", finding, state)
        if missing_data := figures.missing_data or finding.missing_data:
            return _Judged("not-assessed", finding._replace(actual=None, note=missing_data.reason), state)
        return _Judged("pass", finding, state)

    def _severity(self, judged: _Judged) -> tuple[int, float]:
        return ("fail", "not-assessed", "pass").index(judged.status), judged.finding.margin(self.bound)

    def _check(self, judged: _Judged, in_worst_state: Check | None = None) -> Check:
        status, found, state = judged
        note, where = found.note, found.where
        if self.not_judged and status == "pass":
            note = f"{note} Not checked: {self.not_judged}.".strip()
        if state:
            words = state.words
            where, note = f"{where} {words}".strip(), f"{words[0].upper()}{words[1:]}. {note}".strip()
        return Check(
            id=self.id,
            title=self.title,
            rule=self.rule,
            status=status,
            actual=found.actual,
            limit=found.limit,
            unit=self.unit,
            note=note,
            bound=self.bound,
            advice=found.advice or self.advice,
            lever=found.lever,
            where=where,
            in_worst_state=in_worst_state,
        )


def criterion(
    check_id: str,
    title: str,
    rule: str,
    bound: Bound,
    unit: str,
    advice: Advice,
    *,
    stability: bool = True,
    needs: tuple[str, ...] = (),
    when: Applies = _always,
    given: Callable[[RuleData], bool] = _always,
    changes: frozenset[Change] | None = None,
    only_with: Change | None = None,
    worst_of_several: bool = False,
    not_judged: str = "",
) -> Callable[[Measure], Criterion]:
    """A decorator that makes a `Criterion` from a function that measures its value."""
    return lambda measure: Criterion(
        check_id,
        title,
        rule,
        unit,
        bound,
        advice,
        stability,
        needs,
        measure,
        when,
        given,
        changes=FOR_STABILITY | {only_with} if only_with else changes,
        only_with=only_with,
        worst_of_several=worst_of_several,
        not_judged=not_judged,
    )


class RuleSet(NamedTuple):
    """The criteria of one rule, and when they apply."""

    criteria: tuple[Criterion, ...]
    applies_unlisted: Applies = lambda _: False
    """Whether her data or her cargo makes it apply, even if `rules` in ship.toml does not list it."""
    may_be_listed: bool = True
    alternative_to: str = ""
    """The usual rule set that a ship may list this one instead of."""
    replaces: Callable[[Figures], str] = lambda _: ""
    """The name of the rule set that it replaces in this condition, if any."""
    warnings: Callable[[Figures], Iterable[str]] = lambda _: ()


def at_sea(figures: Figures) -> bool:
    return figures.condition.service == "sea"


def list_deg(figures: Figures) -> float | None:
    """Her heel to either side; None if she capsizes. With no TCG and a positive GM it needs no cross curves."""
    if figures.loading.total.tcg_m == 0 and need(figures.stability).gm_fluid_m > 0:
        return 0.0
    if figures.trim_out_of_range:
        raise UnknownError(figures.trim_out_of_range.reason)
    return need(figures.righting).gz.equilibrium_deg


def missing_data_in(figure: object) -> Unknown | None:
    """The figure itself if it is `Unknown`, or else None."""
    return figure if isinstance(figure, Unknown) else None


def downflooding_limit_deg(figures: Figures) -> float:
    """The downflooding angle, or infinity if it is unknown. The caller must then report missing data."""
    return math.inf if isinstance(figures.downflooding, Unknown) else figures.downflooding.angle_deg


def downflooding_note(figures: Figures, limit_deg: float) -> str:
    """A note if the downflooding angle is below `limit_deg`; otherwise empty."""
    opening = figures.downflooding
    if isinstance(opening, Unknown) or opening.angle_deg >= limit_deg:
        return ""
    return f"The curve ends at the downflooding angle, {opening.angle_deg:.1f}° ({opening.name or 'first opening'})."
