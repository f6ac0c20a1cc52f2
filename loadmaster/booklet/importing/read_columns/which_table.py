"""Which of a booklet's tables a page is, from its headings and from what it is called."""

import re
from dataclasses import replace

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.read_columns.column_names import Page, SourceColumn, recognise_columns
from loadmaster.booklet.importing.read_columns.title_notes import ANGLE
from loadmaster.booklet.importing.specs import ORDER, SPECS, Spec
from loadmaster.booklet.importing.units import unit_in
from loadmaster.booklet.importing.vocabulary import QUANTITIES, normalised, quantity_named

SAMPLE_ROWS = 20
NAMED = 4
"""What a table's own name counts for, against one for each heading that fits."""
MAX_TRIM_M = 12


def missing_columns(uses: list[SourceColumn], page: Page, job: ImportJob) -> list[str]:
    """The columns that this kind of table needs, and that a page neither has nor can calculate."""
    names = [use.name for use in uses]
    if "" in names and not set(names) & {*job.spec.keys}:
        return ["|".join(job.spec.keys[job.spec.group == "x_m" :])]  # nothing says what its rows are for
    if "" in names:
        names += [*job.spec.values, *job.spec.across, "kn_", "trim_", "heel_", "moment_"]
    if "kn_m" in names and ("angle_deg" in names or any(map(ANGLE.search, page.titles))):
        names.append("kn_")
    return job.missing_columns([*names, *(["x_m"] if job.spec.group == "x_m" else [])])


def is_called(page: Page, spec: Spec) -> bool:
    """Whether a page's sheet, or its file if it has no sheets, is named for this kind of table."""
    return bool(re.search(spec.called, normalised(page.grid.sheet or page.grid.file.stem)))


def likeliest_tables(page: Page, job: ImportJob) -> list[str]:
    """The tables that a page fits best. There are several if nothing tells them apart, and none if it fits none."""
    sample = Page([replace(page.blocks[0], rows=page.blocks[0].rows[:SAMPLE_ROWS])])
    scores = {name: _fit(sample, job.again(Choices(), SPECS[name])) for name in ORDER}
    return [name for name, score in scores.items() if 0 < score == max(scores.values())]


def _fit(page: Page, job: ImportJob) -> float:
    spec, uses = job.spec, recognise_columns(page, job)
    figures = [abs(float(use.figure)) for use in uses if use.figure]
    texts = *page.titles[-6:], *(normalised(heading.text) for heading in page.headings if not spec.is_list)
    named = NAMED * is_called(page, spec) or NAMED / 2 * any(re.search(spec.called, text) for text in texts)
    named += bool(re.search(spec.called, normalised(page.grid.file.stem))) / 2
    missing = [name for name in missing_columns(uses, page, job) if name not in spec.may_lack]
    names = {use.name for use in uses if use.name}
    # One heading may be unknown, if the page is named for this table or the heading has the right kind of unit.
    unknown = (normalised(heading.text) for heading in page.headings if heading not in {use.heading for use in uses})
    kind = QUANTITIES[missing[0]].kind if missing and missing[0] in QUANTITIES else "plain"
    excused = len(names) > 1 and (named >= NAMED or (spec.is_list and any(unit_in(words, kind) for words in unknown)))
    if len(missing) > excused or not names or len(page.lines) < 2:
        return 0
    if figures and spec.group in ("trim_m", "x_m") and len(set(figures)) < 3 - bool(named):
        return 0
    if figures and spec.group == "trim_m":
        angles = "kn_m" in spec.values
        if (max(figures) > MAX_TRIM_M) != angles or not (named or (angles and figures == sorted(figures))):
            return 0
    if spec.values[:1] in (("moment_m4",), ("moment_aft_m4",)):
        # Only its title or its units tell such a table from a sounding table, or from Bonjean curves.
        if not named or not any(quantity_named(text, spec.values) for text in texts):
            return 0
        named += NAMED + 1
    if spec.group == "x_m" and not named and not names & {"station", "frame", "x_m"}:
        return 0
    if spec.group == "x_m" and figures and not named:
        return 1  # areas and half-breadths look alike
    return len(names) + 2 * bool(figures) + named - len(missing)
