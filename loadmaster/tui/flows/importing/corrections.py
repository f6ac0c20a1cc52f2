"""Correcting how a file is read: by pointing at it, or from a list."""

import asyncio
from pathlib import Path

from loadmaster.booklet.importing.choices import OPTIONS, Choices
from loadmaster.booklet.importing.origins_and_signs import ORIGINS, POSITIVE_DIRECTIONS
from loadmaster.booklet.importing.pointing import Pointing
from loadmaster.booklet.importing.questions import TYPED, Answer, one_of
from loadmaster.booklet.importing.read_columns.datums import CENTRE_DATUMS, DRAFT_PLACES
from loadmaster.booklet.importing.recipes import NO_RECIPE, saved_recipes
from loadmaster.booklet.importing.specs import SPECS, Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.units import UNITS, dimension
from loadmaster.booklet.importing.vocabulary import QUANTITIES, in_words
from loadmaster.formats.workbooks import column_letters
from loadmaster.model import parse
from loadmaster.tui.dialogs.file_grid import FileGrid
from loadmaster.tui.dialogs.form import Field, Form, field_named
from loadmaster.tui.flows.importing.answers import answer_one, choose
from loadmaster.tui.interface import ConsoleScreen

_AXES = {"x": "x is", "y": "y is", "trim": "Trim is"}


async def point(screen: ConsoleScreen, spec: Spec, folder: Path, paths: list[Path], choices: Choices) -> Choices | None:
    """Shows the file as a grid. Returns the options with the officer's marks, or None for Escape."""
    pointing, cursor = await asyncio.to_thread(Pointing.of, spec, folder, paths, choices), None
    while cursor := await screen.dialog(FileGrid(pointing, cursor)):
        if cursor.action == "done":
            return pointing.choices()
        if said := await _column(
            screen, spec, column_letters(cursor.column), pointing.sample(cursor.row, cursor.column)
        ):
            pointing.said += said
            cursor = cursor._replace(column=cursor.column + 1)
    return None


async def _column(screen: ConsoleScreen, spec: Spec, letter: str, sample: str) -> list[tuple[str, str]]:
    """The options for what one column is, and its unit. There are none if the officer goes back."""
    needed = [name for need in spec.needs for name in need.split("|")]
    names = [name for name in dict.fromkeys([*needed, *spec.quantities]) if name in spec.quantities]
    across = in_words(spec.across[0]).lower() if spec.across else ""
    labels = {name: in_words(name) for name in names} | {
        f"{name}@": f"{in_words(name)} at one {across} …" for name in spec.values
    }
    said = await choose(screen, f"What is column {letter}?", sample, labels | {"ignore": "Do not use it"})
    if said is None or said == "ignore":
        return [("column", f"{letter}={said}")] if said else []
    name, figures = said.removesuffix("@"), []

    def submit(texts: dict[str, str]) -> None:
        with field_named("figure"):
            figures.append(parse.number(texts["figure"]))

    if name != said and not await screen.dialog(Form(f"Column {letter}", [Field("figure", f"Its {across}")], submit)):
        return []
    options = [("column", f"{letter}={said}{''.join(f'{each:g}' for each in figures)}")]
    options += [("across", spec.across[0])] if figures else []
    kind = QUANTITIES[name].kind
    if kind in ("text", "plain"):
        return options
    *others, own = UNITS[dimension(kind)]
    units = {"": "As the file prints it"} | {unit.name: unit.name for unit in (own, *others)}
    unit = await choose(screen, f"What is the unit of {in_words(name)} in this file?", "", units)
    return [] if unit is None else options + [("unit", f"{name}={unit}")] * bool(unit)


async def correction(screen: ConsoleScreen, spec: Spec, summary: ImportSummary) -> Answer | None:
    """One of the corrections that cannot be pointed to."""
    labels = {"skip-sheet": "Leave out a sheet", "datum": "Positions, trims or drafts are measured another way"}
    labels |= {
        name: OPTIONS[name].help.partition(", such")[0].rstrip(".") for name in ("fill", "space", "decimal", "encoding")
    }
    labels |= {"recipe": "Use another recipe, or none"} if spec in SPECS.values() and saved_recipes() else {}
    option = await choose(
        screen, "What do you want to correct?", "For columns, units and rows, use Show the file.", labels
    )
    if option is None:
        return None
    answers = [Answer(OPTIONS[option].form, option, TYPED)] if option in OPTIONS else []
    if option == "skip-sheet" and summary.sheets:
        answers = one_of(option, {name: name for name in summary.sheets})
    elif option == "recipe":
        answers = one_of(option, {NO_RECIPE: "None"} | {name: name for name in saved_recipes()})
    elif option == "decimal":
        answers = one_of(option, {"point": "A point", "comma": "A comma"})
    elif option == "datum":
        answers = one_of("x-origin", {origin: f"x is measured {words.lower()}" for origin, words in ORIGINS.items()})
        for axis, ways in POSITIVE_DIRECTIONS.items():
            answers += one_of(
                f"{axis}-positive", {way: f"{_AXES[axis]} {words.lower()}" for way, words in ways.items()}
            )
        answers += one_of("draft-at", DRAFT_PLACES) if spec.group == "trim_m" else []
        answers += one_of("centre-from", CENTRE_DATUMS) if "centre_z_m" in spec.needs else []
    return await answer_one(screen, labels[option], OPTIONS[option].help if option in OPTIONS else "", answers)
