"""loadmaster backup"""

from datetime import datetime
from pathlib import Path

import click

from loadmaster.editing.sending import send
from loadmaster.files.backup.backup import back_up
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.conditions import load_condition
from loadmaster.report.backup import written
from loadmaster.report.words import printable


@click.command("backup")
@click.argument("ship_name", metavar="[SHIP", required=False)
@click.argument("condition", metavar="[CONDITION]]", required=False)
@click.option("-o", "--output", required=True, metavar="FILE", help="The zip file to write.")
def command(ship_name: str | None, condition: str | None, output: str) -> None:
    """Write all your work to one checked file.

    With SHIP, the file holds only that ship; with CONDITION, that condition too. Send it to the office, where restore
    opens it and confirms that it gives the same results.
    """
    path, time = Path(output), datetime.now().astimezone()
    if ship_name is None:
        contents = back_up(path, time)
    else:
        ship = load_ship(ship_name)
        contents = send(path, ship, load_condition(find_condition(ship.folder, condition)) if condition else None, time)
    click.echo(printable(written(path, contents)))
