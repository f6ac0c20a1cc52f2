import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster.hull.fairing import breaks, fair, subdivided
from loadmaster.hull.lofting import Station, loft
from loadmaster.hull.solid import attitudes


def station(x, points, knuckles=()):
    return Station(x, np.array(points, dtype=float), np.isin(np.arange(len(points)), knuckles))


def under(stations, draft):
    return loft(stations).under(attitudes(0, 0), np.array([float(draft)]))


def test_coarse_offsets_give_simpson_s_waterplane():
    numbers = [0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9.5, 10]
    halves = [0.1, 6.5, 15.1, 31.8, 42.5, 46.9, 47.7, 47.4, 45.5, 39.0, 24.4, 13.3, 0]
    wet = under(
        [station(60 * number, [(half, 0), (half, 30)]) for number, half in zip(numbers, halves, strict=True)], 10
    )
    assert wet.area_m2[0] == approx(41228, rel=0.003)
    assert wet.flotation_m[0, 0] - 300 == approx(12.64, abs=0.2)


@pytest.mark.parametrize(
    ("points", "knuckles", "area"),
    [
        ([(0, 0), (5, 2), (5, 6)], (), 10 + 40),
        ([(0, 0), (2, 1), (4, 2), (4.5, 4), (5, 6)], (), 8 + 36),
        ([(0, 0), (4, 2), (5, 6)], (), 8 + 36),
        ([(0, 0), (4, 2), (5, 3), (5.5, 6)], (1, 2), 8 + 9 + 31.5),
        ([(3, 0), (5, 2), (5, 4), (5, 6)], (), 16 + 40),
    ],
    ids=[
        "vee bottom and flat side",
        "two straight runs",
        "keel, chine and sheer",
        "marked chines",
        "flat bottom and chamfer",
    ],
)
def test_knuckles_and_flats_are_kept(points, knuckles, area):
    assert under([station(x, points, knuckles) for x in (0, 5, 10)], 7).volume_m3[0] == approx(10 * area)


def test_a_chine_between_two_curves_is_found():
    bottom = [(y, 0.2 * y + 0.01 * y * y) for y in range(6)]
    side = [(5 + 0.3 * rise - 0.01 * rise**2, 1.25 + rise) for rise in range(1, 6)]
    assert np.flatnonzero(breaks(np.array(bottom + side))).tolist() == [0, 5, 10]


def test_a_round_bilge_from_four_offsets():
    points = [(8 + math.sqrt(4 - (2 - z) ** 2), z) for z in (0, 0.5, 1, 2)] + [(10, 6), (10, 10)]
    stations = [station(x, points) for x in (0, 1)]
    assert under(stations, 5).volume_m3[0] == approx(100 - 2 * (4 - math.pi), abs=0.03)
    assert loft(stations).points[:, 1].max() == 10


@pytest.mark.parametrize("more", [[], [(10, 7)]], ids=["point for point", "stations with points of their own"])
def test_a_raked_barge_keeps_her_straight_rake(more):
    body = [station(x, [(10, 0), *more, (10, 10)]) for x in (0, 40, 80)]
    assert under([*body, station(100, [(10, 5), (10, 10)])], 11).volume_m3[0] == approx(20000 - 20 * 20 * 5 / 2)


@given(st.lists(st.floats(0, 20), min_size=2, max_size=12))
def test_a_fair_line_meets_its_offsets_and_never_overshoots_them(values):
    knots, values = np.arange(len(values)) ** 1.5 * 5, np.array(values)
    line = fair(knots, values, breaks(np.column_stack([knots, values])), subdivided(knots, 8))
    between = line[:-1].reshape(-1, 8).T
    assert line[::8] == approx(values, abs=1e-9)
    assert (between <= np.maximum(values[:-1], values[1:]) + 1e-9).all()
    assert (between >= np.minimum(values[:-1], values[1:]) - 1e-9).all()
