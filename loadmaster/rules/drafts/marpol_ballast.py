"""An oil tanker's draft and trim in ballast: MARPOL Annex I, regulation 18.2."""

from loadmaster.engine.loading.cargo import cargo_t
from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice
from loadmaster.model.unknown import UnknownError, need
from loadmaster.rules.criterion import Finding, RuleSet, at_sea, criterion
from loadmaster.rules.drafts.booklet_limits import BY_STERN, PROPELLER_EMERGED

IN_BALLAST = 0.10
"""She counts as in ballast with no more than this share of her displacement in cargo and slops."""
LIGHT = Advice("Her draft is too small for a ballast voyage.", "Take in more ballast.")


def _in_ballast(figures: Figures) -> bool:
    return at_sea(figures) and cargo_t(figures.loading) <= IN_BALLAST * figures.loading.total.mass_t


@criterion(
    "marpol-draft",
    "Ballast draft amidships",
    "MARPOL I/18.2.1",
    "at least",
    "m",
    LIGHT,
    stability=False,
    when=_in_ballast,
    not_judged="whether she also has this draft with segregated ballast only, and no fuel or stores",
)
def marpol_draft(figures: Figures) -> Finding:
    return Finding(
        need(figures.position).draft_mid_m, 2.0 + 0.02 * figures.ship.particulars.rule_length_m, where="moulded"
    )


@criterion(
    "marpol-trim",
    "Ballast trim by the stern",
    "MARPOL I/18.2.2",
    "at most",
    "m",
    BY_STERN,
    stability=False,
    when=_in_ballast,
)
def marpol_trim(figures: Figures) -> Finding:
    return Finding(max(need(figures.position).trim_by_stern_m, 0.0), 0.015 * figures.ship.particulars.rule_length_m)


@criterion(
    "marpol-propeller",
    "Ballast draft at propeller",
    "MARPOL I/18.2.3",
    "at least",
    "m",
    PROPELLER_EMERGED,
    stability=False,
    needs=("propeller",),
    when=_in_ballast,
)
def marpol_propeller(figures: Figures) -> Finding:
    if (propeller := figures.ship.propeller) is None:
        raise UnknownError("ship.toml has no [propeller].")
    return Finding(
        need(figures.position).draft_at(propeller.x_m),
        propeller.z_m + propeller.diameter_m / 2,
        "The limit is the draft that fully immerses the propeller.",
        where="moulded",
    )


RULES = RuleSet((marpol_draft, marpol_trim, marpol_propeller))
