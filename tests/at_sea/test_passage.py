"""Resistance, power, fuel, CII and the best trim."""

import json
import math
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import load_ship, save_condition
from loadmaster.editing.session import Session
from loadmaster.engine.at_sea import holtrop, michell
from loadmaster.engine.at_sea.fuel import cii
from loadmaster.engine.at_sea.power_table import on_curve
from loadmaster.engine.at_sea.sails_and_tanks import sail_force
from loadmaster.files.ship.passage_files import read_power_table
from loadmaster.model.passage import HullDetails, Sails
from loadmaster.model.unknown import UnknownError
from tests import box
from tests.tui.conftest import console  # noqa: F401

KNOT = 1852 / 3600
STORED = Path(__file__).parents[1] / "stored" / "format-1-passage" / "passage.toml"
# Brake power at trims of -1.5 to +1.5 m: Vasilev et al., J. Mar. Sci. Eng. 12 (2024) 1265.
CAR_CARRIER = {
    (7.5, 12.5): (2248, 2335, 2370, 2447, 2601, 2739, 2837),
    (7.5, 15): (3509, 3665, 3772, 3965, 4130, 4414, 4642),
    (7.5, 18): (5957, 6187, 6345, 6441, 6667, 7124, 7480),
    (8.0, 12.5): (2155, 2221, 2285, 2357, 2450, 2664, 2882),
    (8.0, 15): (3587, 3719, 3818, 3869, 4073, 4352, 4639),
    (8.0, 18): (6595, 6567, 6750, 6942, 7120, 7879, 7991),
    (8.7, 12.5): (2293, 2353, 2403, 2478, 2564, 2771, 3048),
    (8.7, 15): (4018, 4072, 4181, 4303, 4504, 4890, 5113),
    (8.7, 18): (7531, 7663, 7707, 8003, 8405, 9143, 9361),
}
ROWS = [(d, at / 2 - 1.5, kn, kw) for (d, kn), row in CAR_CARRIER.items() for at, kw in enumerate(row)]
HEADER = "draft_m,trim_m,speed_kn,power_kw"


def test_holtrops_example_of_1982():
    details = HullDetails(bulb_area_m2=20, bulb_centre_m=4, transom_area_m2=16, appendage_area_m2=50, stern=10)
    found = holtrop.resistance(holtrop.Form(205, 32, 10, 10, 37_500, -0.75, 0.98, 0.75, details), 25 * KNOT, 1982)
    parts = found.friction, found.form_factor, found.waves, found.correlation, found.total
    assert parts == approx((869.63, 1.156, 557.11, 221.98, 1793.26), rel=0.001)


def test_holtrops_example_of_1984():
    details = HullDetails(transom_area_m2=10, appendage_area_m2=50, appendage_factor=3, entrance_deg=25)
    form = holtrop.Form(50, 12, 3.1, 3.3, 900, -4.5, 0.78, 0.8, details)
    found = [holtrop.resistance(form, knots * KNOT).total for knots in range(25, 36, 2)]
    assert found == approx([662, 715, 756, 807, 864, 925], abs=0.6)


@pytest.mark.parametrize(
    ("froude", "cw"), [(0.2, 0.8876), (0.25, 1.0639), (0.3, 2.1417), (0.35, 1.2479), (0.4, 2.7339), (0.5, 4.5172)]
)
def test_michells_integral_on_the_wigley_hull(froude, cw):
    x, z, speed = np.linspace(-50, 50, 81), np.linspace(-6.25, 0, 21), froude * math.sqrt(981)
    found_kn = michell.wave_resistance_kn(x, z, 5 * np.outer(1 - (x / 50) ** 2, 1 - (z / 6.25) ** 2), speed)
    assert 1000 * found_kn / (0.5 * 1.025 * speed**2 * 1487.9) == approx(cw, rel=0.002)


def test_the_cii_of_a_bulk_carrier():
    found = cii("bulk-carrier", 82_000, 5500 * 3.114, 60_000, 2026)
    assert found == (approx(3.4811, abs=1e-4), approx(3.7088, abs=1e-4), "B")
    with pytest.raises(UnknownError, match="2030"):
        cii("bulk-carrier", 82_000, 1, 1, 2031)


@pytest.mark.parametrize("trim_positive", ["stern", "bow"])
def test_the_car_carriers_table_is_read_exactly_and_never_extrapolated(make_ship, trim_positive):
    book = box.Booklet(trim_positive=trim_positive)
    table = read_power_table(make_ship(book, changed={"power": (HEADER, [(d, book.trim(t), *r) for d, t, *r in ROWS])}))
    assert [table.power_kw(*row[:3]) for row in ROWS] == approx([row[3] for row in ROWS])
    assert table.power_kw(7.75, -1.25, 15) == approx((3509 + 3665 + 3587 + 3719) / 4)
    for outside in (7.3, 0, 15), (8, 1.7, 15), (8, 0, 19):
        with pytest.raises(UnknownError):
            table.power_kw(*outside)


