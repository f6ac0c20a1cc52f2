"""loadmaster confirm"""

import click

from loadmaster.booklet.confirming import confirm, unconfirmed_names, unknown_words
from loadmaster.cli.import_options import show
from loadmaster.files.locations import find_ship
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.model import parse
from loadmaster.model.errors import LoadmasterError, naming
from loadmaster.model.spaces import CONTENTS_NAMES
from loadmaster.report.render.text import paragraphs
from loadmaster.report.ship.data_status import unconfirmed_sections


@click.command("confirm")
@click.argument("ship_name", metavar="SHIP")
@click.argument("names", metavar="[TANK|TABLE]...", nargs=-1)
@click.option("--all", "everything", is_flag=True, help="Confirm all that is listed.")
@click.option("--contents", type=click.Choice(list(CONTENTS_NAMES)), help="What these tanks hold.")
@click.option("--density", metavar="T/M3", help="The density in these tanks.")
def command(
    ship_name: str, names: tuple[str, ...], everything: bool, contents: str | None, density: str | None
) -> None:
    """Confirm or correct what an import guessed. With no names, it lists the guesses."""
    folder = find_ship(ship_name)
    values: dict[str, object] = {"contents": contents} if contents else {}
    if density:
        with naming("--density"):
            values["density_t_m3"] = parse.for_key("density_t_m3", density)
    if values and not names:
        raise LoadmasterError("Give the ids of the tanks that --contents and --density are for.")
    if names:
        confirm(folder, names, values)
    if everything:
        confirm(folder, unconfirmed_names(read_ship_file(folder)), {})
    ship = read_ship_file(folder)
    if ship.unconfirmed_words:
        show(unconfirmed_sections(ship))
        if unknown := unknown_words(ship):
            click.echo(paragraphs([f"{unknown} Name the tanks, with --contents and --density."]))
    else:
        click.echo("Nothing is unconfirmed.")
