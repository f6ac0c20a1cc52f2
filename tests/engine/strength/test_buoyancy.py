"""Strength from a table of buoyancy, and from Bonjean curves that stop short of her hull."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import Condition, LoadmasterError, evaluate, load_ship
from loadmaster.booklet.audit.audit import audit
from tests import box

G = 9.81
HEADER, ROWS = box.buoyancy()


def tabulated(table=None):
    return {"bonjean": None, "buoyancy": table or box.buoyancy()}


@pytest.fixture(scope="module", params=[(0,), (-1, 0, 2)])
def by_table(request, tmp_path_factory):
    return load_ship(box.write(tmp_path_factory.mktemp("table"), changed=tabulated(box.buoyancy(trims=request.param))))


def by_hand(x, mass, aft, fore):
    """The shear and bending from one even block. A box carries it with a buoyancy that is straight along her length."""
    level, slope = mass / 100, 12 * mass * ((aft + fore) / 2 - 50) / 100**3
    at_ap, end = level - 50 * slope, min(max(x, aft), fore)
    load = mass * (end - aft) / (fore - aft)
    return load - at_ap * x - slope * x**2 / 2, load * (x - (aft + end) / 2) - at_ap * x**2 / 2 - slope * x**3 / 6


@given(st.floats(1, 700), st.floats(0, 80), st.floats(5, 20), st.floats(7000, 12000))
def test_a_table_gives_the_closed_form_at_any_draft_and_trim(by_table, mass, aft, length, displacement):
    block = box.weight(mass, aft + length / 2, aft=aft, fore=aft + length)
    points = evaluate(by_table, box.loaded(displacement, extra=[block])).strength
    assert len(points) == 6
    for point in points:
        shear, bending = by_hand(point.x_m, mass, aft, aft + length)
        assert (point.shear_kn / G, point.bending_knm / G) == (approx(shear, abs=0.5), approx(bending, abs=10))


def test_the_peak_between_two_points_of_the_table_is_found(by_table):
    """2,000 t over the middle 20 m gives 20,000 t·m amidships, and 16,000 t·m at the nearest points."""
    check = evaluate(by_table, box.loaded(extra=[box.weight(2000, aft=40, fore=60)])).check("bending")
    assert (check.actual, check.status) == (approx(100 * 20_000 / 24_000, abs=0.01), "pass")


def test_a_table_is_read_in_her_own_conventions_and_in_the_water_that_she_floats_in(make_ship):
    book = box.Booklet("midship", "aft", "port", "bow")
    ship = make_ship(book, changed=tabulated(box.buoyancy(book)))
    loads = box.weight(8000, 0, aft=50, fore=-50), box.weight(600, 40, aft=50, fore=30)
    point = evaluate(ship, Condition(weights=loads, water_density_t_m3=1.0)).strength[1]
    assert (point.shear_kn / G, point.bending_knm / G) == approx(by_hand(20, 600, 0, 20), rel=0.001)


def test_a_table_is_used_before_bonjean_curves_and_the_report_says_so(make_ship, run):
    wrong = "x_m,draft_m,area_m2", [(x, d, (20 + (x - 50) / 10) * d) for x in (0, 100) for d in (0, 10)]
    ship = make_ship(changed={"buoyancy": box.buoyancy(), "bonjean": wrong})
    assert evaluate(ship, box.loaded()).check("bending").actual == approx(0, abs=0.01)
    assert "Strength is from her table of buoyancy" in " ".join(run("verify", ship.folder).stdout.split())


@pytest.mark.parametrize("displacement", [3000, 15_000])
def test_strength_is_not_assessed_beyond_the_drafts_of_the_table(make_ship, displacement):
    ship = make_ship(changed=tabulated(box.buoyancy(drafts=(4, 5, 6), trims=(0,))))
    assert evaluate(ship, box.loaded(displacement)).check("bending").status == "not-assessed"


@pytest.mark.parametrize(
    ("rows", "phrase"),
    [
        (box.buoyancy(points=(10, 20, 40))[1], "do not cover her length"),
        (box.buoyancy(points=(30, 70))[1], "do not cover her length"),
        (ROWS[:-1], "each trim must have every point"),
        ([(x, t, d, aft / (10 if x == 60 else 1), moment) for x, t, d, aft, moment in ROWS], "aft_t is less than"),
        ([(x, t, d, aft, aft * x - moment + aft * 50) for x, t, d, aft, moment in ROWS], "about this point"),
        ([(x, t, d, aft, moment * G) for x, t, d, aft, moment in ROWS], "in t·m"),
        ([(x, t, d, -aft, moment) for x, t, d, aft, moment in ROWS], "aft_t"),
    ],
)
def test_a_table_that_cannot_be_right_is_refused(make_ship, rows, phrase):
    with pytest.raises(LoadmasterError, match=f"buoyancy.csv.*{phrase}"):
        make_ship(changed=tabulated((HEADER, rows)))


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        (ROWS, False),
        ([(x, t, d, aft * 1.1, moment * 1.1) for x, t, d, aft, moment in ROWS], True),
        ([(x, -t, *rest) for x, t, *rest in ROWS], True),
        ([(*row[:3], row[3] + 400 * (row[:3] == (40, 0, 4)), row[4]) for row in ROWS], True),
    ],
    ids=["right", "too much", "trim reversed", "one figure mistyped"],
)
def test_the_audit_of_a_table(tmp_path, rows, found):
    files = {each.file for each in audit(box.write(tmp_path / "box", changed=tabulated((HEADER, rows))))}
    assert files == ({"buoyancy.csv"} if found else set())


def stations(*x_m):
    return {"bonjean": ("x_m,draft_m,area_m2", [(x, d, 20 * d) for x in x_m for d in (0, 5, 10)])}


def test_curves_that_stop_short_are_found_and_cannot_hide_a_sagging_ship(make_ship):
    """Without 1.5 m at each end she seems to hog by 3,844 t·m, which hides that much of a sag that is too great."""
    ship = make_ship(changed=stations(1.5, 25, 50, 75, 98.5))
    check = evaluate(ship, box.loaded(7750, extra=[box.weight(2500, aft=40, fore=60)])).check("bending")
    assert check.status == "not-assessed"
    assert "could change this by 16 % of the limit" in check.note
    problems = [each.problem for each in audit(ship.folder) if "short" in each.problem]
    assert [each.split(",")[0] for each in problems] == [
        "The stations stop 1.5 m short of her stern",
        "The stations stop 1.5 m short of her bow",
    ]


@pytest.mark.parametrize(("mass", "status"), [(1000, "pass"), (2430, "not-assessed"), (2600, "fail")])
def test_a_little_missing_buoyancy_matters_only_near_the_limit(make_ship, mass, status):
    """At 6,000 t, 0.6 m at each end is 900 t·m, or 3.75 % of the limit."""
    ship = make_ship(changed=stations(0.6, 25, 50, 75, 99.4))
    condition = box.loaded(6000 - mass, extra=[box.weight(mass, aft=40, fore=60)])
    assert evaluate(ship, condition).check("bending").status == status


def test_curves_that_end_with_no_area_do_not_stop_short(make_ship):
    rows = [(x, d, 20 * d * (0 < x < 100)) for x in (0, 0.01, 50, 99.99, 100) for d in (0, 5, 10)]
    ship = make_ship(keys={"particulars": {"loa_m": 101.5}}, changed={"bonjean": ("x_m,draft_m,area_m2", rows)})
    assert evaluate(ship, box.loaded()).check("bending").status == "pass"
    assert not any("short" in each.problem for each in audit(ship.folder))


@pytest.mark.parametrize(("end", "found"), [(0.5, []), (3, ["The blocks span 94.0 m, and her hull 100.0 m"])])
def test_lightship_blocks_that_stop_short_are_found(tmp_path, end, found):
    folder = box.write(tmp_path / "box", changed={"lightship": ("aft_m,fore_m,mass_t", [(end, 100 - end, 2050)])})
    assert [each.problem.split(". ")[0] for each in audit(folder)] == found


@pytest.mark.parametrize("share", [0.995, 0.99, 1 / 1.025, 1.01])
def test_a_table_that_differs_from_her_hydrostatics_cannot_pass_what_may_fail(make_ship, share):
    """The difference falls in her bow, and would take up to 14 % of the limit off her sagging."""
    ship = make_ship(changed=tabulated((HEADER, [(*row[:3], share * row[3], share * row[4]) for row in ROWS])))
    assert -by_hand(50, 2420, 40, 60)[1] == approx(24_200)  # her limit is 24,000 t·m
    result = evaluate(ship, box.loaded(9000, extra=[box.weight(2420, aft=40, fore=60)]))
    assert result.check("bending").status == ("not-assessed" if share < 1 else "fail")
    percent, way = re.search(r"about (\S+) % (more|less) than her hydrostatic", result.check("bending").note).groups()
    assert float(percent) * (1 if way == "more" else -1) == approx(100 * (share - 1), rel=0.15)
    assert [each.file for each in audit(ship.folder) if f"{percent} % {way}" in each.problem] == ["buoyancy.csv"]