@given(st.floats(8, 20), st.floats(2, 5))
def test_a_power_law_is_read_exactly(speed, exponent):
    speeds = np.array([8.0, 13, 20])
    assert on_curve((speeds, speeds**exponent), speed, "curve") == approx(speed**exponent)


def test_the_force_of_a_sail():
    sails = Sails(area_m2=1000, centre_z_m=30, lift_coefficient=1.5, drag_coefficient=0.2)
    assert sail_force(sails, 12, 90, 7) == approx((13.89, 59.74, 141.3, 109.8), rel=0.001)


def test_slow_steaming_by_the_cube_law_and_its_plan(run, folder, tmp_path):
    shutil.copy(STORED, folder)
    save_condition(box.loaded(tanks={"FO": {"percent": 90}}), path := tmp_path / "a.toml")
    data = json.loads(run("passage", folder, path, "--miles", 240, "--hours", 20, "--year", 2026, "--json").stdout)
    power_kw = 8000 * (12 / 14) ** 3 * (10_412 / 10_250) ** (2 / 3)
    fuel_t = power_kw * 175 * (0.455 * (power_kw / 1e4) ** 2 - 0.71 * power_kw / 1e4 + 1.28) * 24e-6
    assert (data["speed_kn"], data["power_kw"], data["fuel_t_day"]) == approx((12, power_kw, fuel_t), rel=0.001)
    assert data["best_trim_by_stern_m"] is None
    run("passage", folder, path, "--miles", 240, "--speed", 12, "-o", plan := tmp_path / "plan.toml")
    assert tomllib.loads(plan.read_text("utf-8"))["steps"][0]["burn"] == {"fuel": approx(fuel_t, rel=0.002)}
    assert "14" in run("passage", folder, path, "--speed", 16).stderr


def test_the_best_trim_is_one_that_she_can_reach(run, tmp_path):
    rows = [(d, t, kn, kn**3 * (2 + t / 2 + (d - 5) / 2)) for d in (4, 6) for t in (-2, -0.3, 0, 1) for kn in (8, 14)]
    folder = box.write(tmp_path / "box", changed={"power": (HEADER, rows)})
    save_condition(box.loaded(), path := tmp_path / "a.toml")
    data = json.loads(run("passage", folder, path, "--speed", 10, "--json").stdout)
    # The fore peak holds 205 t at 45 m, and MCT is 171 t·m: 0.54 m at the most.
    assert (data["power_kw"], data["best_trim_by_stern_m"]) == approx((2000, -0.3))
    assert data["saving_t_day"] < data["fuel_t_day"] * 0.15 / 2  # it would be this, but for the added draft


def test_the_console_gives_both_kinds_of_advice(console, folder):  # noqa: F811
    shutil.copy(STORED, folder)

    async def story(officer):
        await officer.press("f9", "p")
        await officer.accept("14")
        await officer.sees("33.7")
        await officer.press("escape", "s")
        await officer.accept("5")
        await officer.sees("Print")

    console(Session(load_ship(folder), box.loaded()), story)


@pytest.mark.parametrize("table", [["power"], []])
def test_her_power_table_imports_like_any_other(run, folder, tmp_path, table):
    lines = ["Speed-power table", "Draft (m),Trim by stern (m),Speed (kn),Shaft power (kW)"]
    (path := tmp_path / "yard.csv").write_text("\n".join([*lines, *(",".join(map(str, row)) for row in ROWS)]))
    done = run("import", folder, *table, path, "--yes")
    assert done.exit_code == 0, done.output
    assert read_power_table(load_ship(folder)).power_kw(7.5, -1.5, 15) == approx(3509)


def test_the_console_uses_the_best_trim(console, make_ship):  # noqa: F811
    rows = [(d, t, kn, kn**3 * (2 + t / 2)) for d in (4, 6) for t in (-0.3, 0, 1) for kn in (8, 14)]

    async def story(officer):
        await officer.press("f9", "p")
        await officer.accept("10")
        await officer.sees("Use that trim")
        await officer.press("right", "right", "enter")
        await officer.sees("The best trim:")
        assert officer.session.result.trim_by_stern_m == approx(-0.3, abs=0.01)

    console(Session(make_ship(changed={"power": (HEADER, rows)}), box.loaded()), story)
