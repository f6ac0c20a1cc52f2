"""The other readings that might hold, where physics contradicts one."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.importing.origins_and_signs import ORIGINS, POSITIVE_DIRECTIONS
from loadmaster.booklet.importing.proving.reading import Reading
from loadmaster.booklet.importing.questions import TYPED, Answer, Trial, one_of
from loadmaster.booklet.importing.read_columns.column_names import column_answer
from loadmaster.booklet.importing.read_columns.datums import CENTRE_DATUMS, DRAFT_PLACES
from loadmaster.booklet.importing.read_columns.unit_conversion import unit_answers
from loadmaster.booklet.importing.read_columns.wide_tables import MEANINGS
from loadmaster.booklet.importing.specs import SOURCES
from loadmaster.booklet.importing.vocabulary import QUANTITIES, in_words
from loadmaster.booklet.physics.buoyancy import ACROSS_TRIMS
from loadmaster.booklet.physics.comparison import Comparison
from loadmaster.booklet.physics.hydrostatics import DRAFT_PLACE, LCF_AGAINST_LCB
from loadmaster.booklet.physics.stability import kn_columns

_LEVELS = ("draft_m", "sounding_m", "ullage_m", "depth_m", "z_m", "half_breadth_m", "add_m", "add_ullage_m")
"""The lengths that booklets print in centimetres or millimetres."""


def remedies(reading: Reading, found: Comparison) -> list[Answer]:
    """Each answer that changes how a column of this comparison is read."""
    job = reading.job
    read = {name for use in job.summary.columns if use.name for name in use.name.split(" by ")}
    answers: list[Answer] = []
    for name in (*found.columns, *["moment_tm"] * ("moment_m4" in found.columns)):
        for own in (name, *(source for sources in SOURCES.get(name, ()) for source in sources)):
            answers += _for_column(reading, found, own, name == found.columns[0]) if own in read else []
    for origin, words in ORIGINS.items() if found.columns[0] == "moment_aft_tm" else ():
        for way in POSITIVE_DIRECTIONS["x"]:
            label = f"The moments are about {words.removeprefix('From ')}, positive {way}"
            answers.append(
                Answer(label, "measured", f"moment_aft_tm={origin}:{way}", trial=_trial(reading, "measured"))
            )
    if found.title in (DRAFT_PLACE, ACROSS_TRIMS):
        answers[:0] = one_of("draft-at", DRAFT_PLACES, trial=_trial(reading, "draft-at"))
    if found.title == LCF_AGAINST_LCB:
        answers += _lost_signs(reading, found)
    if found.columns[0] == "kn_m":
        answers.append(Answer("They are KN, which assumes no KG", "assumed-kg", "0", trial="offer"))
        levers = reading.rows["cross_curves"]
        if any((levers[name] < 0).any() for name in kn_columns(levers).values()):
            answers.append(Answer("They are MS, as in GZ = MS + GM sin φ", "assumed-kg", "KM", trial="offer"))
    if found.implied is not None:
        kg_m = f"{round(found.implied, 1) + 0.0:g}"
        answers += [Answer(f"They assume a KG of {kg_m} m", "assumed-kg", kg_m, trial="offer")]
        answers += [Answer("They assume another KG, in m", "assumed-kg", TYPED)]
    return list(dict.fromkeys(answers))


def _trial(reading: Reading, *keys: str) -> Trial:
    """What the file or the user states is never overruled without asking."""
    job = reading.job
    stated = {*job.summary.stated, *(option for option, _ in job.choices.given), *job.choices.pairs("unit")}
    return "overrule" if stated & {*keys} else "adopt"


def _for_column(reading: Reading, found: Comparison, name: str, likeliest: bool) -> Iterator[Answer]:
    job, kind = reading.job, QUANTITIES[name].kind
    own = next((use for use in job.summary.columns if use.name == name and use.key), None)
    if kind == "x":
        yield from _origins(reading, found, name, likeliest)
    elif kind in ("y", "trim"):
        trial, own_way = _trial(reading, f"{kind}-positive"), getattr(job.ship.conventions, f"{kind}_positive")
        ways = one_of(f"{kind}-positive", POSITIVE_DIRECTIONS[kind], trial=trial)
        yield from (each for each in ways if trial == "overrule" or each.value != own_way)
    if name == "centre_z_m":
        yield from one_of("centre-from", CENTRE_DATUMS, trial=_trial(reading, "centre-from"))
    # A unit that is printed is doubted only in the likeliest column.
    doubted = likeliest or (name not in job.summary.stated and kind != "trim")
    if doubted and kind not in ("text", "plain", "heel") and found.columns != ("trim_m",):
        in_use = {use.unit for use in job.summary.columns if (use.name or "").partition(" ")[0] == name}
        unlikely = in_use if name in _LEVELS else {*in_use, "cm", "mm"}
        yield from (
            each for each in unit_answers(name, _trial(reading, name)) if each.value.partition("=")[2] not in unlikely
        )
    if name in ("draft_m", "z_m") and job.spec.group == "x_m":
        yield Answer("The waterlines are numbered. Their spacing, in m, is", "unit", f"{name}={TYPED}")
    if name in ("displacement_t", "tpc_t_cm") and "tpc_t_cm" in found.columns:
        yield Answer(f"{in_words(name)} is for fresh water", "water", f"{name}=1.000", trial="offer")
    for other in job.spec.values if name in job.spec.values and likeliest else ():
        if other != name and not own:
            yield Answer(f"The figures are: {MEANINGS[other].lower()}", "values", other, trial="offer")
        elif other != name and own and other in job.spec.quantities:
            yield column_answer(own.heading, own.key, other, "offer")
    if own and likeliest:
        for use in (use for use in job.summary.columns if use.key and not use.name):
            yield column_answer(use.heading, use.key, name, "offer")._replace(also=(("column", f"{own.key}=ignore"),))
    if own and name in ("tpc_t_cm", "kb_m", *job.spec.may_lack):
        yield Answer(f"Leave out “{own.heading}”", "column", f"{own.key}=ignore")


def _origins(reading: Reading, found: Comparison, name: str, likeliest: bool) -> Iterator[Answer]:
    """Other origins and directions: for the whole file, or for the one column where it disagrees with another."""
    trial, own = _trial(reading, "x-origin", "x-positive", "measured"), reading.job.ship.conventions.x_origin
    alone = found.title == LCF_AGAINST_LCB or (name == "lcf_m" and likeliest and "lcb_m" in reading.records)
    for origin, origin_words in ORIGINS.items():
        for way, way_words in POSITIVE_DIRECTIONS["x"].items():
            label = f"{origin_words}, {way_words.lower()}"
            if alone:
                yield Answer(
                    f"{in_words(name)} only: {label.lower()}", "measured", f"{name}={origin}:{way}", trial=trial
                )
            elif likeliest:
                yield Answer(label, "x-origin", origin, (("x-positive", way),), trial)
            elif origin == own:
                yield Answer(way_words, "x-positive", way, trial=trial)


def _lost_signs(reading: Reading, found: Comparison) -> Iterator[Answer]:
    """A centre that passes midships, and is printed without its sign on one side of that row, makes a V."""
    records = reading.tables["hydrostatics"]
    middle_m = reading.job.ship.axes.x_out(reading.job.ship.particulars.lpp_m / 2)
    for name in found.columns:
        for deeper in (True, False):
            wrong = np.zeros(len(records), bool)
            for rows in records.groups("trim_m"):
                offsets_m = records[name][rows] - middle_m
                at = int(np.abs(offsets_m).argmin())
                if 0 < at < len(rows) - 1 and offsets_m[0] * offsets_m[-1] > 0:
                    at += abs(offsets_m[at + 1]) < abs(offsets_m[at - 1])
                    wrong[rows[at:] if deeper else rows[:at]] = True
            grids = dict.fromkeys(records.grids[wrong])
            values = [
                f"{name}={grid.rows_named(records.lines[wrong & (records.grids == grid)].tolist())}" for grid in grids
            ]
            if values:
                label = f"{in_words(name)} has lost its sign at her {'deeper' if deeper else 'lighter'} drafts"
                yield Answer(
                    label, "other-sign", values[0], tuple(("other-sign", each) for each in values[1:]), "adopt"
                )
