"""loadmaster open"""

import sys

import click

from loadmaster.files.library import DEFAULT_SHIP, find_condition, ship_conditions
from loadmaster.files.ships import load_ship
from loadmaster.model.errors import LoadmasterError
from loadmaster.tui.editing.session import Session


@click.command("open")
@click.argument("ship_name", metavar="[SHIP]", required=False)
@click.argument("condition", required=False)
def command(ship_name: str | None = None, condition: str | None = None) -> None:
    """Open a ship in the console."""
    ship = load_ship(ship_name or DEFAULT_SHIP)
    path = (
        find_condition(ship.folder, condition) if condition else next(iter(ship_conditions(ship.folder).values()), None)
    )
    session = Session.open(ship, path) if path else Session.empty(ship)
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise LoadmasterError("the console needs a terminal. From a script, use: loadmaster check SHIP CONDITION")

    from loadmaster.tui.app import Console  # bad input is answered without the wait for Textual

    console = Console(session)
    console.run()
    sys.exit(console.return_code)
