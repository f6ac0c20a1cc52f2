"""loadmaster import"""

import shutil
import tempfile
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import click

from loadmaster.booklet.importing import recipes
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.proposal import Proposal, commit, propose
from loadmaster.booklet.importing.several_tables import Contents, files_of, find_contents
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.cli.exit_codes import print_error
from loadmaster.cli.import_options import choices_from, reading_options, show, with_answers
from loadmaster.cli.options import at_a_terminal
from loadmaster.files.locations import find_ship, require_own_ship
from loadmaster.model.errors import LoadmasterError, some, suggest
from loadmaster.report.render.text import paragraphs
from loadmaster.report.ship.audit_and_import import contents_sections, proposal_sections


class _Settings(NamedTuple):
    add: bool
    may_ask: bool
    dry_run: bool


@click.command("import", epilog=f"TABLE is one of: {', '.join(SPECS)}.")
@click.argument("ship_name", metavar="SHIP")
@click.argument("names", metavar="[TABLE] FILE...", nargs=-1, required=True)
@click.option("--add", is_flag=True, help="Keep existing trims or stations that are not in the files.")
@click.option("--save-recipe", metavar="NAME|FILE", help="Keep these options and answers for files of the same shape.")
@reading_options(leave_out=("add",))
def command(ship_name: str, names: tuple[str, ...], add: bool, save_recipe: str | None, **options: Any) -> None:
    """Import the tables of the ship's booklet from spreadsheets or text.

    Without TABLE, it finds which table each sheet or file is, and imports them all. A FILE may be a folder.

    It holds what it reads against physics, shows how it read the files, and audits the table. At a terminal it asks
    about anything unclear, and asks before it writes. In a script, anything unclear stops it: it names the option to
    add, and does not change that table.
    """
    folder, choices = find_ship(ship_name), choices_from(options)
    settings = _Settings(add, at_a_terminal() and not options["yes"], options["dry_run"])
    table, paths = names[0], [Path(name) for name in names[1:]]
    if table in SPECS and not paths:
        raise click.UsageError("Missing argument 'FILE...'.")
    if table in SPECS:
        proposal = _import(folder, table, files_of(paths), choices, settings)
        if save_recipe:
            click.echo(paragraphs([f"Saved the recipe as {recipes.save(proposal.recipe, save_recipe)}."]))
    elif not Path(table).exists():
        raise LoadmasterError(f'There is no table or file "{table}". {suggest(table.removesuffix(".csv"), SPECS)}')
    elif save_recipe or choices.one("recipe") not in (None, recipes.NO_RECIPE):
        raise LoadmasterError("A recipe is for one table. Give TABLE before the files.")
    else:
        require_own_ship(folder)
        _import_all(folder, find_contents(folder, [Path(table), *paths], choices), choices, settings)


def _import(folder: Path, table: str, paths: list[Path], choices: Choices, settings: _Settings) -> Proposal:
    def work(given: Choices) -> Proposal:
        return propose(folder, table, paths, given, settings.add)

    proposal = with_answers(work, choices, settings.may_ask)
    show(proposal_sections(proposal))
    if proposal.refusal:
        raise LoadmasterError(proposal.refusal)
    names = some(list(proposal.new))
    if settings.dry_run or (settings.may_ask and not click.confirm(f"Write {names}?", default=not proposal.findings)):
        click.echo("Nothing was changed. To read the files in another way, see loadmaster import --help.")
    else:
        backup = commit(proposal, datetime.now())
        click.echo(
            paragraphs([f"Wrote {names} in {folder}.", *[f"The old files are kept in {backup}."] * bool(backup)])
        )
    return proposal


def _import_all(folder: Path, contents: Contents, choices: Choices, settings: _Settings) -> None:
    """Imports each table in turn. One that stops does not stop the others."""
    show(contents_sections(contents))
    if not contents.tables:
        raise LoadmasterError("No table was recognised. Give TABLE before the files, and name its columns.")
    stopped = []
    with tempfile.TemporaryDirectory() as scratch:
        # Each table is read with those before it, so a dry run writes them in a copy of her data.
        for file in (*folder.glob("*.csv"), folder / "ship.toml") if settings.dry_run else ():
            shutil.copyfile(file, Path(scratch, file.name))
        for found in contents.tables:
            click.echo(f"\n== {SPECS[found.table].title} ==\n")
            try:
                own = Path(scratch) if settings.dry_run else folder
                proposal = _import(own, found.table, found.paths, found.choices(choices), settings)
                if settings.dry_run:
                    commit(proposal, datetime.now())
            except LoadmasterError as error:
                print_error(error)
                stopped.append(found.table)
    if stopped:
        raise LoadmasterError(
            f"Not imported: {some(stopped, 20)}. To give options for one, put its TABLE before the files."
        )
