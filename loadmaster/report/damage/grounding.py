"""Grounding and dry-docking, as a report and as JSON."""

from collections.abc import Iterator

from loadmaster.engine.damage.grounding import Resting
from loadmaster.model.unknown import Unknown, known
from loadmaster.planning.grounding import Grounding
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity

BEST_SPACES = 5
HEADER = ("", "Fall m", "Upthrust t", "Aft m", "Fore m", "GM m", "GM by KG m")
CSV_HEADER = ("", "Fall m", "Upthrust t", "Aft m", "Fore m", "GM m", "By KG m")
NOTE = (
    "Drafts are moulded. P is the upthrust. “GM” lowers M by P × KM / Δ; use it with Δ. “GM by KG” raises G by"
    " P × KG / (Δ − P); use it with Δ − P. Both include free surface, and give the same righting moment."
)
LIMITS = (
    "This assumes that she is upright, undamaged and resting on her keel."
    " The loads on the bottom and the hull girder are not checked."
)


def grounding_report(found: Grounding) -> Report:
    aground, figures = found.aground, found.aground.figures
    instants = [("First contact", aground.resting(0.0)), ("Whole keel lands", aground.landing)]
    instants += [("After the fall", known(found.fallen)), ("GM is zero", known(found.unstable))]
    rows = [_row(name, state) for name, state in sorted(instants, key=lambda m: m[1].fall_m if m[1] else 0) if state]
    ways = [(way, quantity(amount, unit, 0)) for way, amount, unit in _ways_to_refloat(found)]
    note = (
        "Any one of these is just enough at that height of tide. Check it as a condition first, because it changes "
        "GM, list and bending."
    )
    return Report(
        "Dry-docking" if aground.landing else "Grounding",
        figures.ship,
        f"{figures.condition.name}: touching at {figures.ship.place(aground.x_m)}",
        found.verdict,
        " ".join(_headline(found)),
        [
            Section("As the water falls", "lrrrrrr", HEADER, rows, NOTE, csv_header=CSV_HEADER),
            Section("To refloat", "lr", (), ways, note, csv_title="To refloat her"),
        ],
        [figures.missing_data.reason, LIMITS] if figures.missing_data else [LIMITS],
    )


def grounding_data(found: Grounding) -> dict[str, object]:
    def data(state: Resting | None) -> dict[str, float] | None:
        return state and {
            "fall_m": state.fall_m,
            "upthrust_t": state.upthrust_t,
            "draft_aft_m": state.position.drafts_m.aft,
            "draft_fore_m": state.position.drafts_m.fore,
            "gm_fluid_m": state.gm_m,
            "gm_by_kg_m": state.gm_by_kg_m,
        }

    return {
        "condition": found.aground.figures.condition.name,
        "at_fall": data(known(found.fallen)),
        "keel_lands": data(found.aground.landing),
        "gm_gone": data(known(found.unstable)),
        "refloat": [{"way": way, "amount": amount, "unit": unit} for way, amount, unit in _ways_to_refloat(found)],
    }


def _headline(found: Grounding) -> Iterator[str]:
    if state := found.aground.landing:
        yield f"At the critical instant the upthrust is {state.upthrust_t:.0f} t and GM is {number(state.gm_m, 3)} m."
    if isinstance(found.fallen, Unknown):
        yield f"A fall of {found.fall_m:g} m is beyond her tables. {found.fallen.reason}"
    elif state := found.fallen:
        yield (
            f"After a fall of {state.fall_m:.2f} m the upthrust is {state.upthrust_t:.0f} t"
            f" and GM is {number(state.gm_m, 3)} m."
        )
    if state := known(found.unstable):
        yield (
            f"Her GM is zero after a fall of {state.fall_m:.2f} m."
            if state.fall_m
            else "She has no positive GM even afloat."
        )
        if found.aground.landing and found.verdict != "fail":
            yield "Shores or bilge blocks must hold her before then."
    else:
        yield f"Her tables end at a fall of {found.aground.furthest().fall_m:.2f} m, where GM is still positive."


def _row(name: str, state: Resting) -> tuple[str, ...]:
    drafts_m = number(state.position.drafts_m.aft, 2), number(state.position.drafts_m.fore, 2)
    return (
        name,
        number(state.fall_m, 2),
        number(state.upthrust_t, 1),
        *drafts_m,
        number(state.gm_m, 3),
        number(state.gm_by_kg_m, 3),
    )


def _ways_to_refloat(found: Grounding) -> Iterator[tuple[str, float, str]]:
    """Each action that would refloat the ship: its description, amount and unit."""
    aground, fall_m = found.aground, found.fall_m
    if not fall_m or aground.landing:
        return
    afloat, loading, kg_m = aground.afloat, aground.figures.loading, aground.total.vcg_m
    places = ("over the point of contact", aground.x_m), ("without changing her trim", afloat.hydrostatics.lcf_m)
    for place, x_m in places:
        if mass_t := known(aground.discharge_t(x_m, kg_m, fall_m)):
            yield f"Discharge {place}", mass_t, "t"
    if moment_tm := known(aground.shift_tm(fall_m)):
        way = "forward" if aground.x_m < afloat.hydrostatics.lcf_m else "aft"
        yield f"Shift {way}: mass × distance", moment_tm, "t·m"
        yield f"Shift {way} by half her length, {afloat.lpp_m / 2:.0f} m", 2 * moment_tm / afloat.lpp_m, "t"
    items = [state.item for states in (loading.tanks, loading.holds) for state in states if state.item.mass_t > 0]
    needs = ((known(aground.discharge_t(item.lcg_m, item.vcg_m, fall_m)), item) for item in items)
    enough = sorted((mass_t, item.name) for mass_t, item in needs if mass_t and mass_t <= item.mass_t)
    yield from ((f"Discharge from {name}", mass_t, "t") for mass_t, name in enough[:BEST_SPACES])
