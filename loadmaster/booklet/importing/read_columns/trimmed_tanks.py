"""Sounding tables whose titles say that they are for a trim or a heel, and not for an even keel."""

import re

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import DIRECTIONS
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import QuestionError
from loadmaster.booklet.importing.read_columns.block_labels import stated_trim
from loadmaster.booklet.importing.read_columns.column_names import Page
from loadmaster.booklet.importing.read_columns.unit_conversion import as_column
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.vocabulary import normalised

_SIDE = "|".join(DIRECTIONS["heel"].values())
_HEEL = re.compile(rf"\b(?:heel|list)(?: angle)?(?: of)? ([-+]?\d*\.?\d+) ?(?:deg\w*|°)?(?: ?(?:to )?({_SIDE})\b)?")
_NOT_ITS_OWN = re.compile(r"\b(corr\w*|max\w*|up to|per|each|range|example)\b")


def set_apart_trimmed_rows(records: Records, page: Page, job: ImportJob) -> None:
    """Makes the volumes of such rows a column of the table for trims or heels. Their centres are not used."""
    if not job.spec.is_sounding_table or "volume_m3" not in records:
        return
    attitude = {"trim": "", "heel": ""}
    for block in page.blocks:
        titles = [
            text for text in (block.grid.sheet or "", *block.titles[-30:]) if not _NOT_ITS_OWN.search(normalised(text))
        ]
        heel = next(filter(None, (_HEEL.search(normalised(text)) for text in reversed(titles))), None)
        said = {"trim": stated_trim(titles), "heel": heel and f"{heel[1]} {heel[2] or ''}"}
        attitude |= {kind: text for kind, text in said.items() if text}
        if not block.lines or not any(re.search("[1-9]", text) for text in attitude.values()):
            continue
        place, rows = page.grid.place(block.lines[0]), np.isin(records.lines, block.lines)
        figures = {
            kind: float(as_column(name, [attitude[kind] or "0"], place, job, page.titles)[0])
            for kind, name in (("trim", "trim_m"), ("heel", "heel_deg"))
        }
        if all(figures.values()):
            problem = f"{place}: is for a trim and a heel at once, which her tables cannot hold."
            raise QuestionError(problem, page.grid.leaving_out(block.lines))
        kind = "trim" if figures["trim"] else "heel"
        records.fill_blanks(
            f"{kind}_volume_at_{round(figures[kind], 4):g}", np.where(rows, records["volume_m3"], np.nan)
        )
        for name in ("volume_m3", "mass_t", "lcg_m", "tcg_m", "vcg_m", "inertia_m4", "fsm_tm"):
            if name in records:
                records[name][rows] = np.nan
        job.summary.note(
            f"Where a title gives a {kind}, the volumes go into the table for {kind}s, without the centres."
        )
