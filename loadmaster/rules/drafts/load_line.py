"""The Load Line Convention: the mark for the zone may not be under water."""

from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice
from loadmaster.model.unknown import Unknown, need
from loadmaster.rules.criterion import IN_THIS_WATER, Finding, RuleSet, criterion

OVERLOADED = Advice(
    "She is overloaded: her load line mark would be under water.",
    "Discharge cargo or ballast. Check that the load line zone and the water density are correct.",
)


@criterion(
    "load-line",
    "Draft amidships",
    "Load Line Convention art. 12",
    "at most",
    "m",
    OVERLOADED,
    stability=False,
    changes=IN_THIS_WATER,
    needs=("load_line",),
    not_judged="sag and list, later zones of the voyage, water that timber absorbs later, and bow height",
)
def load_line(figures: Figures) -> Finding:
    """The draft amidships against the mark, to the nearest millimetre."""
    marks = need(figures.marks)
    limit_m = round(marks.greatest_draft_m, 3)
    if isinstance(figures.position, Unknown) and marks.surely_overloaded:
        return Finding(
            None,
            limit_m,
            "She is deeper than her load line mark, and deeper than the last row of her hydrostatic table.",
        )
    note = f"{marks.zone.replace('-', ' ').capitalize()} mark {marks.mark_m:.3f} m"
    if allowance_mm := round(1000 * marks.dock_water_allowance_m):
        note += f", {'plus' if allowance_mm > 0 else 'minus'} {abs(allowance_mm)} mm for the water density"
    return Finding(round(need(figures.position).draft_mid_m, 3), limit_m, note + ".", where="moulded")


RULES = RuleSet((load_line,))
