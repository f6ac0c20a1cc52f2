"""Grain, parcels and grades through the steps of a plan."""

import pytest
from pytest import approx

from loadmaster import Grade, HoldCargo, LoadmasterError, Parcel, TankFill, evaluate, load_condition, save_condition
from loadmaster.editing import tank_edits
from loadmaster.model.plan import Terminal
from loadmaster.planning.advice import cargo
from loadmaster.planning.sequence.sequence import find_sequence
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.report.voyage.sequence import cautions
from tests import box
from tests.planning.voyage.test_check_plan import sail

POUR = {"load": {"H3": 600}, "stowage_factor_m3_t": 1.25, "grain": True}
PUMP = {"pump": {"FP": {"percent": 100}}}
OIL = Grade(name="Oil", density_15_t_m3=0.85, temperature_c=15)
WET = TankFill(ullage_m=0.5, grade="Oil", water_dip_m=0.1)  # 140 m³ of oil on 10 m³ of water
PULP = Parcel(name="Pulp", place="H3", mass_t=400, stowage_factor_m3_t=2)
WHEAT = Parcel(name="Wheat", place="H1", mass_t=400, stowage_factor_m3_t=1.25, kind="grain")
TWO_TANKS = {"CO": box.TANKS["CO"], "C2": ("cargo", 0.8, 70, 80, -5, 5, 0, 2)}


@pytest.mark.parametrize(
    ("service", "steps", "judged"),
    [
        ("harbour", [POUR, PUMP, POUR], [False, False, True]),
        ("sea", [POUR, PUMP, POUR], [False, False, True]),
        ("harbour", [POUR, PUMP], [False, True]),
        ("sea", [POUR, PUMP], [True, True]),
        ("harbour", [POUR, {"consumables_percent": 10}, POUR], [True] * 3),
        ("harbour", [POUR, {"exchange": ["DBP"]}, POUR], [True] * 3),
        ("harbour", [POUR, PUMP | {"service": "sea"}, POUR | {"service": "harbour"}], [True] * 3),
        ("harbour", [POUR, POUR | {"water_density_t_m3": 1.0}], [True] * 2),
        ("harbour", [POUR, {"discharge": {"H3": 100}}], [True] * 2),
    ],
)
def test_the_grain_code_applies_wherever_she_may_have_sailed(ship, service, steps, judged):
    start = box.loaded(6000, service=service, tanks=dict.fromkeys(("FO", "DBP"), TankFill(percent=50)))
    assert [bool(each.end.check("grain-heel")) for each in sail(ship, start, *steps).stages] == judged


def test_bulk_cargo_is_never_put_under_parcels_or_taken_from_under_them(ship):
    start = box.loaded(6000, parcels=[PULP], holds={"H3": HoldCargo(mass_t=100, stowage_factor_m3_t=1.25)})
    for step, message in (POUR, "Load this cargo as a parcel"), ({"discharge": {"H3": 50}}, "Discharge those first"):
        with pytest.raises(LoadmasterError, match=message):
            sail(ship, start, step)
    assert sail(ship, start, {"discharge": {"H3": "all"}, "remove": ["Pulp"]}).stages[0].end.displacement_t == 6000
    result, request = evaluate(ship, start), cargo.CargoRequest(stowage_factor_m3_t=1.25)
    assert [each.state.space.id for each in cargo.chosen_spaces(result, request)] == ["H1", "H2", "H4", "H5"]
    with pytest.raises(LoadmasterError, match="H3 has parcels"):
        cargo.chosen_spaces(result, request.model_copy(update={"spaces": ("H3",)}))


def test_more_of_a_grain_that_is_aboard_in_parcels_is_grain(ship):
    start = box.loaded(6000, parcels=[WHEAT])
    end = sail(ship, start, {"load": {"H3": 600}, "stowage_factor_m3_t": 1.25}).stages[0].end
    assert end.figures.condition.holds["H3"].grain
    request = cargo.CargoRequest(stowage_factor_m3_t=1.3)
    assert all(each.grain for each in cargo.chosen_spaces(evaluate(ship, start), request))


