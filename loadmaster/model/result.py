"""The result of `evaluate`. Its names are those of the JSON result, and what is unknown is None."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from loadmaster.model.container_stow import ContainerTotals
from loadmaster.model.figures import Figures
from loadmaster.model.levers import HeelingLever
from loadmaster.model.ship import SealState

Status = Literal["pass", "fail", "not-assessed"]
Verdict = Literal["pass", "fail", "incomplete"]
SignatureState = Literal["unsigned", "signed", "cancelled"]
Bound = Literal["at least", "at most"]


def verdict_of(checks: "Iterable[Check]") -> Verdict:
    """Fail if any check fails, pass if all pass, and otherwise incomplete."""
    statuses = {check.status for check in checks}
    return "fail" if "fail" in statuses else "pass" if statuses == {"pass"} else "incomplete"


def titles(checks: "Iterable[Check]") -> tuple[str, ...]:
    return tuple(check.title for check in checks)


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=("pass", "incomplete", "fail").index)


class Advice(NamedTuple):
    """The explanation shown with a check that fails."""

    problem: str
    remedy: str
    """What usually helps."""


@dataclass(frozen=True, slots=True)
class Check:
    """The result of one criterion: its status, its value and its limit."""

    id: str
    title: str
    rule: str
    """The document and paragraph."""
    status: Status
    actual: float | None
    limit: float | None
    unit: str
    note: str
    bound: Bound
    advice: Advice = field(repr=False)
    lever: HeelingLever | None = field(default=None, repr=False)
    """The heeling lever that it compares with GZ."""
    where: str = field(default="", repr=False)
    """The place or the state that the value is for, like "in No. 3 hold" or "with the timber soaked"."""
    in_worst_state: "Check | None" = field(default=None, repr=False)
    """The same check in a state that leaves less margin, though with the same status."""

    @property
    def at_worst(self) -> "Check":
        """This check in the state that leaves the least margin."""
        return self.in_worst_state or self

    @property
    def margin(self) -> float | None:
        """How far inside the limit the value lies, in its own unit; negative outside."""
        if self.actual is None or self.limit is None:
            return None
        return self.actual - self.limit if self.bound == "at least" else self.limit - self.actual

    @property
    def relative_margin(self) -> float:
        """The margin in her worst state as a share, so that checks in different units can be compared."""
        worst = self.at_worst
        return -1.0 if worst.margin is None else worst.margin / max(abs(worst.limit or 0), abs(worst.actual or 0), 1e-9)


class GzPoint(NamedTuple):
    heel_deg: int
    gz_m: float


class _ReadOut(NamedTuple):
    frame: str
    x_m: float
    shear_kn: float
    shear_limit_kn: float
    bending_knm: float
    bending_limit_knm: float
    shear_corrected_kn: float | None = None


class StrengthPoint(_ReadOut):
    """A read-out point. Each limit has the sign of its load.

    Torsion is no part of the tuple, whose length was released. It is calculated when it is first read.
    """

    torsion_at_knm: Callable[[float], float] | None = None
    torsion_limit_knm: float | None = None

    @property
    def torsion_knm(self) -> float | None:
        return self.torsion_at_knm(self.x_m) if self.torsion_at_knm else None


@dataclass(frozen=True, slots=True)
class IntactResult:
    """Her figures and her checks without the damage cases, as a search needs them. It has no verdict to show."""

    displacement_t: float
    deadweight_t: float
    lcg_m: float
    tcg_m: float
    kg_m: float
    km_m: float | None
    free_surface_correction_m: float
    gm_solid_m: float | None
    gm_fluid_m: float | None
    draft_aft_m: float | None
    draft_mid_m: float | None
    draft_fore_m: float | None
    draft_aft_mark_m: float | None
    draft_mid_mark_m: float | None
    draft_fore_mark_m: float | None
    trim_by_stern_m: float | None
    heel_to_starboard_deg: float | None
    loll: bool | None
    roll_period_s: float | None
    flooding_angle_deg: float | None
    flooding_opening: str | None
    tonnes_to_marks_t: float | None
    estimated_t: float
    unexplained_t: float | None
    signature: SignatureState
    seal: SealState
    containers: ContainerTotals
    warnings: tuple[str, ...]
    gz: tuple[GzPoint, ...] = field(repr=False)
    strength: tuple[StrengthPoint, ...] = field(repr=False)
    checks: tuple[Check, ...] = field(repr=False)
    figures: Figures = field(repr=False, compare=False)
    """The engine's figures, for the program's own reports. Not part of the public API."""

    def check(self, check_id: str) -> Check | None:
        """The check with this id, or None if it does not apply to this ship and cargo."""
        return next((check for check in self.checks if check.id == check_id), None)

    @property
    def fails(self) -> bool:
        """Whether any check fails. Damage cases can only add to those that do."""
        return any(check.status == "fail" for check in self.checks)


@dataclass(frozen=True, slots=True)
class Result(IntactResult):
    """Her figures, every check and the verdict. A damage case not yet calculated counts as not assessed."""

    verdict: Verdict
