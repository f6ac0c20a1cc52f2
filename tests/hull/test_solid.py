import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import LoadmasterError
from loadmaster.hull.cutting import part_within
from loadmaster.hull.equilibrium import Floating, heeled
from loadmaster.hull.mesh import closed_solid
from loadmaster.hull.silhouette import silhouette
from loadmaster.hull.solid import Solid, attitudes
from tests import box
from tests.shapes import box_mesh, cylinder_mesh, prism

BOX = Solid.of_triangles(box_mesh())


def upright_at(draft):
    zero = np.zeros(1)
    return Floating(zero, zero, np.array([draft]), np.array([[50.0, 0, draft]]), zero)


@given(st.floats(0, 90), st.floats(0.5, 9.5))
def test_the_heeled_box_against_its_section(heel, draft):
    floating = heeled(BOX, np.array([2000 * draft]), np.array([[50.0, 0, 4]]), np.radians([heel]), upright_at(draft))
    assert (floating.kn_m[0], floating.level_m[0]) == approx(
        (box.kn(heel, draft), box.water_level(heel, draft)), abs=1e-5
    )


def test_the_box_on_her_beam_ends():
    floating = heeled(BOX, np.array([1e4]), np.array([[50.0, 0, 4]]), np.radians([90.0]), upright_at(5))
    assert floating.kn_m[0] - 4 == approx(1.0)


def test_she_trims_until_b_is_under_g():
    """Wall-sided at a slope s, B lies L² s / 12d aft and L² s² / 24d up, and G must be on the vertical through it."""
    slope = 0.02
    lcg = 50 - 1e4 * slope / 60 + (8 - 2.5 - 1e4 * slope**2 / 120) * slope
    floating = heeled(BOX, np.array([1e4]), np.array([[lcg, 0, 8]]), np.zeros(1), upright_at(3))
    assert math.tan(floating.trim_rad[0]) == approx(slope, abs=1e-8)


def test_failing_to_converge_is_an_error():
    with pytest.raises(LoadmasterError, match="No floating position"):
        heeled(BOX, np.array([21000.0]), np.array([[50.0, 0, 4]]), np.zeros(1), upright_at(5))


@given(st.floats(-1.5, 1.5), st.floats(-0.1, 0.1), st.floats(-3, 8), st.tuples(*[st.floats(-50, 50)] * 3))
def test_moving_the_origin_moves_only_the_centres(heel, trim, level, shift):
    frames = attitudes(heel, trim)
    here = BOX.under(frames, np.array([level]))
    there = Solid.of_triangles(box_mesh() + shift).under(frames, level + frames[:, 2] @ shift)
    assert there.volume_m3 == approx(here.volume_m3, abs=1e-5)
    if here.volume_m3[0] > 1:
        assert there.centre_m == approx(here.centre_m + frames @ shift, abs=1e-6)


def test_a_space_that_is_not_convex_is_cut_by_the_hull():
    """An L-shaped tank, given from a corner that does not see all the rest, and reaching beyond the side."""
    ell = [(0, 2), (8, 2), (8, 12), (14, 12), (14, -1), (0, -1)]
    wet = Solid.of_triangles(part_within(box_mesh(), 20, 30, ell)).under(attitudes(0, 0), np.array([1.0, 6, 11]))
    assert wet.volume_m3 == approx([100, 280, 360])
    assert wet.inertia_m4[:, 1] == approx([10 * 10**3 / 12, 10 * 2**3 / 12, 0], abs=1e-6)
    assert wet.centre_m[2] == approx([25, (200 * 5 + 160 * 9) / 360, (200 * 1 + 160 * 6) / 360])


def test_a_silhouette_counts_overlaps_once():
    house, roof = [(10, 8), (30, 8), (30, 16), (10, 16)], [(20, 16), (40, 16), (20, 22)]
    area, centre = silhouette(box_mesh(), [house, roof, house]).between(5, np.inf)
    assert (area, centre) == approx((500 + 120 + 60, (500 * 7.5 + 120 * 13 + 60 * 18) / 680), abs=1e-3)


@given(st.randoms())
def test_a_mesh_is_turned_the_right_way_however_its_triangles_face(random):
    mesh = np.array([face[::-1] if random.random() < 0.5 else face for face in cylinder_mesh(sides=12)])
    assert closed_solid(mesh).volume_m3 == approx(100 * 3 * 25)


@pytest.mark.parametrize(
    ("mesh", "volume"),
    [
        (box_mesh()[:, ::-1], 20000),
        (np.concatenate([box_mesh(), box_mesh()]), 20000),
        (box_mesh() + np.random.default_rng(1).uniform(-1e-6, 1e-6, (12, 3, 3)), 20000),
        (np.concatenate([box_mesh(), box_mesh()[:, ::-1] / 10 + (0, 0, -5)]), 20020),
    ],
    ids=["inside out", "given twice", "rounded corners", "a separate body, inside out"],
)
def test_harmless_faults_are_repaired(mesh, volume):
    assert closed_solid(mesh).volume_m3 == approx(volume)


def test_a_corner_on_another_triangle_s_edge_is_no_hole():
    (a, b, c), *rest = box_mesh()
    assert closed_solid(np.array([(a, (a + b) / 2, c), ((a + b) / 2, b, c), *rest])).volume_m3 == approx(20000)


@pytest.mark.parametrize(
    ("mesh", "message"),
    [
        (box_mesh()[:-1], r"a hole at x 0\.00 to 0\.00, y -10\.00 to 10\.00, z 0\.00 to 10\.00"),
        (box_mesh()[box_mesh()[..., 2].min(axis=1) < 10], r"z 10\.00 to 10\.00\."),
        (prism([(0, 0), (10, 0), (10, 10), (0, 10)], 100)[[0, 1, 2, 3, 4, 5, 8, 9, 10, 11]], r"y 0\.00 to 0\.00"),
        (np.concatenate([box_mesh(), box_mesh() / 10 + (20, 0, -0.5)]), "two bodies of the mesh overlap near x 2"),
    ],
)
def test_what_cannot_be_repaired_is_refused_with_its_place(mesh, message):
    with pytest.raises(LoadmasterError, match=message):
        closed_solid(mesh)


def test_a_cut_is_closed_with_few_triangles_and_keeps_the_volume_of_the_circular_segment():
    cylinder = cylinder_mesh(sides=720)
    part = part_within(cylinder, 20, 50, [(-6, -1), (6, -1), (6, 2.5), (-6, 2.5)])
    segment_m2 = 25 * (math.pi / 3 - math.sqrt(3) / 4)
    assert Solid.of_triangles(part).volume_m3 == approx(30 * segment_m2, rel=1e-4)
    on_top = np.isclose(part[..., 2], 2.5).all(axis=1)
    assert on_top.sum() < 100  # a fan at each end would have left over a thousand here


@given(st.lists(st.tuples(st.floats(-80, 80), st.floats(1, 9)), min_size=1, max_size=150))
def test_any_number_of_waterplanes_in_any_order_each_get_their_own_answer(planes):
    heels, drafts = np.array(planes).T
    levels = np.array([box.water_level(abs(heel), draft) for heel, draft in planes])
    assert BOX.under(attitudes(np.radians(heels), 0.0), levels).volume_m3 == approx(2000 * drafts)
