"""The booklet's own methods: trim by LCB = LCG, drafts at the LCF, shifting moments and fixed free surfaces."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import LoadmasterError, TankFill, evaluate, load_ship
from loadmaster.booklet.audit.audit import audit
from loadmaster.booklet.building.build import build
from loadmaster.engine.observed import lcg_m, read_table
from loadmaster.files.ship.schemas import read_table as read_rows
from loadmaster.files.ship.ship_edits import ShipChange
from loadmaster.planning.advice.ballast import advise
from loadmaster.planning.advice.targets import Target
from loadmaster.planning.margins import margins
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report import methods
from loadmaster.rules.rule_sets import required_gm
from tests import box, shapes
from tests.booklet.building.test_build import lines_only, row
from tests.planning.voyage.test_check_plan import sail

SHIFT = {"methods": {"free_surface": "shift"}}


@pytest.fixture(scope="module")
def shifting(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shifting")
    return load_ship(box.write(folder, keys=SHIFT, changed={"shifting_moments": box.shifting_moments()}))


def loss_tm(ship, heel, service="harbour", **fills):
    """What the free surfaces take off GZ, times the displacement."""
    tanks = {
        name: TankFill(**fill) if isinstance(fill, dict) else TankFill(percent=fill) for name, fill in fills.items()
    }
    result = evaluate(ship, box.loaded(tanks=tanks, service=service))
    figures = state.figures if (state := result.figures.state("consumables-slack")) else result.figures
    solid_m = box.gz(heel, result.displacement_t / 2050, result.kg_m) - abs(result.tcg_m) * math.cos(math.radians(heel))
    return (solid_m - figures.righting.gz.at(heel)) * result.displacement_t


def frozen_tm(ship, heel, mass_t):
    """The same with no free surface at all, which is only the error of reading KN between two rows."""
    result = evaluate(ship, box.loaded(10250 + mass_t))
    return (
        box.gz(heel, result.displacement_t / 2050, 6.0) - result.figures.righting.gz.at(heel)
    ) * result.displacement_t


def test_with_lcb_equal_to_lcg_the_height_of_g_does_not_change_her_trim(make_ship):
    ship = make_ship(trims=(-1, 0, 1, 2), keys={"methods": {"trim": "lcb"}})
    assert [evaluate(ship, box.loaded(kg=kg, lcg=48)).trim_by_stern_m for kg in (4, 8)] == approx(
        [2 * 12 * 5 / 100] * 2
    )
    assert lcg_m(ship, read_table(ship, 5.0, 1.2), 8.0) == approx(48)


def test_drafts_at_the_lcf_give_the_same_ship_as_drafts_amidships(make_ship):
    header, rows = box.tables(trims=(0, 2))["hydrostatics"]
    amidships = [(*each[:4], 45.0, *each[5:]) for each in rows]
    at_lcf = [(trim, draft + trim * 0.05, *rest) for trim, draft, *rest in amidships]
    limit = {"limit_curve": ("draft_m,min_gm_m", [(1, 0.1), (7, 0.7)])}
    first, second = (
        evaluate(make_ship(keys=keys, changed={"hydrostatics": (header, own), **limit}), box.loaded(lcg=48))
        for keys, own in (({}, amidships), ({"conventions": {"draft_at": "lcf"}}, at_lcf))
    )
    assert (second.draft_aft_m, second.draft_fore_m) == approx((first.draft_aft_m, first.draft_fore_m))
    assert second.check("limit-curve").limit == approx((5 + 0.05 * first.trim_by_stern_m) / 10)


def test_a_tank_that_the_booklet_always_counts_is_counted_whatever_is_entered(make_ship):
    tanks = [each | {"free_surface": "max"} if each["id"] == "FP" else each for each in box.ship_file()["tanks"]]
    ship = make_ship(keys={"tanks": tanks})
    for fills in {}, {"FP": TankFill(percent=100, free_surface="actual")}:
        result = evaluate(ship, box.loaded(tanks=fills))
        assert result.free_surface_correction_m * result.displacement_t == approx(1.025 * 10 * 10**3 / 12)


@pytest.mark.parametrize("percent", [10, 50, 98])
@pytest.mark.parametrize("heel", [5, 20, 40, 60])
def test_gz_loses_the_shifting_moment(shifting, percent, heel):
    loss = loss_tm(shifting, heel, CO=percent) - frozen_tm(shifting, heel, 1.6 * percent)
    assert loss == approx(0.8 * box.shifting_moment("CO", percent / 100, heel), abs=1e-6)


def test_gm_keeps_the_inertia_and_gz_starts_at_it(shifting, ship):
    condition = box.loaded(tanks={"CO": TankFill(percent=98)})
    result = evaluate(shifting, condition)
    assert result.gm_fluid_m == evaluate(ship, condition).gm_fluid_m
    assert result.figures.righting.gz.at(0.1) == approx(result.gm_fluid_m * math.radians(0.1), rel=0.002)


@given(st.sampled_from([2, 10, 30, 50, 90, 98]), st.floats(0.1, 60))
def test_between_its_angles_a_table_never_reads_less_than_a_straight_line_does(shifting, percent, heel):
    loading = evaluate(shifting, box.loaded(tanks={"CO": TankFill(percent=percent)})).figures.loading
    loss_m = loading.shift_correction_m(heel) + loading.free_surface_correction_m * math.sin(math.radians(heel))
    angles = 0, 5, 10, 20, 30, 40, 60
    by_hand = np.interp(heel, angles, [box.shifting_moment("CO", percent / 100, angle) for angle in angles])
    assert loss_m * loading.total.mass_t >= 0.8 * by_hand * (1 - 0.004)  # the first arc is convex by that much


def test_a_maximum_free_surface_and_slack_consumables_take_the_greatest_shifting_moment(shifting):
    greatest = box.shifting_moment("FO", 0.5, 30) + frozen_tm(shifting, 30, 180) / 0.9
    assert loss_tm(shifting, 30, FO={"percent": 100, "free_surface": "max"}) == approx(0.9 * greatest)
    assert loss_tm(shifting, 30, "sea", FO=100) == approx(0.9 * greatest)


def test_a_filling_that_the_table_does_not_reach_and_a_tank_with_no_rows_keep_the_inertia(make_ship):
    ship = make_ship(keys=SHIFT, changed={"shifting_moments": box.shifting_moments(["CO"], [98])})
    for tank, density in ("CO", 0.8), ("FP", 1.025):
        loss = loss_tm(ship, 30, **{tank: 50}) - frozen_tm(ship, 30, 100 * density)
        assert loss == approx(density * 10**4 / 12 / 2)


@pytest.mark.parametrize(("percents", "fill"), [((10, 90, 98), 50), ((0, 98, 100), 50), ((0, 50, 100), 75)])
def test_nothing_is_read_across_a_wide_gap_between_two_rows(make_ship, percents, fill):
    ship = make_ship(keys=SHIFT, changed={"shifting_moments": box.shifting_moments(["CO"], percents)})
    for entry in fill, {"percent": fill, "free_surface": "max"}:
        assert loss_tm(ship, 30, CO=entry) - frozen_tm(ship, 30, 1.6 * fill) == approx(0.8 * 10**4 / 12 / 2)
    at_a_row = loss_tm(ship, 30, CO=percents[1]) - frozen_tm(ship, 30, 1.6 * percents[1])
    assert at_a_row == approx(0.8 * box.shifting_moment("CO", percents[1] / 100, 30))


@pytest.mark.parametrize("fill", [12, 37, 63, 88])
def test_between_rows_a_quarter_apart_a_moment_is_not_read_low(make_ship, fill):
    """At 12 and 88 % a straight line would read 10 % low."""
    ship = make_ship(keys=SHIFT, changed={"shifting_moments": box.shifting_moments(["CO"], range(0, 101, 25))})
    loss = loss_tm(ship, 30, CO=fill) - frozen_tm(ship, 30, 1.6 * fill)
    assert 0.98 < loss / (0.8 * box.shifting_moment("CO", fill / 100, 30)) < 1.05


def test_the_slack_consumable_is_the_worst_for_gm_and_also_the_worst_for_gz(make_ship, monkeypatch):
    """The double bottom has the greater inertia, and the deep tank four times its shifting moment at 30°."""
    tanks = {"DB": ("fuel", 0.95, 40, 60, -7, 7, 0, 1.2), "DEEP": ("fuel", 0.95, 41, 59, -7, 7, 2, 9)}
    monkeypatch.setattr(box, "TANKS", tanks)
    rows = [
        (name, s, (fore - aft) * 14 * s, 50, 0, low + s / 2, (fore - aft) * 14**3 / 12)
        for name, (_, _, aft, fore, _, _, low, top) in tanks.items()
        for s in (0, top - low)
    ]
    level = "tank,sounding_m,volume_m3,lcg_m,tcg_m,vcg_m,inertia_m4", rows
    ship = make_ship(keys=SHIFT, changed={"tank_tables": level, "shifting_moments": box.shifting_moments(list(tanks))})
    result = evaluate(ship, box.loaded(10_000, 7.0, tanks={name: TankFill(percent=98) for name in tanks}))
    assert result.check("gm").at_worst.where == "with Tank DB slack"
    assert result.check("area-30-40").at_worst.where == "with Tank DEEP slack"
    _, for_gz = (state.figures.righting.gz.at(30) for state in result.figures.states)
    lost_tm = (result.figures.righting.gz.at(30) - for_gz) * result.displacement_t
    assert lost_tm == approx(0.95 * box.shifting_moment("DEEP", 0.5, 30))


@pytest.mark.parametrize("has_table", [True, False])
def test_no_check_passes_if_a_greatest_free_surface_counts_and_is_not_known(make_ship, has_table):
    header, rows = box.tables()["tank_tables"]
    table = header, [(*row[:-1], "") if row[0] == "FP" else row for row in rows]
    tanks = [each | {"free_surface": "max"} if each["id"] == "FP" else each for each in box.ship_file()["tanks"]]
    ship = make_ship(keys={"tanks": tanks}, changed={"tank_tables": table if has_table else None})
    check = evaluate(ship, box.loaded()).check("gm")
    assert check.status == "not-assessed"
    assert "counts in Tank FP, but no table gives its inertia" in check.note


def test_a_zero_for_a_shifting_moment_earns_no_credit(make_ship):
    header, rows = box.shifting_moments(["CO"])
    ship = make_ship(keys=SHIFT, changed={"shifting_moments": (header, [(*each[:2], *[0] * 6) for each in rows])})
    assert loss_tm(ship, 30, CO=50) - frozen_tm(ship, 30, 80) > 0.8 * 0.85 * box.shifting_moment("CO", 0.5, 30)
    assert loss_tm(ship, 60, CO=50) - frozen_tm(ship, 60, 80) == approx(0.8 * 10**4 / 12 * math.sin(math.radians(60)))
    assert [each.file for each in audit(ship.folder)] == ["shifting_moments.csv"]


def test_a_table_of_shifting_moments_is_not_used_unless_the_method_is_chosen(make_ship):
    ship = make_ship(changed={"shifting_moments": box.shifting_moments()})
    assert loss_tm(ship, 30, CO=50) - frozen_tm(ship, 30, 80) == approx(0.8 * 10**4 / 12 / 2)


def test_a_shifting_moment_for_more_than_the_tank_holds_is_refused(make_ship):
    with pytest.raises(LoadmasterError, match="line 2: volume_m3 is more than the tank holds"):
        make_ship(changed={"shifting_moments": ("tank,volume_m3,moment_at_30", [("CO", 900, 1)])})


def test_the_gm_required_follows_the_method(shifting, ship):
    condition = box.loaded(12000, tanks={name: TankFill(percent=90) for name in box.TANKS})
    by_shift, by_inertia = (required_gm(evaluate(each, condition).figures).gm_m for each in (shifting, ship))
    assert by_shift <= by_inertia
    results = [evaluate(each, condition) for each in (shifting, ship)]
    assert results[0].check("weather-energy").actual > results[1].check("weather-energy").actual


def deep(kg):
    """12,000 t with both double bottoms 90 % full, which is 738 t at 0.9 m. Their inertia overstates GZ's loss."""
    tanks = {name: TankFill(percent=90) for name in ("DBP", "DBS")}
    return box.loaded(11_262, (12_000 * kg - 738 * 0.9) / 11_262, tanks=tanks)


