"""Parcels on the box. Her holds are 20 × 20 m, with the floor at 2 m and the top at 10 m."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import Condition, HoldCargo, LoadmasterError, Parcel, evaluate, load_condition, save_condition
from loadmaster.editing import parcel_edits
from loadmaster.engine.loading.hold_contents import hold_contents
from loadmaster.model.validation import validate
from tests import box

DECKS = [
    {"name": "Top", "kind": "tank-top", "aft_m": 0.0, "fore_m": 100.0, "z_m": 2.0, "load_t_m2": 10.0},
    {"name": "Deck", "kind": "deck", "aft_m": 0.0, "fore_m": 100.0, "z_m": 10.0, "load_t_m2": 3.0},
    {"name": "Hatch", "kind": "hatch", "aft_m": 40.0, "fore_m": 60.0, "z_m": 11.0, "breadth_m": 10.0, "load_t_m2": 2.0},
]


@pytest.fixture
def decked(make_ship):
    return make_ship(keys={"decks": DECKS})


def layer(mass, factor, place="H3", **more):
    return Parcel(name="Bags", place=place, mass_t=mass, stowage_factor_m3_t=factor, **more)


def block(mass, length, breadth, height, place="H3", **more):
    return Parcel(name="Case", place=place, mass_t=mass, length_m=length, breadth_m=breadth, height_m=height, **more)


def centres(ship, *parcels, **more):
    loading = evaluate(ship, Condition(parcels=parcels, **more)).figures.loading
    return [approx((item.lcg_m, item.tcg_m, item.vcg_m)) for _, item in loading.parcels]


def test_each_layer_lies_on_the_bulk_cargo_and_the_parcels_before_it(ship):
    bulk = {"H3": HoldCargo(mass_t=800, stowage_factor_m3_t=0.5)}  # 1 m deep
    found = centres(ship, layer(800, 1), layer(100, 4, "H1"), layer(400, 2), block(50, 10, 4, 3), holds=bulk)
    assert found == [(50, 0, 4), (90, 0, 2.5), (50, 0, 6), (50, 0, 8.5)]


@given(st.lists(st.floats(1, 600), min_size=1, max_size=5), st.sampled_from([*box.HOLDS]))
def test_a_cargo_in_several_parcels_is_the_same_as_in_one_heap(ship, masses, hold):
    parcels = evaluate(ship, box.loaded(6000, parcels=[layer(each, 1, hold) for each in masses]))
    heap = evaluate(ship, box.loaded(6000, holds={hold: HoldCargo(mass_t=sum(masses), stowage_factor_m3_t=1)}))
    assert parcels.kg_m == approx((36000 + sum(masses) * (2 + sum(masses) / 800)) / (6000 + sum(masses)))
    assert [each.bending_knm for each in parcels.strength] == approx([each.bending_knm for each in heap.strength])


def test_a_position_is_in_the_booklets_axes(make_ship):
    ship = make_ship(box.Booklet(x_origin="midship", x_positive="aft", y_positive="port"))
    found = centres(ship, layer(400, 1, "H1"), block(50, 4, 4, 2, "H5", lcg_m=45, tcg_m=3, vcg_above_base_m=1.5))
    assert found == [(90, 0, 2.5), (5, -3, 3.5)]


def test_deck_cargo_stands_on_the_hatch_and_on_what_is_there(decked):
    on_hatch, across = layer(100, 4, "Hatch"), block(20, 30, 4, 2, "Deck")
    clear = block(20, 10, 4, 2, "Deck", lcg_m=20)
    assert centres(decked, on_hatch, across, clear) == [(50, 0, 12), (50, 0, 14), (20, 0, 11)]


@pytest.mark.parametrize(
    ("place", "check", "limit_t_m2"),
    [("Hatch", "hatch-load", 2), ("Deck", "deck-load", 3), ("H3", "tank-top-load", 10)],
)
def test_a_parcel_loads_what_it_stands_on(decked, place, check, limit_t_m2):
    def verdicts(share):
        parcel = block(share * limit_t_m2 * 40, 10, 4, 6, place, lcg_m=20 if place == "Deck" else None)
        return {each.id for each in evaluate(decked, Condition(parcels=[parcel])).checks if each.status == "fail"}

    assert verdicts(1.01) - verdicts(0.99) == {check}


def test_a_parcel_on_deck_has_the_windage_of_the_same_weight(decked):
    weight = box.weight(100, vcg=14, aft=42, fore=58, top_m=17, breadth_m=8)
    conditions = box.loaded(parcels=[block(100, 16, 8, 6, "Hatch")]), box.loaded(extra=[weight]), box.loaded()
    as_parcel, as_weight, bare = ({c.id: c.actual for c in evaluate(decked, each).checks} for each in conditions)
    assert as_parcel == approx(as_weight)
    assert as_parcel != approx({key: bare.get(key) for key in as_parcel})


def test_grain_on_grain_has_one_surface_and_other_cargo_earns_no_credit(ship):
    def moment_tm(*parcels):
        result = evaluate(ship, box.loaded(6000, parcels=parcels))
        assert result.check("grain-heel")
        return result.figures.loading.holds[2].grain_moment_tm

    grain = layer(640, 1.25, kind="grain")  # 2 m deep
    assert moment_tm(grain, grain) == approx(6000 / 1.25)
    assert moment_tm(grain, grain, layer(1600, 1)) == approx(6000 / 1.25)
    assert moment_tm(grain, grain, layer(800, 1), grain) == approx((6000 + 600) / 1.25)


def test_a_hold_shows_its_parcels_and_the_weights_inside_it(ship):
    steel = box.weight(2500, vcg=3, aft=42, fore=58)
    condition = Condition(parcels=[layer(400, 1)], weights=[steel, box.weight(70, vcg=11)])
    contents = hold_contents(ship, evaluate(ship, condition).figures.loading)
    assert [each.mass_t for each in contents] == [0, 0, 2900, 0, 0]
    assert (contents[2].free_m3, contents[2].has_unmeasured) == (2800, True)


def test_an_overfilled_hold_in_a_file_fails(ship):
    result = evaluate(ship, Condition(parcels=[layer(1000, 2), layer(1000, 2)]))
    assert [each.actual for each in result.checks if each.status == "fail"] == [approx(125)]


@pytest.mark.parametrize(
    ("parcel", "message"),
    [
        (layer(1000, 2), "needs 2000 m³, but Hold H3 has only 1600 m³ left. That is 800.0 t"),
        (block(10, 21, 4, 2), "reaches outside Hold H3, which is 20.0 m long and 20.0 m wide"),
        (block(10, 4, 4, 5), "is 5.00 m high, but only 4.00 m is left"),
        (block(10, 4, 11, 2, "Hatch"), "reaches outside Hatch"),
        (layer(10, 1, "H6"), 'no hold, deck or hatch "H6"'),
        (layer(10, 1.3, "Deck", kind="grain"), "grain must be in a hold"),
        (layer(10, 2, kind="timber"), "timber must be on an open deck"),
    ],
)
def test_a_parcel_that_cannot_be_there_is_refused(decked, parcel, message):
    with pytest.raises(LoadmasterError, match=message):
        parcel_edits.add_parcel(decked, Condition(parcels=[layer(1600, 1)]), **parcel.model_dump())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "either the stowage factor, or the whole size"),
        ({"length_m": 4, "breadth_m": 2}, "the whole size"),
        ({"stowage_factor_m3_t": 1, "lcg_m": 50}, "no position of its own"),
        ({"length_m": 4, "breadth_m": 2, "height_m": 2, "vcg_above_base_m": 9}, "above its top"),
        ({"stowage_factor_m3_t": 1, "load_port": "Las Palmas", "discharge_port": "las  palmas"}, "are the same"),
    ],
)
def test_an_ambiguous_parcel_is_refused(keys, message):
    with pytest.raises(LoadmasterError, match=message):
        validate(Parcel, {"name": "Case", "place": "H3", "mass_t": 5, **keys})


def test_blocks_are_put_side_by_side_until_they_must_be_stacked(decked):
    condition, case = Condition(), block(10, 12, 4.8, 2, "Hatch", tcg_m=None).model_dump()
    condition = parcel_edits.add_parcel(decked, condition, **case | {"lcg_m": 50, "tcg_m": 2.6})
    condition = parcel_edits.add_parcel(decked, condition, **case)
    assert centres(decked, *condition.parcels) == [(50, 2.6, 12), (50, -2.4, 12)]
    assert "Stacked" not in str(evaluate(decked, condition).warnings)
    condition = parcel_edits.add_parcel(decked, condition, **case)
    assert centres(decked, *condition.parcels)[2] == (50, 0, 14)
    assert "Stacked on another parcel" in str(evaluate(decked, condition).warnings)


def test_parcels_are_saved_and_printed(run, ship, tmp_path):
    condition = Condition(parcels=[layer(400, 1, discharge_port="=青岛"), block(50, 10, 4, 3, load_port="Santos")])
    save_condition(condition, file := tmp_path / "parcels.toml")
    assert load_condition(file) == condition
    run("stowage", ship.folder, file, "-o", tmp_path / "plan.pdf", "-o", tmp_path / "plan.csv")
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")
    assert all(each in (tmp_path / "plan.csv").read_text(encoding="utf-8") for each in ("'=青岛", "450.0", "2680"))


def test_a_grain_parcel_does_not_make_an_untrimmed_hold_trimmed(ship):
    bulk = {"H3": HoldCargo(mass_t=2559, stowage_factor_m3_t=1.25, grain=True, trimmed=False)}
    result = evaluate(ship, box.loaded(7000, 5, holds=bulk, parcels=[layer(1, 1.25, kind="grain")]))
    assert result.check("grain-heel").status == "not-assessed"
    assert "assumed to be trimmed" not in str(result.warnings)
    assert "The bulk cargo in Hold H3 is counted under the parcels" in str(result.warnings)


@pytest.mark.parametrize(("height_m", "status"), [(1.2, "fail"), (2.2, "pass")])
def test_a_hatch_under_timber_adds_nothing_to_the_height_of_a_full_stow(make_ship, height_m, status):
    """The standard height for 100 m is 2.05 m, and her hatch is 1 m high."""
    ship = make_ship(keys={"decks": DECKS, "load_line": {"timber_summer_m": 6.2}})
    logs = layer(1000 * height_m, 2, "Deck", kind="timber")
    result = evaluate(ship, box.loaded(8000, 5, parcels=[logs], timber={"full_stow": True}))
    assert result.check("timber-length").status == status


def test_layers_have_the_shear_correction_of_bulk_cargo(make_ship):
    ship = make_ship(keys={"shear_factors": [{"hold": hold, "factor": 0.2, "topside": []} for hold in box.HOLDS]})
    result = evaluate(ship, Condition(parcels=[layer(2000, 1)]))
    at_60 = next(each for each in result.strength if each.x_m == 60)
    assert abs(at_60.shear_corrected_kn) == approx(9.81 * (800 - 0.2 * 400), rel=1e-3)
