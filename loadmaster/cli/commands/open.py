"""loadmaster open"""

import contextlib
import logging
from functools import partial
from typing import TYPE_CHECKING

import click

from loadmaster.cli.exit_codes import exit_stopped
from loadmaster.cli.options import at_a_terminal
from loadmaster.editing.session import Session
from loadmaster.files.locations import DEFAULT_SHIP, find_condition, path_from_stored
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.settings import load_settings
from loadmaster.model.errors import LoadmasterError
from loadmaster.tui.log_notices import Notices

if TYPE_CHECKING:
    from loadmaster.training.scenario import Scenario


@click.command("open")
@click.argument("ship_name", metavar="[SHIP]", required=False)
@click.argument("condition", required=False)
def command(ship_name: str | None = None, condition: str | None = None) -> None:
    """Open a ship in the console; by default, the last ship and condition."""
    run(ship_name, condition)


def run(ship_name: str | None, condition: str | None, training: "bool | Scenario" = False) -> None:
    """Runs the console. `training` is True to open the training menu, or a scenario to play."""
    last, notices, log = load_settings(), Notices(), logging.getLogger("loadmaster")
    log.addHandler(notices)
    click.get_current_context().call_on_close(lambda: log.removeHandler(notices))
    last_ship = path_from_stored(last.last_ship) if last.last_ship else None
    still_there = last_ship if last_ship and (last_ship / "ship.toml").exists() else None
    problem = ""
    try:
        ship = load_ship(ship_name or still_there or DEFAULT_SHIP)
    except LoadmasterError as error:
        if ship_name:
            raise
        ship, problem = load_ship(DEFAULT_SHIP), str(error)
    session = Session.open(ship, find_condition(ship.folder, condition)) if condition else None
    if not at_a_terminal():
        raise LoadmasterError("the console needs a terminal. From a script, use: loadmaster check SHIP CONDITION")

    from loadmaster.tui.app import Console  # bad input is answered without the wait for Textual
    from loadmaster.tui.flows.starting import without_last_ship
    from loadmaster.tui.flows.trusting import tested

    ship, greeting = tested(ship)
    if session and session.ship is not ship:
        session.use(ship)
    if session is None and last.last_condition and last_ship == ship.folder.absolute():
        with contextlib.suppress(LoadmasterError):
            session = Session.open(ship, path_from_stored(last.last_condition))
    first = partial(without_last_ship, last=last, problem=problem) if problem else None
    if training:
        from loadmaster.tui.training.menu import menu

        first = partial(menu, first=None if training is True else training)
    console = Console(session or Session.first(ship), notices, first, greeting)
    console.run()
    if console.return_code:
        exit_stopped(console.last_words)
