"""Records with the columns of one of her CSV files, and no others."""

import re

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError, one_of
from loadmaster.booklet.importing.records import Mask, Records, blanks
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.booklet.physics.stability import upright
from loadmaster.files.ship.hull_files.offsets import OFFSETS
from loadmaster.files.ship.passage_files import POWER
from loadmaster.files.ship.schemas import FOR_STABILITY, SCHEMAS

WRITTEN = SCHEMAS | {"offsets": OFFSETS, "power": POWER}
"""The columns of each CSV file that an import can write."""
SAME_LIMIT_M = 0.05

_ONLY_SHOWN = ("cb", "cw", "cm", "cp", "wetted_surface_m2")


def without_blanks(records: Records, name: str, job: ImportJob, excused: Mask | None = None) -> Records:
    """The records without the rows on which a column is blank, which are reported."""
    missing = blanks(records.get(name)) & (True if excused is None else ~excused)
    may_fill = name in job.spec.quantities and name not in job.spec.keys and missing.mean() > 0.5
    fill = [Answer(f"Every blank {name} is", "fill", f"{name}={TYPED}")] if may_fill else []
    return records.without(missing, f"{name} is blank. Fill it in: a blank is never taken as zero.", job.summary, *fill)


def in_schema_columns(records: Records, table: str, job: ImportJob) -> Records:
    schema = WRITTEN[table]
    if table in ("hydrostatics", "cross_curves", "buoyancy") and not records.get("trim_m").any():
        records.columns.pop("trim_m")
    if "min_gm_m" in records and "max_kg_m" in records:
        _choose_a_limit(records, job)
    required = [next(filter(records.__contains__, need.split("|")), need.partition("|")[0]) for need in schema.required]
    required = [name for name in required if name in records or name not in schema.may_be_absent]
    required += sorted(
        (name for name in records.columns if re.fullmatch(schema.pattern, name)),
        key=lambda name: float(name.rpartition("_")[2]),
    )
    for name in required:
        excused = np.zeros(len(records), bool)
        for rows in records.groups("tank") if name in FOR_STABILITY and "tank" in records else ():
            excused[rows] = blanks(records.get(name)[rows]).all()
        records = without_blanks(records, name, job, excused)
    optional = [name for name in schema.optional if name not in required and not blanks(records.get(name)).all()]
    for name in [name for name in optional if name not in (*schema.text, *schema.may_be_blank)]:
        if (missing := blanks(records[name])).any():
            optional.remove(name)
            tell = job.summary.note if name in _ONLY_SHOWN else job.summary.warn
            tell(f"{name} is left out of the whole table, because it is blank in {records.place(missing.argmax())}.")
    names = sorted([*required, *optional], key=lambda name: name != "trim_m")
    return Records(records.grids, records.lines, {name: records.get(name) for name in names})


def _choose_a_limit(records: Records, job: ImportJob) -> None:
    """Keeps the maximum KG, if the minimum GM beside it is the same limit or a milder one. Otherwise it asks."""
    headings = {use.name: use.heading for use in job.summary.columns if use.name in ("min_gm_m", "max_kg_m")}
    km_m = upright(records.as_rows("limit_curve"), job.ship, job.tables.get("hydrostatics"), "km_m")
    stricter_m = (records["max_kg_m"] + records["min_gm_m"] - km_m)[~np.isnan(km_m)]
    unlike = any(re.search(r"damag|intact|破损|完整", normalised(text)) for text in headings.values())
    if unlike or (stricter_m > SAME_LIMIT_M).sum() > max(0.1 * len(stricter_m), 1):
        problem = (
            f"{records.grids[0].place()}: has both a minimum GM and a maximum KG, which are not the same limit."
            " Only one can be kept. Keep the stricter."
        )
        raise QuestionError(
            problem, *one_of("column", {f"{text}=ignore": f"Leave out {text}" for text in headings.values()})
        )
    del records.columns["min_gm_m"]
    if len(stricter_m):
        job.summary.note("The minimum GM is left out. With her KM it is no stricter than the maximum KG.")
    else:
        job.summary.assume(
            "The maximum KG is kept, and the minimum GM is left out. Check that they are the same limit."
        )
