"""loadmaster cargo"""

from typing import get_args

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import evaluate_file_intact
from loadmaster.cli.options import number_option
from loadmaster.evaluation import evaluate
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.model.condition import Zone
from loadmaster.model.validation import validate
from loadmaster.planning.advice.cargo import CargoRequest, advise, ballast_aboard, in_port
from loadmaster.planning.time_limit import DEFAULT_SECONDS, TimeLimit
from loadmaster.report.advice.ballast_and_cargo import advice_data, cargo_report


@click.command("cargo")
@click.argument("ship_name", metavar="SHIP")
@click.argument("condition", metavar="CONDITION")
@click.option("--holds", "spaces", multiple=True, metavar="ID,...", help="Holds or cargo tanks. Default: all.")
@number_option("--stowage-factor", "stowage_factor_m3_t", "M3/T", "Default: that of the cargo already in each hold.")
@number_option("--cargo-density", "density_t_m3", "T/M3", "The density of a liquid cargo.")
@click.option("--grain/--not-grain", default=None, help="Default: grain, if there is grain aboard.")
@number_option("--tonnes", "mass_t", "T", "The amount to load. Default: the most that she can load.")
@click.option("--restow", is_flag=True, help="Empty those spaces first.")
@click.option("--pump-out", is_flag=True, help="Pump out all her ballast first.")
@number_option("--trim-by-stern", "trim_by_stern_m", "M", "The trim wanted; negative by the head.")
@number_option("--least-gm", "least_gm_m", "M", "The least fluid GM wanted.")
@number_option("--most-bending", "most_bending_percent", "PERCENT", "The most bending allowed, in % of the limit.")
@click.option("--zone", type=click.Choice(get_args(Zone)), metavar="ZONE", help="The load line, such as winter.")
@number_option("--water-density", "water_density_t_m3", "T/M3", "The density of the water in the port.")
@number_option("--max-draft", "max_draft_m", "M", "The maximum draft in the port.")
@number_option("--seconds", "seconds", "S", f"The time limit for the search. Default: {DEFAULT_SECONDS:g}.")
@options.outputs("the loaded condition")
def command(
    ship_name: str,
    condition: str,
    spaces: tuple[str, ...],
    zone: Zone | None,
    water_density_t_m3: float | None,
    max_draft_m: float | None,
    seconds: float | None,
    pump_out: bool,
    files: tuple[str, ...],
    as_json: bool,
    **asked: object,
) -> None:
    """Find the most cargo that she can add to a condition, and how to distribute it.

    It exits 1 if no stow passes, or if she cannot take all of --tonnes.
    """
    ship, paths = load_ship(ship_name), options.output_paths(files, allow_condition=True)
    entered = evaluate_file_intact(ship, find_condition(ship.folder, condition)).figures.condition
    target = {key: asked.pop(key) for key in ("trim_by_stern_m", "least_gm_m", "most_bending_percent")}
    with options.errors_by_option():
        before = evaluate(ship, in_port(entered, zone, water_density_t_m3, max_draft_m))
        asked |= {"spaces": options.split_ids(spaces), "pump_out": ballast_aboard(before) if pump_out else ()}
        request = validate(CargoRequest, {**asked, "target": target})
        advice = advise(before, request, TimeLimit(DEFAULT_SECONDS if seconds is None else seconds))
    advised = advice.after.figures.condition if advice.after else None
    options.finish(cargo_report(advice), advice_data(advice) if as_json else None, paths, advised)
