"""loadmaster enter"""

from pathlib import Path
from typing import Any

import click

from loadmaster.booklet.importing.cargo_and_tank_lists import enter_list
from loadmaster.booklet.importing.specs import LISTS
from loadmaster.cli.exit_codes import EXIT_CODES
from loadmaster.cli.import_options import choices_from, reading_options, show, with_answers
from loadmaster.cli.options import at_a_terminal
from loadmaster.editing.session import as_a_copy
from loadmaster.files.locations import find_condition, is_protected
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.conditions import load_condition, save_condition
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError
from loadmaster.report.ship.audit_and_import import entered_sections
from loadmaster.report.words import printable


@click.command("enter")
@click.argument("ship_name", metavar="SHIP")
@click.argument("kind", type=click.Choice(list(LISTS)))
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--into", metavar="CONDITION", help="The condition to start from. Default: an empty ship.")
@click.option("-o", "--output", required=True, metavar="FILE", help="The condition to write.")
@reading_options(
    leave_out=("recipe", "draft-at", "centre-from", "assumed-kg", "water", "without", "name-cell", "insist")
)
@click.pass_context
def command(
    context: click.Context,
    /,
    ship_name: str,
    kind: str,
    files: tuple[str, ...],
    into: str | None,
    output: str,
    **options: Any,
) -> None:
    """Enter a list of cargo, tanks or containers into a condition. Containers may come as a BAPLIE file.

    The exit code is that of the verdict, and the condition is written whatever the verdict is.
    """
    ship, target, paths = load_ship(ship_name), Path(output), [Path(file) for file in files]
    source = find_condition(ship.folder, into) if into else None
    if target.suffix.lower() != ".toml" or is_protected(target):
        raise LoadmasterError(
            f"{target}: give a file that ends in .toml, outside a ship's own data and signed records."
        )
    if target.exists() and not (source and source.samefile(target)):
        raise LoadmasterError(f"{target}: already exists. Choose another name, or also give it with --into.")
    before = load_condition(source) if source else Condition()
    before = before.model_copy(update=as_a_copy(ship, before, before.name if target.exists() else target.stem[:200]))
    may_ask = at_a_terminal() and not options["yes"]
    entered = with_answers(
        lambda choices: enter_list(ship, before, kind, paths, choices), choices_from(options), may_ask
    )
    show(entered_sections(entered))
    if options["dry_run"] or (may_ask and not click.confirm(f"Write {target}?", default=not entered.summary.warnings)):
        click.echo("Nothing was written.")
    else:
        save_condition(entered.result.figures.condition, target)
        click.echo(printable(f"Wrote {target}."))
    context.exit(EXIT_CODES[entered.result.verdict])
