"""Where a page's drafts and its windage centre are measured, and bringing them to her own datums."""

import re
from collections.abc import Sequence

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import QuestionError, one_of
from loadmaster.booklet.importing.read_columns.column_names import Page, SourceColumn
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.physics.comparison import level_page
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.tables import Array

DRAFT_PLACES = {
    "midship": "The drafts are amidships",
    "lcf": "The drafts are at the LCF",
    "ap": "The drafts are at the aft perpendicular",
    "fp": "The drafts are at the forward perpendicular",
}
CENTRE_DATUMS = {
    "baseline": "The centre is measured from the baseline",
    "waterline": "The centre is measured from the waterline",
    "half-draft": "The centre is measured from half the draft",
    "underwater-centre": "The centre is measured from the centre of the underwater area",
}

_DRAFT_WORDS = {
    "midship": r"\ba?midships?\b|\bmean\b",
    "lcf": r"\blcf\b",
    "ap": r"\b(ap|aft)\b",
    "fp": r"\b(fp|fwd|fore)\b",
}
_FROM = r"\b(above|abv|from|over) (the )?"
_CENTRE_WORDS = {
    "baseline": rf"{_FROM}(base|bl\b|keel)|^centre z m$|距基",
    "waterline": rf"{_FROM}w(l|ater)|水线以上|距水线",
    "half-draft": r"\bhalf (of )?(the )?dra|\b[dt] ?/ ?2\b|\bmid dra",
    "underwater-centre": rf"{_FROM}.*(under ?water|lateral resist)",
}


def drafts_to_her_own(records: Records, uses: Sequence[SourceColumn], page: Page, job: ImportJob) -> None:
    """Converts the drafts of a trimmed table, if they are not measured where ship.toml says that hers are."""
    if "draft_m" not in records or "trim_m" not in job.spec.quantities:
        return
    titles = [found[0] for title in page.titles if (found := re.search(r"dra\w+ (is |are )?(measured )?at .*", title))]
    texts = [use.words for use in uses if use.name == "draft_m"] + titles
    place, trims_m = (
        job.said("draft-at", _DRAFT_WORDS, texts),
        job.ship.axes.trim(np.nan_to_num(records.get("trim_m"))),
    )
    own, lpp_m = job.ship.conventions.draft_at, job.ship.particulars.lpp_m
    if place is None or place == own or not trims_m.any():
        return

    def x_m(name: str) -> Array | float:
        shares = {"ap": 0.0, "midship": 0.5, "fp": 1.0}
        return job.ship.axes.x_in(_lcf_m(records, page, job)) if name == "lcf" else lpp_m * shares[name]

    records.columns["draft_m"] = records["draft_m"] + trims_m * (x_m(place) - x_m(own)) / lpp_m
    job.summary.note(
        f"{DRAFT_PLACES[place]}. They are converted to drafts {'at the LCF' if own == 'lcf' else 'amidships'}."
    )


def centre_to_baseline(records: Records, uses: Sequence[SourceColumn], page: Page, job: ImportJob) -> None:
    """Converts the height of the windage centre. It asks what that is measured from, if the page does not say."""
    if (use := next((use for use in uses if use.name == "centre_z_m"), None)) is None:
        return
    titles = [title for title in page.titles if re.search(r"\b(cent|lever|arm|z\b)", title)]
    datum, draft_m = job.said("centre-from", _CENTRE_WORDS, [use.words, *titles]), records.get("draft_m")
    if datum is None:
        problem = f'{page.grid.place()}: what is "{use.label}" measured from?'
        raise QuestionError(problem, *one_of("centre-from", CENTRE_DATUMS, trial="adopt"))
    under_m = records.columns.get("underwater_centre_z_m", draft_m / 2)
    heights_m = {"waterline": draft_m, "half-draft": draft_m / 2, "underwater-centre": under_m}
    if datum in heights_m:
        records.columns["centre_z_m"] = records["centre_z_m"] + heights_m[datum]
        job.summary.note(f"{CENTRE_DATUMS[datum]}. It is converted to a height above the baseline.")


def _lcf_m(records: Records, page: Page, job: ImportJob) -> Array:
    if "lcf_m" in records:
        return records["lcf_m"]
    if (rows := job.tables.get("hydrostatics")) is None or job.spec.needs[1] == "displacement_t":
        raise LoadmasterError(
            f"{page.grid.place()}: its drafts cannot be converted without the LCF. Import her hydrostatics first."
        )
    lcf_m, trims_m = np.zeros(len(records)), np.nan_to_num(records.get("trim_m"))
    for own in records.groups("trim_m"):
        near = level_page(rows, trims_m[own[0]])
        lcf_m[own] = np.interp(records["draft_m"][own], rows["draft_m"][near], rows["lcf_m"][near])
    return lcf_m
