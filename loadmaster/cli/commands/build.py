"""loadmaster build"""

import click

from loadmaster.booklet.building.build import build
from loadmaster.cli.build_progress import BuildProgress
from loadmaster.files.locations import find_ship
from loadmaster.report.render.text import paragraphs


@click.command("build")
@click.argument("ship_name", metavar="SHIP")
@click.option("--overwrite", is_flag=True, help="Also replace tables that were typed, imported or edited.")
@click.option("--max-kg", is_flag=True, help="Also write limit_curve.csv: the greatest KG that meets her rule sets.")
def command(ship_name: str, overwrite: bool, max_kg: bool) -> None:
    """Write a ship's tables from her geometry.toml."""
    folder = find_ship(ship_name)
    with BuildProgress() as progress:
        outcome = build(folder, overwrite=overwrite, max_kg=max_kg, progress=progress.show)
    written, removed, kept = (
        ", ".join(f"{name}.csv" for name in names) for names in (outcome.written, outcome.removed, outcome.kept)
    )
    lines = {
        f"Wrote in {folder}: {written}.": written,
        f"Removed, because the geometry no longer gives them: {removed}.": removed,
        f"Kept, because they were typed, imported or edited: {kept}. --overwrite replaces them.": kept,
    }
    messages = [line for line, names in lines.items() if names]
    click.echo(paragraphs([*messages, *(f"! {note}" for note in outcome.notes)]))
