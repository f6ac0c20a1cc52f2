"""loadmaster gauges"""

import json

import click

from loadmaster.cli import options
from loadmaster.cli.exit_codes import EXIT_CODES
from loadmaster.editing import gauge_edits
from loadmaster.editing.session import as_a_copy
from loadmaster.evaluation import evaluate
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.conditions import load_condition, save_condition
from loadmaster.gauges.monitor import Status, read_once
from loadmaster.model.about import VERSION
from loadmaster.model.errors import LoadmasterError
from loadmaster.report.gauges import readings_table
from loadmaster.report.render.text import paragraphs, section_text, verdict_line


@click.command("gauges")
@click.argument("ship_name", metavar="SHIP")
@click.option("--into", metavar="CONDITION", help="The condition whose tanks are to be set from the gauges.")
@click.option("-o", "--output", metavar="FILE", help="The condition to write, with --into.")
@click.option("--json", "as_json", is_flag=True, help="Print the readings as JSON.")
def command(ship_name: str, into: str | None, output: str | None, as_json: bool) -> None:
    """Read every gauge once, as her gauges.toml describes them.

    It exits 3 if any is not live. With --into, the exit code is that of the verdict, and a tank whose gauge has
    failed keeps its entry and stops every check from passing.
    """
    ship = load_ship(ship_name)
    if output and not into:
        raise click.UsageError("-o needs --into CONDITION, which gives her cargo and her densities.")
    before = load_condition(find_condition(ship.folder, into)) if into else None
    paths = options.output_paths([output] if output else [], allow_condition=True)
    if paths and paths[0].suffix.lower() != ".toml":
        raise LoadmasterError(f"{output}: give a file that ends in .toml.")
    statuses = read_once(ship)
    data: dict[str, object] = {"ship": ship.name, "version": VERSION, "readings": [*map(_data, statuses)]}
    code, said = EXIT_CODES["incomplete"] * any(each.reading.has_failed for each in statuses), list[str]()
    if before:
        start = before.model_copy(update=as_a_copy(ship, before, before.name) | {"gauges": ()})
        result = evaluate(ship, gauge_edits.follow(ship, start, [each.reading for each in statuses]))
        for path in paths:
            save_condition(result.figures.condition, path)
        data |= {"verdict": result.verdict, "warnings": result.warnings}
        said = [*(f"! {each}" for each in result.warnings), verdict_line(result), *(f"Wrote {path}." for path in paths)]
        code = EXIT_CODES[result.verdict]
    click.echo(
        json.dumps(data) if as_json else f"{section_text(readings_table(statuses))}\n\n{paragraphs(said)}".rstrip()
    )
    click.get_current_context().exit(code)


def _data(status: Status) -> dict[str, object]:
    own = status.reading.model_dump(mode="json", include={"tank", "measure", "value", "state", "time", "problem"})
    return own | {"age_s": status.age_s, "raw": status.raw}
