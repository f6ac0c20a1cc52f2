"""loadmaster folder"""

from pathlib import Path

import click

from loadmaster.files.backup.moving import move_to
from loadmaster.files.user_folder import data_folder
from loadmaster.report.words import printable


@click.command("folder")
@click.option("--portable", is_flag=True, help="Keep it beside the program, as on a USB stick.")
@click.option("--shared", metavar="FOLDER", help="Keep it in this folder, for every login on the computer.")
@click.option("--own", is_flag=True, help="Give each login a folder of its own. That is the default.")
def command(portable: bool, shared: str | None, own: bool) -> None:
    """Show or change the folder in which your work is kept.

    If the new folder has no work yet, yours is copied there. The old folder is never deleted.
    """
    if portable + own + (shared is not None) > 1:
        raise click.UsageError("Give only one of --portable, --shared and --own.")
    if shared is not None:
        click.echo(printable(move_to(Path(shared))))
    elif portable or own:
        click.echo(printable(move_to("portable" if portable else "own")))
    else:
        click.echo(data_folder())
