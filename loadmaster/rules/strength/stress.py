"""Still-water bending stress at the deck and the keel, σ = M / Z, where she gives her section moduli."""

import numpy as np

from loadmaster.model.figures import Figures, Girder
from loadmaster.model.unknown import UnknownError, need
from loadmaster.rules.criterion import Criterion, Finding, RuleSet, criterion
from loadmaster.rules.strength.shear_and_bending import HOGGING, SAGGING, missing_buoyancy, missing_space_ends

NEEDS = ("bonjean", "lightship", "sections")


def _stress(place: str) -> Criterion:
    @criterion(
        f"{place}-stress",
        f"Stress at the {place}",
        "Loading manual",
        "at most",
        "N/mm²",
        HOGGING,
        stability=False,
        needs=NEEDS,
        worst_of_several=True,
        not_judged="waves and buckling",
    )
    def measure(figures: Figures) -> Finding:
        """The worst from her first section to her last, with the modulus and the limit linear between them."""
        sections, girder = sorted(figures.ship.data.sections, key=lambda each: each.x_m), need(figures.girder)
        if not sections:
            raise UnknownError("ship.toml has no [[sections]].")
        at_m, harbour = [each.x_m for each in sections], figures.condition.service == "harbour"
        span = (girder.x_m >= at_m[0]) & (girder.x_m <= at_m[-1])
        x_m, moments_knm = girder.x_m[span], girder.bending_knm[span]
        moduli_m3 = np.interp(x_m, at_m, [getattr(each, f"{place}_modulus_m3") for each in sections])
        allowed = [(harbour and each.harbour_max_stress_n_mm2) or each.max_stress_n_mm2 for each in sections]
        stresses, limits = np.abs(moments_knm) / moduli_m3 / 1000, np.interp(x_m, at_m, allowed)
        worst = int((stresses / limits).argmax())
        hogs = moments_knm[worst] >= 0
        note = (
            f"In {'tension' if hogs == (place == 'deck') else 'compression'} at "
            f"{figures.ship.place(float(x_m[worst]))}."
        )

        def change(other: Girder) -> float:
            return float((np.abs(other.bending_knm[span] - moments_knm) / moduli_m3 / 10 / limits).max())

        return Finding(
            float(stresses[worst]),
            float(limits[worst]),
            note,
            missing_space_ends(figures) or missing_buoyancy(figures, 100 * stresses[worst] / limits[worst], change),
            advice=HOGGING if hogs else SAGGING,
            where=f"at {figures.ship.place(float(x_m[worst]))}",
        )

    return measure


RULES = RuleSet((_stress("deck"), _stress("keel")), applies_unlisted=lambda figures: bool(figures.ship.data.sections))
