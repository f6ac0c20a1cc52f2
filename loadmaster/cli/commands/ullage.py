"""loadmaster ullage"""

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import evaluate_file_intact
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.report.surveys.ullage import ullage_data, ullage_report


@click.command("ullage")
@click.argument("ship_name", metavar="SHIP")
@click.argument("condition", metavar="CONDITION")
@options.outputs()
def command(ship_name: str, condition: str, files: tuple[str, ...], as_json: bool) -> None:
    """Print the ullage report: the oil in each cargo tank, by grade, against the bill of lading."""
    ship, paths = load_ship(ship_name), options.output_paths(files, allow_condition=False)
    result = evaluate_file_intact(ship, find_condition(ship.folder, condition))
    options.finish(ullage_report(result), ullage_data(result) if as_json else None, paths)
