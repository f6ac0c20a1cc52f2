"""loadmaster verify"""

import click

from loadmaster.booklet.audit.explanations import explanations
from loadmaster.booklet.audit.reruns import rerun
from loadmaster.cli.exit_codes import FAIL, INCOMPLETE, PASS
from loadmaster.cli.options import finish, output_paths, outputs
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.report.ship.verification import verification_data, verification_report


@click.command("verify")
@click.argument("ship_name", metavar="SHIP")
@click.option(
    "--strict", is_flag=True, help="Use the smaller of a tolerance's percentage and amount (MSC.1/Circ.1229)."
)
@outputs()
def command(ship_name: str, strict: bool, files: tuple[str, ...], as_json: bool) -> None:
    """Rerun a ship's test conditions against their known results.

    Where they differ, it says which other method or convention would bring them in. With -o it writes a record with
    lines to sign. Exits 1 if any figure is outside its tolerance, and 3 if she has no test condition.
    """
    paths = output_paths(files, allow_condition=False)
    reruns = rerun(load_ship(ship_name), strict)
    explained, code = explanations(reruns), FAIL if reruns.outside else PASS if reruns.tests else INCOMPLETE
    data = verification_data(reruns, explained) if as_json else None
    finish(verification_report(reruns, explained), data, paths, code=code)
