"""loadmaster status"""

from pathlib import Path

import click

from loadmaster.booklet.data_status import data_status
from loadmaster.cli.import_options import show
from loadmaster.files.locations import find_ship
from loadmaster.report.ship.data_status import data_status_sections
from loadmaster.report.words import printable


@click.command("status")
@click.argument("ship_name", metavar="SHIP")
def command(ship_name: str) -> None:
    """Show which checks a ship's data supports, and what each missing table would add."""
    show_status(find_ship(ship_name))


def show_status(folder: Path) -> None:
    state = data_status(folder)
    click.echo(printable(state.file.name))
    show(data_status_sections(state))