def test_the_margins_follow_the_method(shifting, ship):
    by_shift, by_inertia = (margins(evaluate(each, deep(6))).kg_rise_m for each in (shifting, ship))
    to_least_gm_m = box.km(12_000 / 2050) - 6 - 2 * 1.025 * 20 * 10**3 / 12 / 12_000 - 0.15
    assert (by_shift.check.id, by_shift.amount) == ("gm", approx(to_least_gm_m, abs=0.003))
    assert by_inertia.check.id == "area-30-40"


def test_advice_and_a_voyage_follow_the_method(shifting, ship):
    """At this KG the area from 30° to 40° is met with her shifting moments, and not with her inertia."""
    condition, target = deep(8.13), Target(no_margin=True)
    by_shift, by_inertia = (advise(evaluate(each, condition), target, TimeLimit()) for each in (shifting, ship))
    assert by_shift.choices[0].end.displacement_t == approx(12_000)
    assert by_inertia.choices[0].end.displacement_t != approx(12_000, abs=1)
    step = {"pump": {"DBP": {"percent": 91}, "DBS": {"percent": 91}}}
    assert [sail(each, condition, step).verdict for each in (shifting, ship)] == ["pass", "fail"]


def test_tables_built_with_drafts_at_the_lcf_float_her_at_the_same_drafts(tmp_path):
    """A wedge of a hull has her LCF far from amidships, so the two kinds of table differ."""
    results = []
    for draft_at in "midship", "lcf":
        folder = lines_only(tmp_path / draft_at)
        (folder / "hull.stl").write_bytes(shapes.binary_stl(tapered(shapes.box_mesh())))
        ShipChange({"conventions": {"draft_at": draft_at}}, {}).write(folder)
        build(folder)
        results.append(evaluate(load_ship(folder), box.loaded(8000, lcg=44)))
    amidships, at_lcf = results
    assert amidships.trim_by_stern_m > 0.5
    assert (at_lcf.draft_aft_m, at_lcf.draft_fore_m) == approx(
        (amidships.draft_aft_m, amidships.draft_fore_m), abs=0.002
    )
    rows = read_rows(tmp_path / "lcf", "hydrostatics")
    lcf_m = 100 * (1 / 2 - 0.3 / 3) / (1 - 0.3 / 2)
    assert rows["draft_m"][rows["trim_m"] == 2][6] == approx(4 + 2 * (0.5 - lcf_m / 100), abs=0.001)


def tapered(mesh):
    """The box, narrowed evenly to 70 % of her breadth at the bow."""
    corners = np.array(mesh, dtype=float)
    corners[..., 1] *= 1 - 0.003 * corners[..., 0]
    return corners


def test_built_shifting_moments_match_the_closed_form_and_pass_the_audit(tmp_path):
    folder = lines_only(tmp_path)
    with (folder / "ship.toml").open("a") as file:
        file.write('[methods]\nfree_surface = "shift"\n')
    assert "shifting_moments" in build(folder).written
    for percent in 10, 50, 98:
        built = row(folder, "shifting_moments", tank="CO", volume_m3=2 * percent)
        for heel in 1, 5, 10, 20, 40, 60, 80, 90:
            assert built[f"moment_at_{heel}"] == approx(box.shifting_moment("CO", percent / 100, heel), abs=6e-4)
    assert "When she is flooded, the upright inertia is used" in methods.in_words(load_ship(folder))
    (folder / "built.toml").unlink()
    assert audit(folder) == []