@pytest.mark.parametrize(
    ("step", "oil_m3", "water_m3"),
    [
        (PUMP | {"pump": {"FP": {"percent": 0}}}, 140, 10),
        ({"discharge": {"CO": 85}}, 40, 10),
        ({"load": {"CO": 17}}, 160, 10),
        ({"pump": {"CO": {"percent": 25}}}, 40, 10),
        ({"pump": {"CO": {"percent": 0}}}, 0, 0),
        ({"discharge": {"CO": "all"}}, 0, 0),
        ({"pump": {"CO": {"percent": 50, "grade": "Oil", "water_dip_m": 0.2}}}, 80, 20),
    ],
)
def test_a_tank_keeps_its_grade_and_its_free_water(ship, step, oil_m3, water_m3):
    stage = sail(ship, box.loaded(tanks={"CO": WET}, grades=[OIL]), step).stages[0]
    tank, change_t = tank_edits.tank_state(stage.end.figures, "CO"), oil_m3 * 0.85 + water_m3 * 1.025 - 129.25
    assert (tank.grade, tank.water_m3, tank.volume_m3) == (OIL, approx(water_m3), approx(oil_m3 + water_m3))
    assert [each.result.displacement_t for each in stage.instants] == approx(
        [10379.25 + each.share * change_t for each in stage.instants]
    )


def test_a_grade_goes_with_a_transfer_and_takes_a_new_temperature(with_tanks):
    start = box.loaded(tanks={"CO": TankFill(percent=50, grade="Oil")}, grades=[OIL])
    warmed = {"pump": {"C2": {"percent": 50, "grade": "Oil", "temperature_c": 30}}}
    moved, warm = sail(with_tanks(TWO_TANKS), start, {"transfer": {"source": "CO", "target": "C2"}}, warmed).stages
    assert moved.end.figures.condition.tanks["C2"] == TankFill(percent=50, grade="Oil")
    assert warm.end.figures.condition.tanks["C2"] == TankFill(percent=50, grade="Oil", temperature_c=30)


def test_a_tank_list_is_entered_into_a_tank_that_has_a_grade(run, ship, tmp_path):
    save_condition(box.loaded(tanks={"CO": WET}, grades=[OIL]), start := tmp_path / "start.toml")
    (file := tmp_path / "list.csv").write_text("Tank,Ullage (m)\nCO,0.8\n")
    run("enter", ship.folder, "tanks", file, "--into", start, "-y", "-o", end := tmp_path / "end.toml")
    assert load_condition(end).tanks == {"CO": WET.model_copy(update={"ullage_m": 0.8})}


STEEL = box.weight(70).model_copy(update={"name": "Pulp"})
CASE = PULP.model_copy(update={"name": "Ore", "stowage_factor_m3_t": 0.4})
ORE = {"H2": HoldCargo(mass_t=300, stowage_factor_m3_t=0.5)}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"extra": [STEEL], "parcels": [PULP]}, {"parcels": [PULP], "holds": ORE}),
        ({"parcels": [PULP, CASE]}, {"parcels": [PULP.model_copy(update={"mass_t": 500}), CASE], "holds": ORE}),
        ({}, {"tanks": {"CO": WET}, "grades": [OIL], "experience_factor": 1.001}),
        ({"tanks": {"CO": WET}, "grades": [OIL]}, {"grades": [OIL]}),
    ],
    ids=["a weight with a parcel's name", "a lower parcel changes", "a new grade with free water", "and out again"],
)
def test_a_sequence_ends_at_its_end_condition(ship, before, after):
    start, end = (evaluate(ship, box.loaded(6000, **each)) for each in (before, after))
    found = find_sequence(start, end, Terminal(cargo_rate_t_h=1000, ballast_rate_t_h=1000), TimeLimit(60))
    last = found.voyage.stages[-1].end
    assert (last.displacement_t, last.kg_m, cautions(found)) == (approx(end.displacement_t), approx(end.kg_m), [])
    for key in "grades", "experience_factor", "parcels":
        assert getattr(last.figures.condition, key) == getattr(end.figures.condition, key)
    tanks = (tank_edits.tank_state(each.figures, "CO") for each in (last, end))
    assert len({(each.water_m3, each.volume_m3 and each.grade) for each in tanks}) == 1
