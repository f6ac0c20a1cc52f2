"""What stands against a reading: physics, a doubt about its signs, a missing column, or rows that cannot be read."""

from collections import defaultdict

import numpy as np

from loadmaster.booklet.importing.make_tables.space_ids import for_each
from loadmaster.booklet.importing.origins_and_signs import POSITIVE_DIRECTIONS
from loadmaster.booklet.importing.proving.reading import Reading, kind_of
from loadmaster.booklet.importing.proving.remedies import remedies
from loadmaster.booklet.importing.questions import INSIST, Answer, QuestionError, one_of
from loadmaster.booklet.importing.read_columns.column_names import column_answer
from loadmaster.booklet.importing.records import blanks
from loadmaster.booklet.importing.vocabulary import in_words
from loadmaster.booklet.physics.comparison import Comparison, trims_of
from loadmaster.booklet.physics.spaces import as_gauged, pipes_aft
from loadmaster.model.errors import some

MIN_PIPES = 3
"""So many tanks must show where their pipes are, before most being forward raises a doubt."""


def raise_objections(reading: Reading) -> None:
    """Raises the first question that this reading must answer, with all the rows that cannot be read."""
    question = None if reading.job.choices.one("insist") else _contradiction(reading)
    if question := question or _missing_column(reading) or _trim_sign(reading):
        question.others = reading.job.summary.problems.questions()
        raise question
    reading.job.summary.problems.require_none()


def _contradiction(reading: Reading) -> QuestionError | None:
    """The first law that the reading breaks.

    Tanks under the same headings are read alike. So if most of them agree, the others have errors of their own, which
    are findings of the audit.
    """
    records, kind = reading.records, kind_of(reading.table)
    grids = dict(zip(records.get(kind, text=True), records.grids, strict=True))
    alike: defaultdict[tuple[str, object], list[Comparison]] = defaultdict(list)
    for each in reading.comparisons:
        alike[each.title, each.space and reading.job.summary.heading_rows.get(grids.get(each.space))].append(each)
    titles = list(dict.fromkeys(title for title, _ in alike))
    for (title, _), own in sorted(alike.items(), key=lambda item: titles.index(item[0][0])):
        broken = {each.space: each for each in reversed(own) if each.problem}
        if len(broken) > len({each.space for each in own}) / 2:
            return _question(reading, list(broken.values())[::-1], stage=2 + titles.index(title))
    return None


def _question(reading: Reading, broken: list[Comparison], stage: int) -> QuestionError:
    found, kind = broken[0], kind_of(reading.table)
    source, answers = reading.source_of(found), remedies(reading, found)
    place = source.place(found.wrong[len(found.wrong) // 2]) if source else f"{found.table}.csv"
    spaces = [each.space for each in broken if each.space]
    if spaces and len(spaces) < len(set(reading.records.get(kind, text=True))):
        answers.append(for_each(spaces, f"Leave out {some(spaces)}", "ignore"))
    also = f" So do {some(spaces[1:])}." if spaces[1:] else ""
    text = f"{place}: as it is read, {found.problem}{also}"
    return QuestionError(text, *answers, INSIST, cause=found.title, stage=stage)


def _missing_column(reading: Reading) -> QuestionError | None:
    """The question for a column that the table can do without, while a column with an unknown heading might be it."""
    job = reading.job
    free = [use for use in job.summary.columns if use.key and not use.name]
    lacking = [name for name in job.spec.may_lack if blanks(reading.records.get(name)).all()]
    # One stray column in a table of volumes is none of its three centres.
    for name in lacking if len(free) > max(len(lacking) - 2, 0) else ():
        if name not in job.choices.all("without"):
            without = Answer(f"The file has no {in_words(name)}", "without", name)
            answers = (column_answer(use.heading, use.key, name, "if-proved") for use in free)
            problem = f"{reading.records.place(0)}: no column was recognised as {name}. Which column is it?"
            return QuestionError(problem, *answers, without, cause=f"no {name}", otherwise=without)
    return None


def _trim_sign(reading: Reading) -> QuestionError | None:
    """The question for trims whose sign nothing states or proves, and which look reversed with that of ship.toml.

    Booklets go further by the stern than by the head, and most sounding pipes are aft.
    """
    job, axes = reading.job, reading.job.ship.axes
    proved = any(each.columns[0] == "trim_m" for each in reading.comparisons)
    if (
        proved
        or "trim-positive" in job.summary.stated
        or job.choices.one("trim-positive")
        or job.choices.fills("trim_m")
    ):
        return None
    trims_m, why = reading.records.columns.get("trim_m", np.zeros(1)), ""
    if "tank_trims" in reading.tables:
        trims_m = np.array(
            [float(name.rpartition("_")[2]) for name in reading.tables["tank_trims"].columns if "_at_" in name]
        )
        aft = list(pipes_aft(reading.rows["tank_trims"], reading.ship, as_gauged(reading.rows)).values())
        why = "most sounding pipes are at the fore end of their tanks" * (
            len(aft) >= MIN_PIPES and 3 * sum(aft) < len(aft)
        )
    own = job.tables.get("hydrostatics") if reading.table != "hydrostatics" else None
    middle_m, hers_m = (
        axes.trim(float(each.min() + each.max())) for each in (trims_m, trims_of(own) if own else np.zeros(1))
    )
    if middle_m < -1e-6 <= hers_m:
        why = "the trims go further by the head than by the stern"
    if not why:
        return None
    problem = f"{reading.records.place(0)}: with the sign in ship.toml, {why}. Which trim is positive in this file?"
    return QuestionError(problem, *one_of("trim-positive", POSITIVE_DIRECTIONS["trim"]), cause="sign of the trims")
