"""No claim in a condition, and no zero in a table, makes her safer than her data can show."""

import pytest
from pytest import approx

from loadmaster import HoldCargo, TankFill, evaluate
from loadmaster.booklet.audit.audit import audit
from loadmaster.rules.rule_sets import RULE_SETS
from tests import box
from tests.rules.sides import not_assessed, sides


def with_bad_value(name, column, value, where):
    """The box's table, with a value put in one column of the rows for which `where` is true."""
    header, rows = box.tables()[name]
    at = header.split(",").index(column)
    return {name: (header, [(*row[:at], value, *row[at + 1 :]) if where(row) else row for row in rows])}


def grain(percent, **more):
    """Hold H3 takes 3,200 m³."""
    return box.loaded(
        8000, holds={"H3": HoldCargo(mass_t=25.6 * percent, stowage_factor_m3_t=1.25, grain=True, **more)}
    )


def grain_moment_m4(result):
    return result.check("grain-heel").lever.upright_m * result.displacement_t * 1.25


@pytest.mark.parametrize("nothing", [0, 0.001])
def test_a_filled_hold_with_no_grain_moment_is_missing_data(make_ship, nothing):
    ship = make_ship(changed=with_bad_value("hold_tables", "grain_moment_m4", nothing, lambda row: row[1] == 8))
    for percent in 51, 100:
        for check in "grain-heel", "grain-area":
            not_assessed(evaluate(ship, grain(percent)), check, "0 for the grain_moment_m4 of Hold H3")
    assert evaluate(ship, grain(50)).check("grain-area").status == "pass"
    assert [(each.column, each.value) for each in audit(ship.folder)] == [("grain_moment_m4", nothing)] * 5


def test_untrimmed_grain_needs_its_own_moment(ship):
    not_assessed(evaluate(ship, grain(100, trimmed=False)), "grain-heel", "untrimmed_grain_moment_m4")
    assert "assumed to be trimmed" in evaluate(ship, grain(100)).warnings[0]
    trimmed = evaluate(ship, grain(100, trimmed=True))
    assert (grain_moment_m4(trimmed), trimmed.warnings) == (approx(600), ())


def test_an_untrimmed_hold_has_that_moment_and_the_centre_of_the_whole_space(make_ship):
    own = {"untrimmed_grain_moment_m4": 1500.0, "untrimmed_volume_m3": 3040.0}
    ship = make_ship(keys={"holds": [hold | own for hold in box.ship_file()["holds"]]})
    moments = [grain_moment_m4(evaluate(ship, grain(100, trimmed=each))) for each in (True, False, None)]
    assert moments == approx([600, 1500, 1500])
    result = evaluate(ship, grain(95, trimmed=False))
    assert (grain_moment_m4(result), result.kg_m) == approx((1500, 6))
    not_assessed(evaluate(ship, grain(90, trimmed=False)), "grain-heel", "not filled")


def test_with_grain_she_must_sail_upright(ship):
    def listing(tcg):
        result = evaluate(ship, grain(100).model_copy(update={"weights": box.loaded(8000, tcg=tcg).weights}))
        return result, 57.296 * result.tcg_m / result.gm_fluid_m

    sides("grain-list", listing(0.06), listing(0.08), 1, abs=0.001)


def test_oil_has_a_filling_limit(make_ship, ship):
    def filled(on, tank, percent):
        return evaluate(on, box.loaded(tanks={tank: TankFill(percent=percent, free_surface="max")}))

    sides("filling-limit", (filled(ship, "CO", 98.04), 98), (filled(ship, "CO", 98.1), 98.1), 98)
    assert "Tank CO" in filled(ship, "CO", 100).check("filling-limit").note
    fuel = filled(ship, "FO", 99)
    assert (fuel.verdict, fuel.warnings) == (
        "pass",
        ("Above the filling limit, and could overflow: Tank FO (99.0 %, limit 98 %).",),
    )
    assert not any("filling limit" in warning for warning in filled(ship, "FP", 100).warnings)
    own = make_ship(keys={"limits": {"max_oil_filling_percent": 95.0}})
    sides("filling-limit", (filled(own, "CO", 95), 95), (filled(own, "CO", 96), 96), 95)
    tanks = [tank | {"max_filling_percent": 100.0} for tank in box.ship_file()["tanks"]]
    assert filled(make_ship(keys={"tanks": tanks}), "CO", 100).verdict == "pass"


def test_marpol_takes_the_draft_at_the_propeller(make_ship):
    """At 4 m amidships and 1 m of trim she draws 4.5 m aft, and 4.4 m at a propeller 10 m from there."""

    def case(tip):
        screw = {"x_m": 10.0, "z_m": tip - 2, "diameter_m": 4.0}
        ship = make_ship(keys={"rules": ["marpol-ballast"], "propeller": screw})
        load = box.weight(6150.0, 50 - 17_083.33 / 6150, kind="ballast")
        return evaluate(ship, box.loaded().model_copy(update={"weights": (load,)})), 4.4, tip

    sides("marpol-propeller", case(4.39), case(4.41), abs=1e-4)


def test_a_zero_inertia_takes_nothing_from_the_free_surface(make_ship):
    ship = make_ship(changed=with_bad_value("tank_tables", "inertia_m4", 0, lambda row: row[1] in (0.5, 1.5, 2)))
    for percent in 25, 75, 98:
        result = evaluate(ship, box.loaded(tanks={"CO": TankFill(percent=percent)}))
        assert result.free_surface_correction_m * result.displacement_t == approx(0.8 * 10**4 / 12)


