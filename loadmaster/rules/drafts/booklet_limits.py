"""The booklet's limits on draft, trim, list, cargo and ballast. Each is checked if `[limits]` gives it."""

from collections.abc import Callable

from loadmaster.engine.loading.cargo import ballast_t, cargo_t
from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice, Bound
from loadmaster.model.unknown import UnknownError, need
from loadmaster.rules.criterion import Criterion, Finding, RuleSet, at_sea, criterion, list_deg

BOW_TOO_LIGHT = Advice("The draft forward is too small. Her bow could slam in waves.", "Take in ballast forward.")
PROPELLER_EMERGED = Advice("Her propeller is not deep enough in the water.", "Take in ballast aft.")
BY_STERN = Advice("She trims too far by the stern.", "Move weight forward.")
BY_HEAD = Advice("She trims too far by the head.", "Move weight aft.")
TOO_MUCH_LIST = Advice(
    "She lists too far.", "If her GM is positive, move weight to the high side. If it is negative, lower her KG first."
)
TOO_MUCH_CARGO = Advice(
    "She has more cargo than her booklet allows.",
    "Discharge cargo. Each weight counts as cargo unless “Counts as” in its Details is changed.",
)
TOO_LITTLE_BALLAST = Advice(
    "She has less ballast than her booklet requires.", "Take in ballast. If necessary, discharge cargo."
)


def propeller_immersion_percent(figures: Figures) -> float:
    """The depth of water above the propeller's lowest tip, as a percentage of its diameter."""
    if (propeller := figures.ship.propeller) is None:
        raise UnknownError("ship.toml has no [propeller].")
    return 100 * (need(figures.position).draft_at(propeller.x_m) - propeller.z_m) / propeller.diameter_m + 50


ALONG = "between the perpendiculars"


def _limit(
    check_id: str,
    title: str,
    key: str,
    unit: str,
    advice: Advice,
    figure: Callable[[Figures], float | None],
    sea_only: bool = False,
    where: str = "",
) -> Criterion:
    bound: Bound = "at least" if key.startswith("min") else "at most"

    @criterion(
        check_id,
        title,
        "Stability booklet",
        bound,
        unit,
        advice,
        stability=False,
        when=lambda figures: at_sea(figures) or not sea_only,
        given=lambda data: getattr(data.limits, key) is not None,
    )
    def measure(figures: Figures) -> Finding:
        value = figure(figures)
        return Finding(value, getattr(figures.ship.data.limits, key), "She capsizes." * (value is None), where=where)

    return measure


def _fore_m(figures: Figures) -> float:
    return need(figures.position).drafts_m.fore


def _by_stern_m(figures: Figures) -> float:
    return need(figures.position).trim_by_stern_m


def _cargo_t(figures: Figures) -> float:
    return cargo_t(figures.loading)


def _ballast_t(figures: Figures) -> float:
    return ballast_t(figures.loading)


RULES = RuleSet(
    (
        _limit(
            "draft-fore",
            "Draft forward",
            "min_draft_fore_m",
            "m",
            BOW_TOO_LIGHT,
            _fore_m,
            sea_only=True,
            where="moulded",
        ),
        _limit(
            "propeller",
            "Propeller immersion",
            "min_propeller_immersion_percent",
            "%",
            PROPELLER_EMERGED,
            propeller_immersion_percent,
            sea_only=True,
        ),
        _limit(
            "trim-stern",
            "Trim by the stern",
            "max_trim_by_stern_m",
            "m",
            BY_STERN,
            lambda f: max(_by_stern_m(f), 0.0),
            where=ALONG,
        ),
        _limit(
            "trim-head",
            "Trim by the head",
            "max_trim_by_head_m",
            "m",
            BY_HEAD,
            lambda f: max(-_by_stern_m(f), 0.0),
            where=ALONG,
        ),
        _limit("list", "List", "max_list_deg", "°", TOO_MUCH_LIST, list_deg, sea_only=True),
        _limit("cargo-total", "Total cargo", "max_cargo_t", "t", TOO_MUCH_CARGO, _cargo_t),
        _limit("ballast-least", "Ballast", "min_ballast_t", "t", TOO_LITTLE_BALLAST, _ballast_t, sea_only=True),
    ),
    applies_unlisted=lambda _: True,
    may_be_listed=False,
)
