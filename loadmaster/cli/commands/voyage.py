"""loadmaster voyage"""

import click

from loadmaster.cli import options
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store import documents
from loadmaster.model.errors import EntryError, naming
from loadmaster.model.plan import Plan
from loadmaster.planning.voyage.check_plan import follow
from loadmaster.report.voyage.blu_form import blu_report
from loadmaster.report.voyage.plan_report import voyage_data, voyage_report


@click.command("voyage")
@click.argument("ship_name", metavar="SHIP")
@click.argument("name", metavar="PLAN")
@click.option("--blu", is_flag=True, help="Show it as the BLU Code's loading or unloading plan.")
@click.option("--stage", type=click.IntRange(0), metavar="N", help="With -o, write the condition after this step.")
@options.outputs("the last stage's condition")
def command(ship_name: str, name: str, blu: bool, stage: int | None, files: tuple[str, ...], as_json: bool) -> None:
    """Check a voyage or a loading sequence, during each step and at its end.

    The exit code is that of the worst point.
    """
    ship = load_ship(ship_name)
    path = documents.find(Plan, ship.folder, name)
    plan, paths = documents.load(Plan, path), options.output_paths(files, allow_condition=True, input_file=path)
    start = documents.start_condition(plan, path, ship.folder)
    with naming(path):
        voyage = follow(ship, plan, start)
    if stage is not None and (stage > len(voyage.stages) or not paths):
        raise EntryError("--stage", f"give 0 to {len(voyage.stages)}, and also give -o FILE for that condition.")
    condition = voyage.condition_after(len(voyage.stages) if stage is None else stage)
    report = blu_report(voyage) if blu else voyage_report(voyage, plotted=bool(paths))
    options.finish(report, voyage_data(voyage) if as_json else None, paths, condition)
