"""The basis of a report: the program, the data, the time and the assumptions."""

from datetime import datetime

from loadmaster.model.about import PROGRAM
from loadmaster.model.damage import Damage
from loadmaster.model.result import Result
from loadmaster.model.signing import condition_checksum
from loadmaster.model.unknown import known
from loadmaster.report import methods, words
from loadmaster.report.section import Section


def identity(result: Result, time: datetime) -> Section:
    """The table that identifies a loading report. condition.typ and readers of the CSV look up its rows by label."""
    ship, condition = result.figures.ship, result.figures.condition
    rows = [
        ("Ship", ship.name),
        ("Condition", condition.name),
        ("Service, zone and water", words.setting(condition)),
        ("Calculated", words.timestamp(time)),
        ("Program", PROGRAM),
        ("Ship data checksum", ship.sha256[:16]),
        ("Ship data", ("✗ " if result.seal == "changed" else "") + ship.seal.words),
        ("Condition checksum", condition_checksum(condition)[:16]),
    ]
    return Section("Loading report", "ll", (), rows)


def assumptions(result: Result) -> Section:
    ship = result.figures.ship
    trims_m, curves = ship.hydrostatics.trims_m, known(ship.cross_curves)
    by_hand = f"By MCT about the LCF, from a table for {words.trim(trims_m[0])}."
    between = f"From tables for {words.trim(trims_m[0])} to {words.trim(trims_m[-1])}."
    soundings = "Soundings are as on an even keel."
    if corrected := sum(tank.is_corrected for tank in ship.tanks.values()):
        soundings = f"{corrected} of {len(ship.tanks)} tanks have trim or heel tables, and are corrected by them."
    damage = "Damage stability is covered only as far as a limit curve covers it."
    if isinstance(result.figures.damage, Damage):
        damage = "Damage cases are calculated from the geometry by lost buoyancy, at the final stage of flooding."
    rows = [
        ("Rule sets", f"{', '.join(ship.rules)}. {damage}"),
        ("Methods", methods.in_words(ship)),
        ("Trim", by_hand if len(trims_m) == 1 else between),
        ("Drafts", "For the ship upright and straight, in still water."),
        ("Tanks", f"{soundings} GM is corrected by the upright inertia."),
        ("Holds", "Cargo is stowed level, at the stowage factor entered."),
        ("Axes", f"x is {ship.axes.x_words}; y is {ship.axes.y_words}; heights are above the baseline."),
    ]
    if curves:
        rows.append(
            ("GZ", f"A spline through cross curves that reach {curves.angles_deg[-1]:g}°. Areas start at her heel.")
        )
    if result.check("wind-heel") and (windage := known(result.figures.windage)):
        cargo = (
            f"{windage.cargo_area_m2:.0f} m² of it is deck cargo."
            if windage.cargo_area_m2
            else "None of it is deck cargo."
        )
        rows.append(("Windage", f"{windage.area_m2:.0f} m². {cargo}"))
    if soaked := result.figures.state("timber-soaked"):
        water_t = soaked.figures.loading.total.mass_t - result.displacement_t
        rows.append(("Timber", f"It absorbs {water_t:.0f} t more water by arrival. It gives no buoyancy."))
    if states := words.other_states(result):
        rows.append(("Other states", states))
    if result.strength:
        rows.append(("Strength", "Still water. Shear is positive when the net load aft is downward."))
    return Section("Assumptions", "ll", (), rows)
