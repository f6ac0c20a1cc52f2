"""The box's cargo tank is 10 × 10 × 2 m. Table 54B gives a VCF of 0.9875 for 0.850 t/m³ at 30 °C."""

import json

import pytest
from pypdf import PdfReader
from pytest import approx

from loadmaster import Condition, Grade, LoadmasterError, TankFill, evaluate, save_condition
from loadmaster.editing import grade_edits
from loadmaster.engine.loading.oil import density_15_t_m3
from loadmaster.report.surveys.ullage import ullage_report
from tests import box

GAS_OIL = Grade(name="Gas oil", density_15_t_m3=0.85, temperature_c=15, before_t=4, bill_of_lading_t=112)
GAUGED = TankFill(ullage_m=0.5, grade="gas oil", temperature_c=30, water_dip_m=0.1)
LOADED = box.loaded(tanks={"CO": GAUGED}, grades=[GAS_OIL], experience_factor=1.002)


@pytest.mark.parametrize(("api", "table_3"), [(10, 0.9994), (35, 0.8494), (60, 0.7387)])
def test_an_api_gravity_gives_the_density_of_table_3(api, table_3):
    assert density_15_t_m3(Grade(name="Oil", api_gravity=api, temperature_c=15)) == approx(table_3, abs=0.00011)


def test_the_report_follows_the_surveyors_calculation(run, ship, tmp_path):
    save_condition(LOADED, file := tmp_path / "loaded.toml")
    done = run("ullage", ship.folder, file, "--json", "-o", tmp_path / "ullage.pdf")
    (grade,) = json.loads(done.stdout)["grades"]
    standard_m3 = (150 - 10) * 0.9875
    in_air_t = standard_m3 * 0.8489
    figures = [grade[key] for key in ("standard_m3", "mass_t", "mass_in_air_t", "loaded_t", "loaded_with_factor_t")]
    assert figures == approx(
        [standard_m3, standard_m3 * 0.85, in_air_t, in_air_t - 4, (in_air_t - 4) / 1.002], rel=5e-5
    )
    assert (done.exit_code, grade["name"], grade["tanks"][0]["water_m3"]) == (0, "Gas oil", approx(10))
    assert "differs from the bill of lading" in PdfReader(tmp_path / "ullage.pdf").pages[0].extract_text()


def test_free_water_weighs_in_her_displacement(ship):
    assert evaluate(ship, LOADED).displacement_t == approx(10250 + 140 * 0.9875 * 0.85 + 10 * 1.025, abs=0.006)


def test_what_was_not_measured_is_said(ship):
    def warnings(fill):
        return " ".join(ullage_report(evaluate(ship, box.loaded(tanks={"CO": fill}, grades=[GAS_OIL]))).warnings)

    assert "was typed, and is not from an ullage" in warnings(TankFill(percent=50, grade="Gas oil"))
    assert "usual one, and was not measured" in warnings(TankFill(ullage_m=1, grade="Gas oil"))
    assert "no density at 15 °C for CO" in warnings(TankFill(ullage_m=1))


def test_a_tank_follows_a_change_of_its_grade(ship):
    start = Condition(tanks={"CO": TankFill(percent=50, grade="Gas oil")}, grades=[GAS_OIL])
    changed = grade_edits.set_grade(start, GAS_OIL, name="Diesel", density_15_t_m3=0.8)
    assert (changed.tanks["CO"].grade, evaluate(ship, changed).deadweight_t) == ("Diesel", approx(80))
    with pytest.raises(LoadmasterError, match="is the grade of CO"):
        grade_edits.remove_grade(start, GAS_OIL)
    with pytest.raises(LoadmasterError, match="already a grade"):
        grade_edits.set_grade(start, None, name="GAS OIL", api_gravity=30, temperature_c=20)


@pytest.mark.parametrize(
    ("fill", "message"),
    [(TankFill(percent=50, grade="Gasoil"), "Gas oil"), (TankFill(sounding_m=0.5, water_dip_m=0.6), "water")],
)
def test_an_unknown_grade_or_more_water_than_liquid_is_an_error(ship, fill, message):
    with pytest.raises(LoadmasterError, match=message):
        evaluate(ship, Condition(tanks={"CO": fill}, grades=[GAS_OIL]))


def test_a_tank_that_loses_its_grade_keeps_its_mass(ship):
    plain = grade_edits.give_grade(LOADED, ["CO"], None)
    assert plain.tanks["CO"].grade is None
    assert evaluate(ship, plain).displacement_t == approx(10250 + 140 * 0.9875 * 0.85 + 10 * 1.025, abs=0.006)
