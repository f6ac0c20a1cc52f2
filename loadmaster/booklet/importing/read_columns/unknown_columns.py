"""Columns with unknown headings whose figures show that they must not simply be left out."""

import re
from collections.abc import Sequence

import numpy as np

from loadmaster.booklet.importing.find_tables.headings import Heading
from loadmaster.booklet.importing.find_tables.number_parsing import parse_numbers
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.read_columns.column_names import STRICTEST, Page, SourceColumn, column_answer
from loadmaster.booklet.importing.records import Mask
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.booklet.importing.vocabulary import in_words, quantity_named
from loadmaster.model.errors import some
from loadmaster.model.tables import Array

_LIKE_A_LIMIT = {"max_kg_m": (0.0, 1.0), "angle_deg": (0.2, 1.0), "min_gm_m": (1.0, 200.0)}
"""The ratios to a limit within which another column's figure could be a stricter one, as a KG or as a GM."""
_OTHER_FORM = {"max_kg_m": ["min_gm_m"], "min_gm_m": ["max_kg_m"], "angle_deg": []}
_LIKE_A_DISPLACEMENT = 0.98, 1.07
"""The ratios of a displacement to its moulded volume, in any water and with any shell."""
_LIKE_A_WATERLINE = 0.7, 1.4
"""The ratios of a half-breadth to the one at the next waterline, over much of her length."""
_NO_LIMITS = (*SPECS["hydrostatics"].quantities, "frame", "x_m")


def require_no_rival(
    uses: Sequence[SourceColumn], free: Sequence[Heading], page: Page, mark: str, job: ImportJob
) -> None:
    """Raises a question if an unknown column could be a stricter limit, a trim, a waterline or a displacement."""
    names = {use.name for use in uses}
    free = [heading for heading in free if not heading.chosen(job.choices)]

    def figures(heading: Heading, small: bool) -> Array:
        return parse_numbers(page.column(page.headings.index(heading)), "plain", mark, small).values

    for name in (name for name in STRICTEST if name in names and name in job.spec.values and free):
        own = [parse_numbers(use.cells, "plain", mark, True).values for use in uses if use.name == name]
        limit = (np.fmin if STRICTEST[name] is min else np.fmax).reduce(own)
        unknown = [each for each in free if not quantity_named(each.own, _NO_LIMITS)]
        if rivals := [each for each in unknown if _within(figures(each, True), limit, _LIKE_A_LIMIT[name]).any()]:
            raise QuestionError(
                f"{page.grid.place()}: {_listed(rivals)} may be stricter than the {in_words(name)} that was recognised."
                " Is it a limit too?",
                _for_all(rivals, "Yes: take the strictest at each draft", name, page),
                *(_for_all(rivals, f"Yes, but it is a {in_words(each)}", each, page) for each in _OTHER_FORM[name]),
                _for_all(rivals, "No: leave it out", "ignore", page),
            )
    for each in free if job.spec.is_sounding_table else ():
        kind, values = quantity_named(each.own, job.spec.across), figures(each, True)
        if kind and (lines := np.array(page.lines)[np.abs(values) > 0].tolist()):
            raise QuestionError(
                f"{page.grid.place()}: {_listed([each])} gives each row a {in_words(kind).lower()}. Such a table is"
                " read only with a column for each trim or heel. The rows for an even keel can be taken alone.",
                page.grid.leaving_out(lines),
                Answer(f"It is no {in_words(kind).lower()}: leave it out", "column", f"{page.key_for(each)}=ignore"),
            )
    waterlines = {page.headings.index(use.heading): use.heading for use in uses if use.across == "z_m"}
    for each in free if waterlines else ():
        at = page.headings.index(each)
        beside = (figures(waterlines[near], False) for near in (at - 1, at + 1) if near in waterlines)
        if any(_within(figures(each, False), others, _LIKE_A_WATERLINE).mean() > 1 / 3 for others in beside):
            key, below = page.key_for(each), at < min(waterlines)
            raise QuestionError(
                f"{page.grid.place()}: {_listed([each])} has figures like those of a waterline. Is it one?",
                *[Answer("It is the flat of bottom, at the baseline", "column", f"{key}=half_breadth_m@0")] * below,
                Answer(
                    "It is a waterline. In the unit of the others, it is at", "column", f"{key}=half_breadth_m@{TYPED}"
                ),
                Answer("No: leave it out", "column", f"{key}=ignore"),
            )
    if "volume_m3" in names and "displacement_t" in {*job.spec.quantities} - names:
        volume = next(use for use in uses if use.name == "volume_m3")
        volumes = parse_numbers(volume.cells, "plain", mark, False).values
        if rivals := [
            each for each in free if _within(figures(each, False), volumes, _LIKE_A_DISPLACEMENT).mean() > 0.5
        ]:
            raise QuestionError(
                f"{page.grid.place()}: no heading names the displacement. Is it {_listed(rivals)}?",
                *(column_answer(each.text, page.key_for(each), "displacement_t", "offer") for each in rivals),
                _for_all(rivals, "None: calculate it from the volume", "ignore", page),
            )
        if re.search(r"\b(mld|mou?lded)\b|型", volume.words):
            job.summary.assume(f'The displacement is calculated from "{volume.label}", which leaves out her shell.')


def _within(values: Array, others: Array, ratios: tuple[float, float]) -> Mask:
    inside: Mask = (values > ratios[0] * others) & (values < ratios[1] * others)
    return inside


def _listed(headings: Sequence[Heading]) -> str:
    return some([f'"{each.text}" (column {each.letter})' for each in headings], 6)


def _for_all(headings: Sequence[Heading], label: str, name: str, page: Page) -> Answer:
    first, *rest = (f"{page.key_for(each)}={name}" for each in headings)
    return Answer(label, "column", first, tuple(("column", each) for each in rest))
