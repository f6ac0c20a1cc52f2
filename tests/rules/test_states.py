"""The other states in which she must also pass, against the box's exact geometry."""

import math

import pytest
from pytest import approx

from loadmaster import TankFill, evaluate
from loadmaster.report.words import reason
from loadmaster.rules.rule_sets import required_gm
from tests import box
from tests.rules.sides import not_assessed

FULL = TankFill(percent=98)
BUNKERS = {
    "P": ("fuel", 0.9, 40, 60, -10, -2, 0, 2),
    "S": ("fuel", 0.9, 42, 60, 2, 10, 0, 2),
    "DAY": ("fuel", 0.9, 10, 14, -2, 2, 0, 2),
    "BIG": ("fuel", 0.9, 70, 90, -9, 9, 0, 2),
    "FW": ("fresh-water", 1.0, 20, 26, -4, 4, 0, 2),
}
PAIR_TM, DAY_TM, WATER_TM = 0.9 * 38 * 8**3 / 12, 0.9 * 4 * 4**3 / 12, 6 * 8**3 / 12


@pytest.fixture
def bunkered(make_ship, monkeypatch):
    """Gives her result with the fluid GM, as entered, that is asked for."""
    monkeypatch.setattr(box, "TANKS", BUNKERS)
    ship = make_ship(keys={"rules": ["general"]})

    def result(gm, tanks, **more):
        first = evaluate(ship, box.loaded(kg=9, tanks=tanks, **more))
        kg = 9 + (first.gm_fluid_m - gm) * first.displacement_t / 10_250
        return evaluate(ship, box.loaded(kg=kg, tanks=tanks, **more))

    return result


def test_the_greatest_pair_of_each_consumable_counts_as_slack(bunkered):
    tanks = {"P": FULL, "S": FULL, "DAY": TankFill(percent=50), "FW": FULL}
    result = bunkered(0.25, tanks)
    loss = (PAIR_TM + WATER_TM) / result.displacement_t
    assert (result.gm_fluid_m, result.free_surface_correction_m) == approx((0.25, DAY_TM / result.displacement_t))
    assert (result.verdict, result.check("gm").actual) == ("fail", approx(0.25 - loss))
    assert result.check("gm").note.startswith("With Tank P, Tank S and Tank FW slack.")
    assert "with Tank P, Tank S and Tank FW slack" in reason(result)
    assert required_gm(result.figures).gm_m == approx(0.15 + loss, abs=0.001)
    passing = bunkered(0.151 + loss, tanks)
    assert (passing.verdict, passing.check("gm").actual) == ("pass", approx(0.151 + loss))
    assert f"reduces her GM by {loss:.3f} m" in passing.warnings[-1]


def test_a_fail_as_entered_is_shown_as_entered(bunkered):
    check = bunkered(0.1, {"P": FULL, "S": FULL}).check("gm")
    assert (check.actual, check.note) == (approx(0.1), "")


@pytest.mark.parametrize(
    ("tanks", "more", "moment"),
    [
        ({"P": FULL}, {}, PAIR_TM),
        ({"P": FULL, "BIG": FULL}, {}, 0.9 * 20 * 18**3 / 12),
        ({"DAY": FULL}, {}, DAY_TM),
        ({"P": TankFill(percent=50), "S": FULL}, {}, 0.9 * 18 * 8**3 / 12),
        ({"P": TankFill(percent=50), "S": TankFill(percent=98, free_surface="max"), "DAY": FULL}, {}, 0),
        ({"P": FULL, "S": FULL}, {"service": "harbour"}, 0),
    ],
)
def test_only_tanks_in_use_count_and_none_twice(bunkered, tanks, more, moment):
    result = bunkered(2, tanks, **more)
    assert (2 - result.check("gm").at_worst.actual) * result.displacement_t == approx(moment, abs=1e-6)


def test_slack_tanks_and_soaked_timber_combine(bunkered):
    timber = box.weight(500.0, vcg=11.0, aft=20.0, fore=80.0, kind="timber", top_m=12.0)
    result = bunkered(0.2, {"BIG": FULL}, extra=[timber])
    mass = result.displacement_t + 50
    gm = box.km(mass / 2050) - (result.displacement_t * result.kg_m + 50 * 11 + 0.9 * 20 * 18**3 / 12) / mass
    assert result.check("gm").actual == approx(gm, abs=1e-4)
    assert result.check("gm").where == "with the timber soaked, and with Tank BIG slack"


@pytest.fixture
def craned(make_ship):
    return make_ship(keys={"rules": ["general"], "limits": {"max_lift_heel_deg": 5.0}})


def lift(moment, side=1, kg=7.0, service="harbour", more=()):
    """300 t on the hook, held upright by counter-ballast; without it she floats at 5 m."""
    load = box.weight(300.0, tcg=side * moment / 300, vcg=12.0, jib_head_m=25.0)
    return box.loaded(kg=kg, tcg=-side * moment / 10_250, extra=[load, *more], service=service)


