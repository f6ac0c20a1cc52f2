"""loadmaster baplie"""

from datetime import datetime
from pathlib import Path

import click

from loadmaster.cli.exit_codes import EXIT_CODES, evaluate_file
from loadmaster.files.baplie.write import write_baplie
from loadmaster.files.locations import find_condition
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.report.render.text import paragraphs, verdict_line


@click.command("baplie")
@click.argument("ship_name", metavar="SHIP")
@click.argument("condition", metavar="CONDITION")
@click.option("-o", "--output", required=True, metavar="FILE", help="The file to write, such as departure.edi.")
def command(ship_name: str, condition: str, output: str) -> None:
    """Write her containers as BAPLIE 2.2, for the next terminal.

    The exit code is that of the verdict, and the file is written whatever the verdict is.
    """
    ship = load_ship(ship_name)
    result = evaluate_file(ship, find_condition(ship.folder, condition))
    write_baplie(Path(output), ship, result.figures.condition, datetime.now())
    totals = result.containers
    click.echo(paragraphs([f"Wrote {output}: {totals.count:,} boxes, {totals.mass_t:,.2f} t.", verdict_line(result)]))
    click.get_current_context().exit(EXIT_CODES[result.verdict])
