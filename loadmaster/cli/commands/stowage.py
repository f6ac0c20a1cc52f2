"""loadmaster stowage"""

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import evaluate_file
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.report.condition.stowage_plan import stowage_report


@click.command("stowage")
@click.argument("ship_name", metavar="SHIP")
@click.argument("condition", metavar="CONDITION")
@click.option(
    "-o", "--output", "files", multiple=True, metavar="FILE", help="Write it as .pdf, with the drawing, .txt or .csv."
)
def command(ship_name: str, condition: str, files: tuple[str, ...]) -> None:
    """Print the stowage plan: where each parcel and container lies, and for which port."""
    ship, paths = load_ship(ship_name), options.output_paths(files, allow_condition=False)
    options.finish(stowage_report(evaluate_file(ship, find_condition(ship.folder, condition))), None, paths)