@pytest.mark.parametrize("column", ["lcg_m", "tcg_m", "vcg_m"])
def test_a_zero_for_a_centre_is_missing_data(make_ship, column):
    ship = make_ship(changed=with_bad_value("tank_tables", column, 0, lambda row: row[:2] == ("DBS", 1.5)))
    results = [evaluate(ship, box.loaded(tanks={"DBS": TankFill(percent=percent)})) for percent in (50, 51, 99, 100)]
    assert [result.verdict for result in results] == ["pass", "incomplete", "incomplete", "pass"]
    not_assessed(results[1], "gm", f"Tank DBS has 0 for {column}")
    assert [each.column for each in audit(ship.folder)] == [column]


@pytest.mark.parametrize(
    ("changed", "check", "words"),
    [
        ({"limit_curve": ("draft_m,min_gm_m", [(4, 1), (6, 0)])}, "limit-curve", "no GM at all"),
        ({"limit_curve": ("draft_m,max_kg_m", [(4, 20), (6, 20)])}, "limit-curve", "no GM at all"),
        (with_bad_value("windage", "area_m2", 1, lambda row: True), "wind-heel", "less area"),
        (with_bad_value("bonjean", "area_m2", 0, lambda row: row[:2] == (50, 10)), "bending", "0 for the area"),
        (with_bad_value("bonjean", "area_m2", 0, lambda row: row[0] == 50), "shear", "0 for the area"),
    ],
)
def test_a_figure_that_cannot_be_true_passes_nothing(make_ship, changed, check, words):
    not_assessed(evaluate(make_ship(changed=changed), box.loaded()), check, words)


def test_limits_amidships_alone_cannot_pass_her_strength(make_ship):
    header, rows = box.tables()["strength_limits"]
    ship = make_ship(changed={"strength_limits": (header, [row for row in rows if row[0] in (40, 60)])})
    not_assessed(evaluate(ship, box.loaded()), "shear", "frame 40 to frame 60")


@pytest.mark.parametrize(
    ("key", "value", "more", "limit"),
    [
        ("tropical_m", 6.29, {"load_line": "tropical"}, 6.125 + 0.01),
        ("fresh_water_allowance_m", 0.2, {"water_density_t_m3": 1.0}, 6.15 + 0.01),
    ],
)
def test_no_certificate_gives_more_than_the_convention(make_ship, key, value, more, limit):
    result = evaluate(make_ship(keys={"load_line": {key: value}}), box.loaded(**more))
    assert (result.check("load-line").limit, key in result.warnings[0]) == (approx(limit), True)


def test_ballast_on_deck_and_heavy_stores_count_as_cargo(make_ship):
    ship = make_ship(keys={"limits": {"min_ballast_t": 100.0, "max_cargo_t": 9000.0}})

    def counted(mass, vcg, kind):
        result = evaluate(ship, box.loaded(extra=[box.weight(mass, vcg=vcg, kind=kind)]))
        return result.check("ballast-least").actual, result.check("cargo-total").actual - 8200

    assert (counted(200.0, 1.0, "ballast"), counted(200.0, 12.0, "ballast")) == ((200, 0), (0, 200))
    assert (counted(200.0, 12.0, "stores"), counted(900.0, 12.0, "stores")) == ((0, 0), (0, 900))


def test_missing_tonnes_cannot_be_taken_from_high_up(ship):
    low, high = (evaluate(ship, box.loaded(extra=[box.weight(200.0, vcg=vcg, missing=True)])) for vcg in (2.0, 20.0))
    assert (low.verdict, "subtracted as missing" in low.warnings[0]) == ("pass", True)
    not_assessed(high, "gm", "subtracted at a high VCG")


def test_every_published_rule_says_what_it_leaves_out(ship):
    own = {"forecast", "operating"}
    assert [name for name, rules in RULE_SETS.items() if not any(c.not_judged for c in rules.criteria)] == sorted(own)
    assert (
        evaluate(ship, box.loaded())
        .check("bending")
        .note.endswith("Not checked: torsion unless she has limits for it, sloshing, and a flooded hold.")
    )


def test_an_inertia_that_no_such_surface_could_have_is_not_believed(make_ship):
    ship = make_ship(changed=with_bad_value("tank_tables", "inertia_m4", 0.01, lambda row: row[0] == "DBP"))
    result = evaluate(ship, box.loaded(tanks={"DBP": TankFill(percent=50)}))
    assert result.free_surface_correction_m * result.displacement_t == approx(1.025 * 20 * 10**3 / 12)


def test_a_deck_edge_angle_beyond_her_freeboard_is_not_believed(make_ship):
    ship = make_ship(changed=with_bad_value("deck_edge_angle", "angle_deg", 90, lambda row: True))
    not_assessed(evaluate(ship, box.loaded()), "wind-heel", "her freeboard gives about 27°")


def test_the_north_atlantic_mark_is_never_deeper_than_the_winter_one(make_ship):
    ship = make_ship(keys={"load_line": {"summer_m": 6.0, "winter_north_atlantic_m": 5.95}})
    result = evaluate(ship, box.loaded(2050 * 5.9, load_line="winter-north-atlantic"))
    assert (result.verdict, result.check("load-line").limit) == ("fail", approx(6 - 6 / 48 + 0.01))


def test_stores_on_deck_block_the_view_at_least_to_their_centre(make_ship):
    bridge = {"eye": {"x_m": 10.0, "z_m": 25.0}, "bow": {"x_m": 100.0, "z_m": 11.0}}
    ship = make_ship(keys={"bridge": bridge, "particulars": {"loa_m": 100.0}})
    stores = box.weight(100.0, 50.0, vcg=23.0, kind="stores")
    check = evaluate(ship, box.loaded(10_150, extra=[stores])).check("visibility")
    assert (check.status, check.actual) == ("fail", approx(10 + 40 * 20 / 2 - 100))
