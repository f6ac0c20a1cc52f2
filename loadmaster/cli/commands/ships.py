"""loadmaster ships"""

import click

from loadmaster.files.locations import DEFAULT_SHIP, installed_ships
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.files.user_folder import data_folder
from loadmaster.model.errors import LoadmasterError
from loadmaster.report.render.text import section_text
from loadmaster.report.section import Section


@click.command("ships")
def command() -> None:
    """List the installed ships."""
    rows = []
    for key, folder in installed_ships().items():
        try:
            ship = read_ship_file(folder)
        except LoadmasterError:
            rows.append((key, f"✗ cannot be read. To see why: loadmaster show {key}", "", ""))
            continue
        size = ship.particulars
        rows.append(
            (
                key,
                ship.name,
                f"{size.lpp_m:g} × {size.breadth_m:g} × {size.depth_m:g}",
                "default" * (key == DEFAULT_SHIP),
            )
        )
    click.echo(section_text(Section("Installed ships", "llll", ("SHIP", "Name", "Lpp × B × D, m", ""), rows)))
    click.echo(f"Start your own with loadmaster new, or copy a ship's folder into {data_folder() / 'ships'}")
