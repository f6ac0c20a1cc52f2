"""loadmaster passage"""

from datetime import date

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import EXIT_CODES, evaluate_file
from loadmaster.cli.options import number_option
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.passage_files import hull_sections, read_passage_data, read_power_table
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.model.passage import PassageQuestion
from loadmaster.model.validation import validate
from loadmaster.planning.at_sea.passage import passage
from loadmaster.planning.at_sea.power import PowerSource
from loadmaster.report.at_sea.passage import passage_data, passage_report


@click.command("passage")
@click.argument("ship_name", metavar="SHIP")
@click.argument("condition", metavar="CONDITION")
@number_option("--speed", "speed_kn", "KN", "Her speed through the water. Default: the slowest that is in time.")
@number_option("--miles", "miles", "NM", "The distance.")
@number_option("--hours", "hours", "H", "The time from now in which she must arrive.")
@number_option("--wind", "wind_kn", "KN", "The true wind, for her sails.")
@number_option("--wind-angle", "wind_deg", "DEG", "Its angle from the bow.")
@click.option("--michell", is_flag=True, help="Add Michell's wave resistance, for teaching. It needs her geometry.")
@click.option("--year", type=int, help="The year for the required CII. Default: this one.")
@options.outputs("the passage as a plan")
def command(
    ship_name: str, condition: str, year: int | None, files: tuple[str, ...], as_json: bool, **asked: object
) -> None:
    """Give her power, fuel, CO2 and CII at a speed, and her best trim.

    It is advice, and changes no verdict. The exit code is that of the condition.
    """
    ship = load_ship(ship_name)
    path = find_condition(ship.folder, condition)
    paths, source = (
        options.output_paths(files, True, path),
        PowerSource(read_passage_data(ship), read_power_table(ship)),
    )
    result = evaluate_file(ship, path)
    with options.errors_by_option():
        found = passage(result, source, validate(PassageQuestion, asked), year or date.today().year)
        plan = found.plan if any(each.suffix.lower() == ".toml" for each in paths) else None
    report = passage_report(found, hull_sections(ship) if found.asked.michell else None)
    options.finish(report, passage_data(found) if as_json else None, paths, plan, EXIT_CODES[result.verdict])
