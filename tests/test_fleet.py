import shutil

import pytest
from pytest import approx

from loadmaster import Condition, HoldCargo, TankFill, evaluate, load_condition, load_ship
from loadmaster.booklet.building.build import build
from loadmaster.files.locations import DEFAULT_SHIP, ship_conditions
from loadmaster.files.ship.build_record import built_tables
from loadmaster.files.ship.schemas import read_table
from loadmaster.model.ship import Hydrostatics

FLEET = ["general-cargo", "product-tanker", "bulk-carrier", "container-feeder"]


@pytest.mark.parametrize("name", [*FLEET, "harbour-barge"])
def test_her_tables_are_what_her_geometry_gives(tmp_path, name):
    folder = load_ship(name).folder
    copy = shutil.copytree(folder, tmp_path / name)
    written = build(copy).written
    assert set(written) == built_tables(folder)
    assert load_ship(folder).outdated is None
    for table in written:
        stored, fresh = read_table(folder, table), read_table(copy, table)
        assert stored.texts == fresh.texts
        for column, values in stored.numbers.items():
            assert abs(fresh[column] - values).max() <= 0.0011, f"{table}.{column} may differ only in its last digit"


@pytest.mark.parametrize(
    ("name", "draft", "volume", "waterplane"),
    [("general-cargo", 8.2, 16475, 2381), ("product-tanker", 9.5, 31331, 3621)],
)
def test_her_hull_has_the_form_it_was_designed_to(name, draft, volume, waterplane):
    ship = load_ship(name)
    (displacement,) = ship.displacements.at(draft, 0)
    tpc = Hydrostatics(*ship.hydrostatics.at(displacement, 0)).tpc_t_cm
    assert (displacement / 1.025, 100 * tpc / 1.025) == approx((volume, waterplane), rel=0.02)


@pytest.mark.parametrize("name", FLEET)
def test_she_is_fictional_with_four_sound_conditions_and_one_that_fails(name):
    ship = load_ship(name)
    conditions = [load_condition(path) for path in ship_conditions(ship.folder).values()]
    assert "fictional" in ship.name
    assert [evaluate(ship, condition).verdict for condition in conditions] == ["pass"] * 4 + ["fail"]
    assert all(condition.regression and not condition.approved for condition in conditions)


@pytest.mark.parametrize(
    ("name", "holds", "tanks"),
    [
        ("general-cargo", {"H1": 4000, "H4": 5500}, []),
        ("bulk-carrier", {"H2": 9000, "H3": 16000, "H4": 6000}, []),
        ("product-tanker", {}, ["CT1P", "CT1S", "CT6P", "CT6S", "SLP", "SLS", "FP", "WB1P", "WB1S", "FOP", "FOS"]),
    ],
)
def test_a_careless_load_within_her_marks_breaks_her_back(name, holds, tanks):
    cargo = {hold: HoldCargo(mass_t=mass, stowage_factor_m3_t=0.5) for hold, mass in holds.items()}
    result = evaluate(load_ship(name), Condition(holds=cargo, tanks=dict.fromkeys(tanks, TankFill(percent=98))))
    assert (result.check("load-line").status, result.check("bending").status) == ("pass", "fail")


def test_ships_and_show(run, home):
    (home / "ships" / "broken").mkdir(parents=True)
    (home / "ships" / "broken" / "ship.toml").write_text("format =", encoding="utf-8")
    listing = run("ships").stdout
    assert all(name in listing for name in [*FLEET, DEFAULT_SHIP, "cannot be read"])
    summer = next(line for line in run("show", "harbour-barge").stdout.splitlines() if line.endswith("Summer"))
    mass = 60 * 15 * 3
    expected = [3, 3.012, 1.025 * mass, 1.025 * mass - 520, mass - 520]
    assert [float(cell) for cell in summer.split()[:5]] == approx(expected, abs=0.51)
