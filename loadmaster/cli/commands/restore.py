"""loadmaster restore"""

from datetime import datetime
from pathlib import Path

import click

from loadmaster.cli.exit_codes import FAIL
from loadmaster.cli.options import at_a_terminal
from loadmaster.editing.sending import compare_results
from loadmaster.files.backup.restore import preview, restore
from loadmaster.report.backup import restore_sections, restored
from loadmaster.report.render.text import section_text
from loadmaster.report.words import printable


@click.command("restore")
@click.argument("file")
@click.option("--dry-run", is_flag=True, help="Check the file and show what would change, but change nothing.")
@click.option("-y", "--yes", is_flag=True, help="Do not ask before files are replaced.")
@click.pass_context
def command(context: click.Context, file: str, dry_run: bool, yes: bool) -> None:
    """Put the files of a backup, or a ship that was sent, into your folder.

    It shows what it would replace, and at a terminal it asks first. A copy is kept of whatever it replaces. It exits 1
    if a condition that was sent gives other results here.
    """
    changes = preview(Path(file))
    click.echo("\n\n".join(filter(None, map(section_text, restore_sections(changes)))) + "\n")
    asks = (changes.replaced or changes.set_aside) and at_a_terminal() and not yes
    if dry_run or (asks and not click.confirm("Replace these files?")):
        click.echo("Nothing was changed.")
        return
    click.echo(printable(restored(changes, restore(Path(file), changes, datetime.now()))))
    if changes.contents.sent:
        same, said = compare_results(changes.contents.sent)
        click.echo(printable(said))
        context.exit(0 if same else FAIL)