def swing(moment, kg=7.0):
    """Areas 1 and 2, from the exact GZ curve less the counter-ballast's lever."""
    lever, downflooding = moment / 10_250, box.immersion(*box.OPENING, 5)
    rest = box.root(lambda heel: box.gz(heel, 5, kg) - lever * math.cos(math.radians(heel)), 0, 35)

    def net(start, end):
        return box.area(start, end, 5, kg) - lever * (math.sin(math.radians(end)) - math.sin(math.radians(start)))

    return -net(0, rest), net(rest, downflooding)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("moment", "service", "status"),
    [(9_800, "harbour", "pass"), (10_100, "harbour", "fail"), (8_800, "sea", "pass"), (9_100, "sea", "fail")],
)
def test_the_load_lost_against_counter_ballast(craned, side, moment, service, status):
    result, (driving, reserve) = evaluate(craned, lift(moment, side, service=service)), swing(moment)
    check = result.check("lift-loss")
    assert (check.actual, check.limit) == approx((reserve, driving * (1.4 if service == "sea" else 1)), abs=0.001)
    assert (result.heel_to_starboard_deg, check.status, result.verdict) == (approx(0, abs=1e-6), status, status)
    assert check.note.startswith("With Load lost from the hook.")


def test_a_loss_that_capsizes_her_fails(craned):
    check = evaluate(craned, lift(20_000)).check("lift-loss")
    assert (check.status, check.actual) == ("fail", None)


def test_with_no_counter_ballast_she_swings_from_her_heel_through_upright(craned):
    result = evaluate(craned, box.loaded(kg=7, extra=[box.weight(100.0, tcg=15.0, jib_head_m=25.0)], service="harbour"))
    check = result.check("lift-loss")
    expected = box.area(0, box.immersion(*box.OPENING, 5), 5, 7), box.area(0, result.heel_to_starboard_deg, 5, 7)
    assert (check.actual, check.limit) == approx(expected, rel=0.005)


def test_one_of_two_loads_that_balance_each_other_may_be_lost(craned):
    loads = [box.weight(600.0, tcg=side * 25.0, jib_head_m=12.0) for side in (-1, 1)]
    result = evaluate(craned, box.loaded(9650, kg=6.7, extra=loads, service="harbour"))
    assert [check.id for check in result.checks if check.status != "pass"] == ["lift-loss"]


def test_the_area_with_the_load_hanging(craned):
    check, draft = evaluate(craned, lift(3000)).check("lift-area"), 10_550 / 2050
    exact = box.area(0, float(check.note.split("to ")[1].split("°")[0]), draft, (71_750 + 7500) / 10_550)
    assert (check.actual, check.limit) == approx((exact, 0.053), abs=0.002)
    assert evaluate(craned, lift(3000, service="sea")).check("lift-area").limit == 0.08


def test_a_lift_needs_the_downflooding_angle_and_a_jib_head_above_the_deck(make_ship, craned):
    not_assessed(evaluate(make_ship(changed={"flooding_angle": None}), lift(3000)), "lift-loss", "flooding_angle")
    low = box.loaded(extra=[box.weight(50.0, vcg=3.0, jib_head_m=4.0)])
    not_assessed(evaluate(craned, low), "lift-heel", "not above her deck")


def test_a_ship_that_sails_from_a_river_must_pass_in_sea_water(make_ship):
    ship = make_ship(keys={"rules": ["marpol-ballast"]})

    def in_a_river(displacement):
        ballast = box.weight(displacement - box.LIGHT_T, kind="ballast")
        condition = box.loaded(water_density_t_m3=1.0).model_copy(update={"weights": (ballast,)})
        return evaluate(ship, condition).check("marpol-draft")

    check, deeper = in_a_river(8100), in_a_river(8300)
    assert (check.status, check.actual, check.where) == ("fail", approx(8100 / 2050), "moulded in water of 1.025 t/m³")
    assert (deeper.status, deeper.actual) == ("pass", approx(8300 / 2000))


def test_the_limits_of_a_port_are_for_its_own_water(make_ship):
    ship = make_ship(keys={"masthead": {"x_m": 50.0, "z_m": 30.0}})
    result = evaluate(ship, box.loaded(10_000, water_density_t_m3=1.0, port={"max_air_draft_m": 25.05}))
    assert (result.check("air-draft").status, result.check("air-draft").actual) == ("pass", approx(25))


def test_soaked_timber_is_also_checked_without_the_water_in_pipes(ship):
    logs, pipes = box.weight(1000.0, vcg=12.0, kind="timber"), box.weight(10.0, vcg=1.0, pipe_space_m3=1000.0)
    gm = evaluate(ship, box.loaded(9140, kg=8.0, extra=[logs, pipes])).check("gm")
    assert gm.actual == approx(box.km(5) - (9140 * 8 + 1100 * 12 + 10) / 10_250)
