"""loadmaster seaway"""

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import EXIT_CODES, evaluate_file
from loadmaster.cli.options import number_option
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.passage_files import hull_sections, read_passage_data
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.model.passage import Sea
from loadmaster.model.validation import validate
from loadmaster.planning.at_sea.seaway import seaway
from loadmaster.report.at_sea.seaway import seaway_data, seaway_report


@click.command("seaway")
@click.argument("ship_name", metavar="SHIP")
@click.argument("condition", metavar="CONDITION")
@number_option("--wave-height", "height_m", "M", "From crest to trough.")
@number_option("--wave-length", "length_m", "M", "Default: that of the period, or else her own length.")
@number_option("--wave-period", "period_s", "S", "Default: that of the length.")
@number_option("--speed", "speed_kn", "KN", "Her speed.")
@number_option("--course", "course_deg", "DEG", "Her course.")
@number_option("--waves-from", "waves_from_deg", "DEG", "The direction from which the waves come.")
@options.outputs()
def command(ship_name: str, condition: str, files: tuple[str, ...], as_json: bool, **sea: object) -> None:
    """Give her loads and GM on a wave, and the speeds and headings to avoid.

    It is advice, and changes no verdict. The exit code is that of the condition.
    """
    ship, paths = load_ship(ship_name), options.output_paths(files, allow_condition=False)
    result, data = evaluate_file(ship, find_condition(ship.folder, condition)), read_passage_data(ship)
    with options.errors_by_option():
        given = validate(Sea, {key: value for key, value in sea.items() if value is not None})
        found = seaway(result, data, given, hull_sections(ship))
    options.finish(
        seaway_report(found), seaway_data(found) if as_json else None, paths, code=EXIT_CODES[result.verdict]
    )
