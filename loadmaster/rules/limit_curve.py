"""The booklet's own curve of least GM or greatest KG, which is how it covers damage stability."""

from loadmaster.engine.floating import read_at, too_far_trimmed
from loadmaster.model.figures import Figures, Position
from loadmaster.model.ship import LimitCurve
from loadmaster.model.unknown import UnknownError, need
from loadmaster.rules.criterion import Finding, criterion


@criterion("limit-curve", "Fluid GM on the limit curve", "Stability booklet; IACS UR L5 4.1.2", "at least", "m")
def limit_curve(figures: Figures) -> Finding:
    """Judged as GM whichever way the booklet prints it, so that every ship's check reads alike."""
    curve, stability = need(figures.ship.limit_curve), need(figures.stability)
    limit_m = booklet_limit_m(curve, need(figures.position))
    if curve.measure == "min_gm_m":
        return Finding(stability.gm_fluid_m, limit_m, least_gm_m=limit_m)
    note = f"Fluid KG is {figures.loading.kg_fluid_m:.3f} m, and the booklet allows {limit_m:.3f} m."
    return Finding(stability.gm_fluid_m, stability.km_m - limit_m, note, least_gm_m=stability.km_m - limit_m)


CRITERIA = (limit_curve,)


def booklet_limit_m(curve: LimitCurve, position: Position) -> float:
    """Beyond the curve's trims the limit is extended only where that makes it stricter: no more was approved."""
    table = curve.table
    if len(table.pages) > 1 and (doubt := too_far_trimmed(table, position)):
        raise UnknownError(doubt.reason)
    trims_m = position.trim_by_stern_m, table.nearest_trim_m(position.trim_by_stern_m)
    limits_m = [float(need(read_at(table, position, trim_m))[0]) for trim_m in trims_m]
    return max(limits_m) if curve.measure == "min_gm_m" else min(limits_m)
