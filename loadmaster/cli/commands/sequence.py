"""loadmaster sequence"""

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import evaluate_file
from loadmaster.cli.options import number_option
from loadmaster.cli.search_progress import showing_progress
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.model.plan import Terminal
from loadmaster.model.validation import validate
from loadmaster.planning.sequence.sequence import SECONDS, find_sequence
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report.voyage.blu_form import blu_report
from loadmaster.report.voyage.sequence import cautions, sequence_data, sequence_report


@click.command("sequence")
@click.argument("ship_name", metavar="SHIP")
@click.argument("start", metavar="START")
@click.argument("end", metavar="END")
@number_option("--pour", "pour_t", "T", "The largest pour. Default: as large as her limits allow.")
@number_option("--loaders", "loaders", "N", "How many holds are worked at once. Default: 1.")
@number_option("--cargo-rate", "cargo_rate_t_h", "T", "Tonnes an hour, for all the loaders together.")
@number_option("--ballast-rate", "ballast_rate_t_h", "T", "Tonnes an hour.")
@number_option("--seconds", "seconds", "S", f"The time limit for the search. Default: {SECONDS:g}.")
@click.option("--blu", is_flag=True, help="Show it as the BLU Code's loading or unloading plan.")
@options.outputs("the plan")
def command(
    ship_name: str,
    start: str,
    end: str,
    seconds: float | None,
    blu: bool,
    files: tuple[str, ...],
    as_json: bool,
    **rates: object,
) -> None:
    """Find the pours and the pumping that lead from one condition to another, within every limit.

    It exits 1 if it finds none. Ctrl+C stops it.
    """
    ship, paths = load_ship(ship_name), []
    sources = [find_condition(ship.folder, name) for name in (start, end)]
    for source in sources:
        paths = options.output_paths(files, allow_condition=True, input_file=source)
    first, last = (evaluate_file(ship, source) for source in sources)
    time_limit = TimeLimit(SECONDS if seconds is None else seconds)
    with options.errors_by_option(), showing_progress(time_limit):
        found = find_sequence(first, last, validate(Terminal, rates), time_limit)
    report = sequence_report(found, plotted=bool(paths))
    if blu and found.voyage:
        report = blu_report(found.voyage)
        report = report._replace(warnings=[*cautions(found), *report.warnings])
    options.finish(
        report, sequence_data(found) if as_json else None, paths, found.voyage.plan if found.voyage else None
    )
