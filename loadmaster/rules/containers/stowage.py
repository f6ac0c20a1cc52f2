"""The checks on a stow of containers, and its warnings."""

from collections.abc import Iterator, Sequence

from loadmaster.engine.containers.bays import HEAVIER_T
from loadmaster.model.cargo import same_name
from loadmaster.model.container_stow import StackLoad, Stow
from loadmaster.model.errors import some
from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice
from loadmaster.model.tables import ROUNDING
from loadmaster.model.unknown import Unknown, UnknownError
from loadmaster.rules.containers.segregation import conflicts
from loadmaster.rules.criterion import AS_ENTERED, Finding, RuleSet, criterion

RULE = "Her slot plan; Cargo Securing Manual"
NOT_JUDGED = "Lashing forces and the full IMDG Code are not judged"
NO_SLOTS = "The ship has no slots.csv. Import her slot plan."
MOST_NAMED = 8

BADLY_STOWED = Advice(
    "Some containers cannot stand where they are.", "Move them, or correct their cells, on the Bays page."
)
HEAVY_STACK = Advice(
    "A stack is too heavy for what it stands on.", "Change a heavy box for a light one from another stack."
)


def _stow(figures: Figures) -> Stow:
    if figures.ship.slots is None or figures.loading.stow is None:
        raise UnknownError(NO_SLOTS)
    return figures.loading.stow


@criterion(
    "stowage",
    "Stowage of containers",
    RULE,
    "at most",
    "faults",
    BADLY_STOWED,
    stability=False,
    needs=("slots",),
    changes=AS_ENTERED,
    worst_of_several=True,
    not_judged="heights for which the slot plan has no limit, overhangs fore and aft, and other cargo in a cell",
)
def stowage(figures: Figures) -> Finding:
    faults = _stow(figures).faults
    said = [f"{cell} {problem}" for cell, problem in faults[:MOST_NAMED]]
    more = f" And {len(faults) - MOST_NAMED} more." * (len(faults) > MOST_NAMED)
    return Finding(len(faults), 0, "".join(f"{each}. " for each in said).strip() + more, where="".join(said[:1]))


@criterion(
    "stack-weight",
    "Stack weight",
    RULE,
    "at most",
    "t",
    HEAVY_STACK,
    stability=False,
    needs=("slots",),
    changes=AS_ENTERED,
    worst_of_several=True,
    not_judged="lashing forces, and the strength of the boxes themselves",
)
def stack_weight(figures: Figures) -> Finding:
    loads = _stow(figures).loads
    unlimited = [load.cell for load in loads if load.limit_t is None]
    missing_data = Unknown(f"slots.csv has no max_t for the stack of {some(unlimited)}.") if unlimited else None
    if len(unlimited) == len(loads):
        raise UnknownError(missing_data.reason if missing_data else "No box is in a cell of this ship.")
    worst = max(loads, key=lambda load: load.share)
    others = [*dict.fromkeys(load.cell for load in loads if is_overloaded(load) and load.cell != worst.cell)]
    note = f"{stack_words(worst).capitalize()}, up to {worst.cell}, on its limit for {worst.length_ft} ft."
    note += f" Also too heavy: the stacks of {some(others, MOST_NAMED)}." * bool(others)
    return Finding(worst.mass_t, worst.limit_t, note, missing_data, where=f"in {stack_words(worst)}")


def is_overloaded(load: StackLoad) -> bool:
    return load.limit_t is not None and load.mass_t > load.limit_t + ROUNDING


def stack_words(load: StackLoad) -> str:
    return f"bay {int(load.cell[:3]):02}, row {load.row:02}, {load.level}"


def overstows(stow: Stow, ports: Sequence[str]) -> list[tuple[str, str, str]]:
    """Boxes that lie over one for an earlier port: a cell, its port and the earlier port. One for each bay and pair."""

    def call(port: str) -> int:
        return next((at for at, each in enumerate(ports) if same_name(each, port)), len(ports))

    pairs = ((cell, *pair) for bay in stow.bays.values() for pair, cell in bay.port_pairs.items())
    return sorted((cell, upper, lower) for cell, upper, lower in pairs if call(upper) > call(lower)) if ports else []


def warnings(figures: Figures) -> Iterator[str]:
    stow, voyage = figures.loading.stow, figures.condition.voyage
    if stow is None:
        return

    def cells(kind: str) -> list[str]:
        return [cell for bay in stow.bays.values() for cell in getattr(bay, kind)]

    if light := cells("as_light_as_empty"):
        yield f"Marked as full, but no heavier than an empty box: {some(light, 6)}. Ask for the true mass."
    if unverified := cells("unverified"):
        yield f"Full, with no verified gross mass (SOLAS VI/2): {some(unverified)}."
    if close := conflicts(stow.dangerous):
        yield f"Dangerous goods may be too close. {some([each.words for each in close], 3)}. Check the IMDG Code."
    if heavy := cells("heavy_over_light"):
        yield f"Over {HEAVIER_T:g} t heavier than the box below: {some(heavy)}."
    if late := overstows(stow, voyage.ports if voyage else ()):
        said = [f"{cell} ({upper or 'no port'} over {lower})" for cell, upper, lower in late]
        yield f"Overstowed, and must be shifted: {some(said)}."
    if stow.dangerous or any(box.dangerous for box in stow.unplaced) or any(w.level != "hold" for w in stow.weights):
        yield f"{NOT_JUDGED}."


RULES = RuleSet(
    (stowage, stack_weight),
    applies_unlisted=lambda figures: figures.loading.stow is not None,
    may_be_listed=False,
    warnings=warnings,
)
