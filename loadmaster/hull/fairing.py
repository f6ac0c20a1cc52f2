"""A fair curve through offsets, as a draughtsman would lay a batten: straight where they are, sharp at knuckles."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from loadmaster.model.tables import Array

STRAIGHT_M = 0.0006
"""Three offsets are in line if the middle one is this near the line through the others: rounding to the millimetre."""
KNUCKLE_DEG = 15.0
KNUCKLE_RATIO = 6.0
"""A point is a knuckle if the curve turns this far there, and this many times as sharply as on both sides of it."""
CORNER_DEG = 40.0
"""A turn this large is a knuckle whatever lies beside it: a batten bent round it would bulge far outside the hull."""


def breaks(points: Array) -> NDArray[np.bool_]:
    """The points of a plane curve at which the batten is cut: knuckles, and every point of a flat or straight run."""
    chords = np.diff(points, axis=0)
    lengths = np.hypot(*chords.T)
    cross = chords[:-1, 0] * chords[1:, 1] - chords[:-1, 1] * chords[1:, 0]
    turn_rad = np.abs(np.arctan2(cross, (chords[:-1] * chords[1:]).sum(axis=1)))
    in_line = np.abs(cross) < STRAIGHT_M * (lengths[:-1] + lengths[1:])
    straight = (np.abs(chords) < 1e-9).any(axis=1) | np.append(in_line, False) | np.append(False, in_line)
    cut: NDArray[np.bool_] = np.append(straight, True) | np.append(True, straight)
    sharpness = turn_rad / (lengths[:-1] + lengths[1:])
    beside = np.maximum(sharpness[:-2], sharpness[2:])
    cut[2:-2] |= (turn_rad[1:-1] > np.radians(KNUCKLE_DEG)) & (sharpness[1:-1] > KNUCKLE_RATIO * beside)
    cut[1:-1] |= turn_rad > np.radians(CORNER_DEG)
    # One turn between two cuts is no evidence of a curve.
    cut[1:-1] |= cut[:-2] & cut[2:] & (turn_rad > np.radians(KNUCKLE_DEG))
    return cut


def fair(knots: Array, values: Array, cut: NDArray[np.bool_], at: Array) -> Array:
    """A cubic spline between each two cuts, held back so that it never passes beyond the offsets on either side."""
    leaving = np.diff(values) / np.diff(knots)
    arriving = leaving.copy()
    for first, last in pairwise(np.flatnonzero(cut).tolist()):
        if last - first > 1:
            slopes = _slopes(knots[first : last + 1], values[first : last + 1])
            leaving[first:last], arriving[first:last] = slopes[:-1], slopes[1:]
    piece = np.clip(np.searchsorted(knots, at, side="right") - 1, 0, len(knots) - 2)
    width, rise = np.diff(knots)[piece], np.diff(values)[piece]
    t = (at - knots[piece]) / width
    bulge = (1 - t) * (leaving[piece] * width - rise) - t * (arriving[piece] * width - rise)
    faired: Array = values[piece] + t * rise + t * (1 - t) * bulge
    return faired


def subdivided(knots: Array, parts: int) -> Array:
    """The knots, with each interval divided into equal parts."""
    return np.interp(np.arange((len(knots) - 1) * parts + 1) / parts, np.arange(len(knots)), knots)


def _slopes(knots: Array, values: Array) -> Array:
    """The slopes of the not-a-knot spline (a parabola for three points), limited as by Hyman (1983)."""
    width = np.diff(knots)
    secant = np.diff(values) / width
    count = len(knots)
    if count == 3:
        slopes = np.gradient(values, knots, edge_order=2)
    else:
        system, sides, inner = np.zeros((count, count)), np.zeros(count), np.arange(1, count - 1)
        system[inner, inner - 1], system[inner, inner + 1] = width[1:], width[:-1]
        system[inner, inner] = 2 * (width[:-1] + width[1:])
        sides[inner] = 3 * (width[1:] * secant[:-1] + width[:-1] * secant[1:])
        for end, inward in ((0, 1), (-1, -2)):
            near, far = width[end], width[inward]
            system[end, end], system[end, inward] = far, near + far
            sides[end] = ((3 * near + 2 * far) * far * secant[end] + near**2 * secant[inward]) / (near + far)
        slopes = np.linalg.solve(system, sides)
    before, after = np.append(secant[0], secant), np.append(secant, secant[-1])
    most = np.where(before * after > 0, 3 * np.minimum(np.abs(before), np.abs(after)), 0.0)
    limited: Array = np.sign(after) * np.clip(np.sign(after) * slopes, 0, most)
    return limited
