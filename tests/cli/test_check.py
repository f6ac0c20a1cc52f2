import json
import subprocess
import sys

import pytest

from loadmaster import TankFill, evaluate, save_condition
from loadmaster.files.locations import saved_folder
from tests import box


@pytest.fixture
def files(tmp_path):
    conditions = {
        "pass": box.loaded(),
        "fail": box.loaded(kg=9.1),
        "incomplete": box.loaded(lcg=46),
        "bad": box.loaded(tanks={"DB9": TankFill(percent=1)}),
    }
    for name, condition in conditions.items():
        save_condition(condition, tmp_path / f"{name}.toml")
    return lambda *names: [tmp_path / f"{name}.toml" for name in names]


@pytest.mark.parametrize(
    ("names", "code"),
    [
        (["pass"], 0),
        (["fail"], 1),
        (["bad"], 2),
        (["incomplete"], 3),
        (["incomplete", "fail", "pass"], 1),
        (["bad", "fail"], 2),
    ],
)
def test_the_exit_code_is_that_of_the_worst(run, ship, files, names, code):
    outcome = run("check", ship.folder, *files(*names), "--json")
    assert outcome.exit_code == code
    assert [json.loads(line)["verdict"] for line in outcome.stdout.splitlines()] == [n for n in names if n != "bad"]
    assert ("bad.toml: tanks.DB9" in outcome.stderr) == ("bad" in names)


def test_json_has_its_promised_keys_and_equals_the_api(run, ship, files):
    data, result = json.loads(run("check", ship.folder, *files("pass"), "--json").stdout), evaluate(ship, box.loaded())
    for key in [
        "verdict",
        "displacement_t",
        "deadweight_t",
        "lcg_m",
        "tcg_m",
        "kg_m",
        "km_m",
        "free_surface_correction_m",
        "gm_solid_m",
        "gm_fluid_m",
        "draft_aft_m",
        "draft_mid_m",
        "draft_fore_m",
        "draft_aft_mark_m",
        "draft_mid_mark_m",
        "draft_fore_mark_m",
        "trim_by_stern_m",
        "heel_to_starboard_deg",
        "loll",
        "roll_period_s",
        "flooding_angle_deg",
        "flooding_opening",
        "tonnes_to_marks_t",
        "estimated_t",
        "unexplained_t",
        "signature",
    ]:
        assert data[key] == getattr(result, key)
    assert set(data["gz"][0]) == {"heel_deg", "gz_m"}
    assert set(data["strength"][0]) == {
        "frame",
        "x_m",
        "shear_kn",
        "shear_limit_kn",
        "bending_knm",
        "bending_limit_knm",
        "shear_corrected_kn",
        "torsion_knm",
        "torsion_limit_knm",
    }
    assert set(data["checks"][0]) == {"id", "title", "rule", "status", "actual", "limit", "margin", "unit", "note"}


def test_text_speaks_in_words_and_in_the_booklet_s_units(run, tmp_path):
    book = box.Booklet("midship", "aft", "port")
    load = box.weight(2000, 5, 0.5, 6, 15, -5).model_copy(update={"name": "\x1b[2J[red]钢卷"})
    save_condition(box.Condition(weights=(load,)), tmp_path / "trip.toml")
    text = run("check", box.write(tmp_path / "box", book), tmp_path / "trip.toml").stdout
    for phrase in (
        "0.585 m by the stern",
        "° to port",
        "Bending t·m",
        "sagging",
        "no class society",
        " [2J[red]钢卷",
        "5.000",
    ):
        assert phrase in text


def test_a_value_just_outside_its_limit_does_not_print_as_the_limit(run, ship, tmp_path):
    save_condition(box.loaded(kg=55 / 6 - 0.14996), tmp_path / "trip.toml")
    assert "Fluid GM 0.14996 m, needs 0.15000 m" in run("check", ship.folder, tmp_path / "trip.toml").stdout


def test_ships_and_conditions_are_found_by_name(run, home):
    folder = box.write(home / "ships" / "my-box")
    save_condition(box.loaded(), saved_folder(folder) / "santos-departure.toml")
    assert run("check", "my-box", "Santos departure").exit_code == 0
    assert 'Did you mean "my-box"' in run("check", "my-bx", "x").stderr
    assert 'Did you mean "santos-departure"' in run("check", "my-box", "santos-departur").stderr
    save_condition(box.loaded(kg=12), folder / "conditions" / "santos-departure.toml")
    assert "Give the path" in run("check", "my-box", "santos-departure").stderr


def test_check_imports_no_console_code_and_survives_a_windows_code_page(ship, files, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    command = [sys.executable, "-X", "importtime", "-m", "loadmaster", "check", ship.folder, *files("pass")]
    process = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in process.stderr.splitlines()}
    assert "✓ PASS" in process.stdout
    assert "numpy" in imported
    assert not imported & {"textual", "rich", "typst", "filelock"}
