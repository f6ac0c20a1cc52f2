"""Comparing a test condition's known results with those that the program calculates now."""

from collections.abc import Iterator
from typing import NamedTuple

from loadmaster.model.condition import KnownResults
from loadmaster.model.result import IntactResult

STRENGTH_TOLERANCE = 0.05
"""The tolerance on shear and bending, as a fraction of the permissible value at the read-out point (IACS Rec. 48)."""


class Tolerance(NamedTuple):
    """An entry of IACS UR L5 table 1: a percentage of the known value, an amount, or a pair of the two."""

    percent: float | None
    amount: float | None

    def allowed(self, known: float, strict: bool) -> float:
        """The deviation allowed, in the value's unit.

        Of a pair, IACS allows the greater; MSC.1/Circ.1229 (`strict`), the smaller.
        """
        if self.percent is None or self.amount is None:
            return self.amount if self.amount is not None else abs(known) * (self.percent or 0.0) / 100
        share = abs(known) * self.percent / 100
        return min(share, self.amount) if strict and known else max(share, self.amount)


class Deviation(NamedTuple):
    """One known result beside its calculated value, with the difference allowed."""

    name: str
    unit: str
    """The unit of all three values. Forces are in kN and moments in kN·m."""
    known: float
    calculated: float | None
    allowed: float
    kind: str
    """What it is one of, such as "drafts"."""

    @property
    def within(self) -> bool:
        return self.calculated is not None and abs(self.calculated - self.known) <= self.allowed + 1e-9


class Verification(NamedTuple):
    """The comparison for one test condition: its values, and the checks that fail."""

    deviations: list[Deviation]
    should_fail: list[str] | None
    """The ids of the checks that must fail, where the condition lists them."""
    failed: list[str]
    not_assessed: list[str]

    @property
    def same_verdict(self) -> bool:
        if self.should_fail is None:
            return True
        return self.should_fail == self.failed and bool(self.failed or not self.not_assessed)

    @property
    def is_empty(self) -> bool:
        return not self.deviations and self.should_fail is None

    @property
    def agrees(self) -> bool:
        return self.same_verdict and all(deviation.within for deviation in self.deviations)


_HEIGHT = Tolerance(1, 0.05)
_LEVER = Tolerance(5, 0.05)
_PLACES = {"aft": "aft", "mid": "amidships", "fore": "forward"}
_DATUMS = {"": "", "_extreme": ", extreme", "_mark": ", at the mark"}
_FIGURES = {
    "displacement_t": ("Displacement", "t", Tolerance(2, None), "displacements"),
    "lcg_m": ("LCG from the AP", "m", Tolerance(1, 0.5), "LCGs"),
    "tcg_m": ("TCG to starboard", "m", Tolerance(None, 0.05), "TCGs"),
    "kg_m": ("KG, solid", "m", _HEIGHT, "KGs"),
    "kg_fluid_m": ("KG, fluid", "m", _HEIGHT, "KGs"),
    "km_m": ("KM", "m", _HEIGHT, "KMs"),
    "free_surface_correction_m": ("Free-surface correction", "m", Tolerance(2, 0.001), "free-surface corrections"),
    "gm_solid_m": ("GM, solid", "m", _HEIGHT, "GMs"),
    "gm_fluid_m": ("GM, fluid", "m", _HEIGHT, "GMs"),
    **{
        f"draft_{place}{datum}_m": (f"Draft {where}{how}", "m", _HEIGHT, "drafts")
        for datum, how in _DATUMS.items()
        for place, where in _PLACES.items()
    },
    "trim_by_stern_m": ("Trim by the stern", "m", _HEIGHT, "trims"),
    "heel_to_starboard_deg": ("Heel to starboard", "°", Tolerance(None, 1.0), "heels"),
}
LEVERS, CHECK_VALUES = "righting levers", "checks"
# The table has no row for most checks, so each takes that of the nearest quantity in its unit.
_CHECKS_BY_UNIT = {
    "m": _HEIGHT,
    "°": Tolerance(None, 1.0),
    "m·rad": Tolerance(5, 0.0012),
    "%": Tolerance(None, 100 * STRENGTH_TOLERANCE),
}


def verify(known: KnownResults, result: IntactResult, strict: bool = False) -> Verification:
    return Verification(
        deviations=list(_deviations(known, result, strict)),
        should_fail=None if known.failing is None else sorted(set(known.failing)),
        failed=sorted(check.id for check in result.checks if check.status == "fail"),
        not_assessed=sorted(check.id for check in result.checks if check.status == "not-assessed"),
    )


def _deviations(known: KnownResults, result: IntactResult, strict: bool) -> Iterator[Deviation]:
    for key, (name, unit, tolerance, kind) in _FIGURES.items():
        if (value := getattr(known, key)) is not None:
            yield Deviation(name, unit, value, _calculated(result, key), tolerance.allowed(value, strict), kind)
    levers_m = dict(result.gz)
    for angle, value in known.gz_m.items():
        yield Deviation(f"GZ at {angle}°", "m", value, levers_m.get(int(angle)), _LEVER.allowed(value, strict), LEVERS)
    for check_id, value in known.checks.items():
        if check := result.check(check_id):
            allowed = _CHECKS_BY_UNIT.get(check.unit, Tolerance(5, None)).allowed(value, strict)
            kind = LEVERS if check.unit == "m·rad" or check_id.startswith("gz") else CHECK_VALUES
            yield Deviation(check.title, check.unit, value, check.actual, allowed, kind)
        else:
            yield Deviation(check_id, "", value, None, 0.0, CHECK_VALUES)
    points = {point.frame: point for point in result.strength}
    for name, unit, load, given, kind in (
        ("Shear", "kN", "shear{}_kn", known.load_kn("shear"), "shear forces"),
        ("Bending", "kN·m", "bending{}_knm", known.load_kn("bending"), "bending moments"),
    ):
        for frame, value in given.items():
            calculated, limit = (getattr(points.get(frame), load.format(each), None) for each in ("", "_limit"))
            yield Deviation(
                f"{name} at frame {frame}", unit, value, calculated, STRENGTH_TOLERANCE * abs(limit or 0), kind
            )


def _calculated(result: IntactResult, key: str) -> float | None:
    if key == "kg_fluid_m":
        return result.figures.loading.kg_fluid_m
    value: float | None = getattr(result, key.replace("_extreme", ""))
    keel_m = result.figures.ship.particulars.keel_thickness_m
    return value + keel_m if value is not None and "_extreme" in key else value
