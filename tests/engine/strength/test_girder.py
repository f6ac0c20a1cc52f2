import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import Condition, HoldCargo, evaluate
from loadmaster.engine.strength.girder import spread
from loadmaster.model.structure import Blocks
from tests import box

G = 9.81


def test_published_barge(ship):
    """Five 20 m holds with 650, 500, 300, 600 and 600 t from aft. The level buoyancy makes the beam immaterial."""
    masses = zip(["H5", "H4", "H3", "H2", "H1"], [650, 500, 300, 600, 600], strict=True)
    result = evaluate(ship, Condition(holds={h: HoldCargo(mass_t=m, stowage_factor_m3_t=1) for h, m in masses}))
    points = [point for point in result.strength if point.frame in ("20", "40", "60", "80")]
    assert [point.shear_kn / G for point in points] == approx([120, 90, -140, -70])
    assert [point.bending_knm / G for point in points] == approx([1200, 3300, 2800, 700])
    assert [point.shear_limit_kn / G for point in points] == approx([1600, 1600, -1500, -1500])
    assert result.check("bending").actual == approx(100 * 3652.17 / 28000, abs=0.001), "the peak is between read-outs"
    assert result.check("bending").note.startswith("Hogging at frame 48")
    assert result.check("shear").actual == approx(100 * 140 / 1500)


@pytest.mark.parametrize(
    ("mass", "service", "percent", "status"),
    [
        (2000, "sea", 250 / 3, "pass"),
        (2400, "sea", 100, "pass"),
        (2410, "sea", 100.41667, "fail"),
        (2410, "harbour", 60.25, "pass"),
    ],
)
def test_cargo_heaped_amidships_sags_her(ship, mass, service, percent, status):
    """2,000 t over the middle 20 m gives 20,000 t·m."""
    check = evaluate(ship, Condition(service=service, weights=(box.weight(mass, aft=40, fore=60),))).check("bending")
    assert (check.actual, check.status, check.note[:7]) == (approx(percent), status, "Sagging")


def test_a_point_load(ship):
    result = evaluate(ship, Condition(weights=(box.weight(3100),)))
    assert result.check("bending").actual == approx(100 * 3100 * 100 / 8 / 24000, rel=3e-4)
    assert (result.check("shear").actual, result.check("shear").status) == (approx(100 * 1550 / 1500, rel=3e-4), "fail")
    assert any("Counted as a point load" in warning for warning in result.warnings)


def test_buoyancy_follows_the_trim(ship):
    """600 t on the after 20 m: buoyancy gains 6 t/m, and 14.4 t/m at the ends from the 24,000 t·m moment."""
    result = evaluate(ship, box.loaded(extra=[box.weight(600, 10, aft=0, fore=20)]))
    assert result.strength[1].shear_kn / G == approx(600 - 120 - 20 * (14.4 + 8.64) / 2)


@given(st.floats(0.01, 5000), st.floats(-5, 100), st.floats(0, 60), st.floats(0, 1))
def test_spreading_keeps_mass_and_centre_and_is_nowhere_negative(mass, aft, length, share):
    lcg = aft + share * length
    start, end, low, high = (v.item() for v in spread(Blocks(*np.array([[mass], [lcg], [aft], [aft + length]]))))
    assert (low + high) / 2 * (end - start) == approx(mass)
    assert start + (end - start) * (low + 2 * high) / (3 * (low + high)) == approx(lcg, abs=1e-9)
    assert min(low, high) >= -1e-9 * max(low, high)
    assert aft - 0.011 <= start < end <= aft + length + 0.011


@pytest.mark.parametrize(
    ("changed", "reason"),
    [
        ({"lightship": ("aft_m,fore_m,mass_t", [(0, 100, 1500)])}, "adds up to 1500.0 t"),
        ({"lightship": ("aft_m,fore_m,mass_t", [(0, 90, 2050)])}, "5.00 m from the LCG"),
        (
            {"bonjean": ("x_m,draft_m,area_m2", [(x, d, 20 * d) for x in (0, 100) for d in (0, 4)])},
            "outside the drafts",
        ),
        ({"bonjean": ("x_m,draft_m,area_m2", [(x, d, 20 * d) for x in (0, 100) for d in (6, 9)])}, "No waterline"),
        (
            {"bonjean": ("x_m,draft_m,area_m2", [(x, d, 10 * d) for x in (0, 100) for d in (0, 12)])},
            "her draft is 10.00",
        ),
    ],
)
def test_strength_is_not_assessed_on_tables_that_disagree(make_ship, changed, reason):
    check = evaluate(make_ship(changed=changed), box.loaded()).check("bending")
    assert check.status == "not-assessed"
    assert reason in check.note


def test_a_small_disagreement_is_a_warning(make_ship):
    bonjean = "x_m,draft_m,area_m2", [(x, d, 19 * d) for x in (0, 100) for d in (0, 10)]
    result = evaluate(make_ship(changed={"bonjean": bonjean}), box.loaded())
    assert any("differ by 0.26 m" in warning for warning in result.warnings)
