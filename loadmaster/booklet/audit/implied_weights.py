"""The difference in her distribution of weight that would explain the differences in shear and bending."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.audit.reruns import Rerun, Reruns
from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.tables import Array


class Span(NamedTuple):
    """The hull between two read-out points. An end of the ship is None."""

    aft: str | None
    fore: str | None
    more_t: tuple[float, ...]
    """In each condition, how much more weight, less buoyancy, the booklet has there."""


def implied_weights(reruns: Reruns) -> list[Span]:
    """The spans from aft, if some approved shear force or bending moment is outside its tolerance."""
    tests = [test for test in reruns.approved if test.result.strength and len(_frames(test)) > 1]
    if all(each.within for test in tests for each in test.verification.deviations if each.unit.startswith("kN")):
        return []
    frames = [frame for frame in _frames(tests[0]) if all(frame in _frames(test) for test in tests)]
    if len(frames) < 2:
        return []
    more_t = np.diff([[0.0, *_more_shear_t(test, frames), 0.0] for test in tests])
    spans = pairwise([None, *frames, None])
    return [Span(aft, fore, tuple(each.tolist())) for (aft, fore), each in zip(spans, more_t.T, strict=True)]


def _frames(test: Rerun) -> list[str]:
    """The read-out points with a known shear force, or else with a known bending moment."""
    known = test.known.load_kn("shear") or test.known.load_kn("bending")
    return [point.frame for point in test.result.strength if point.frame in known]


def _more_shear_t(test: Rerun, frames: list[str]) -> Array:
    """The known shear less the calculated, which is the extra load aft. Without shear, it is the slope of bending."""
    points = [point for point in test.result.strength if point.frame in frames]
    if shear_kn := test.known.load_kn("shear"):
        return np.array([(shear_kn[point.frame] - point.shear_kn) / GRAVITY_M_S2 for point in points])
    more_knm = [0.0, *(test.known.load_kn("bending")[point.frame] - point.bending_knm for point in points), 0.0]
    length_m = test.result.figures.ship.particulars.lpp_m
    x_m = [min(points[0].x_m - 1, 0.0), *(point.x_m for point in points), max(points[-1].x_m + 1, length_m)]
    slopes: Array = np.gradient(more_knm, x_m)[1:-1] / GRAVITY_M_S2
    return slopes
