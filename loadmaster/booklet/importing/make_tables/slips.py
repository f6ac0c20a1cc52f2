"""Rows whose displacement or volume is out of order. She could not be opened with them, so they are left out."""

from bisect import bisect_right

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.records import Records
from loadmaster.files.ship.space_tables import MAX_DIP
from loadmaster.formats.csv_file import Index
from loadmaster.model.tables import Array

MAX_SLIPS, MAX_SHARE = 2, 0.1
"""With more rows out of order than this number and this share, the column was misread, and none is left out."""


def without_slips(records: Records, job: ImportJob) -> Records:
    """The rows of a table, which are in order of their key, without the few that break a column's rise."""
    key = next((name for name in ("sounding_m", "depth_m", "draft_m") if name in records), None)
    keep = np.ones(len(records), bool)
    for name in (name for name in records.columns if key and name.startswith(("displacement_t", "volume_"))):
        for rows in records.groups(job.spec.group):
            values = records[name][rows]
            dip = 0.0 if name == "displacement_t" else MAX_DIP / 2 * float(np.sort(values)[-2:][0])
            if len(rows) < 4 or np.isnan(values).any() or (np.maximum.accumulate(values) - values).max() <= dip:
                continue
            slips = rows[_out_of_order(records[key or ""][rows], values, dip)]
            for row in slips[keep[slips]] if len(slips) <= max(MAX_SLIPS, MAX_SHARE * len(rows)) else ():
                problem = f"{name} {records[name][row]:.10g} is out of order, so the row is left out."
                job.summary.slips.append((records.place(row), problem))
                keep[row] = False
    records.leave_out(~keep, "a figure in it is out of order", job.summary)
    return records.take(keep)


def _out_of_order(keys: Array, values: Array, dip: float) -> Index:
    """The fewest places without which the values rise, apart from dips of this size."""
    kept = _longest_rise(values)
    others = np.setdiff1d(np.arange(len(values)), kept)
    after = np.searchsorted(kept, others)
    around = np.concatenate([[-np.inf], values[kept], [np.inf]])
    slips: Index = others[(values[others] < around[after] - dip) | (values[others] > around[after + 1] + dip)]
    for step, at in enumerate(slips):
        # Where leaving out either of two rows would do, the slip is the one that is further from the curve.
        other = at - 1 if at and values[at] < values[at - 1] else at + 1
        rest = kept[kept != other]
        if other in kept and (np.diff(values[np.sort(np.append(rest, at))]) >= 0).all():
            near = rest[np.argsort(np.abs(rest - (at + other) / 2))[:2]]
            slope = (values[near[1]] - values[near[0]]) / (keys[near[1]] - keys[near[0]])
            errors = [
                abs(values[near[0]] + slope * (keys[each] - keys[near[0]]) - values[each]) for each in (at, other)
            ]
            slips[step] = other if errors[1] > errors[0] else at
    return slips


def _longest_rise(values: Array) -> Index:
    """The places of the longest subsequence that never falls, by patience sorting."""
    tops: list[float] = []
    ends: list[int] = []
    before = np.full(len(values), -1)
    for at, value in enumerate(values.tolist()):
        pile = bisect_right(tops, value)
        before[at] = ends[pile - 1] if pile else -1
        tops[pile : pile + 1], ends[pile : pile + 1] = [value], [at]
    places = [ends[-1]]
    while before[places[-1]] >= 0:
        places.append(int(before[places[-1]]))
    return np.array(places[::-1], np.intp)
