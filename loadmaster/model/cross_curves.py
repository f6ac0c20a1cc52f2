"""Cross curves, and the spline that interpolates them between the tabulated angles."""

from dataclasses import dataclass

import numpy as np

from loadmaster.model.tables import Array, Table

STEPS_PER_DEGREE = 10
"""Levers are calculated at this spacing. Straight lines between them lose about 0.000001 m·rad of area."""


@dataclass(frozen=True, slots=True, eq=False)
class CrossCurves:
    table: Table
    """KN from the baseline, whatever KG the booklet assumed; a column for each of `angles_deg`."""
    angles_deg: Array
    heel_deg: Array
    """Evenly spaced, from the last tabulated angle on one side to the same on the other."""
    sines: Array
    """Of `angles_deg`."""
    terms: Array
    """Rows of values at `heel_deg`: the spline through 1 at each of `angles_deg` in turn, then the sine and cosine."""

    @classmethod
    def of(cls, table: Table, angles_deg: Array) -> "CrossCurves":
        steps = int(angles_deg[-1] * STEPS_PER_DEGREE + 1e-6)
        heel_deg = np.arange(-steps, steps + 1) / STEPS_PER_DEGREE
        spline = np.sign(heel_deg)[:, None] * _spline_weights(angles_deg, np.abs(heel_deg))
        terms = np.array([*spline.T, np.sin(np.radians(heel_deg)), np.cos(np.radians(heel_deg))])
        return cls(table, angles_deg, heel_deg, np.sin(np.radians(angles_deg)), terms)


def _spline_weights(angles: Array, at: Array) -> Array:
    """A cubic spline that leaves the origin with zero value and zero slope, as a matrix on its other knots' values.

    Its last two pieces are one cubic (not-a-knot), since nothing says that the curvature ends at zero.
    """
    knots = np.concatenate([[0.0], angles])
    count, width = len(knots), np.diff(knots)
    values = np.eye(count)
    slopes = np.diff(values, axis=0) / width[:, None]
    system, sides = np.zeros((count, count)), np.zeros((count, count))
    system[0, :2], sides[0] = (2 * width[0], width[0]), 6 * slopes[0]
    for knot in range(1, count - 1):
        system[knot, knot - 1 : knot + 2] = width[knot - 1], 2 * (width[knot - 1] + width[knot]), width[knot]
        sides[knot] = 6 * (slopes[knot] - slopes[knot - 1])
    system[-1, -3:] = width[-1], -(width[-2] + width[-1]), width[-2]
    curvatures = np.linalg.solve(system, sides)

    piece = np.clip(np.searchsorted(knots, at, side="right") - 1, 0, count - 2)
    after = ((at - knots[piece]) / width[piece])[:, None]
    before = 1 - after
    bend = (before**3 - before) * curvatures[piece] + (after**3 - after) * curvatures[piece + 1]
    weights: Array = before * values[piece] + after * values[piece + 1] + bend * width[piece, None] ** 2 / 6
    return weights[:, 1:]
