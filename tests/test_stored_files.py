"""Files as each format stored them. They are never edited: every later release must still open them whole."""

import shutil
import tomllib
from pathlib import Path

from pytest import approx

from loadmaster import evaluate, load_condition, load_ship
from loadmaster.booklet.audit.reruns import rerun
from loadmaster.files.ship.subdivision import DamageFile
from loadmaster.files.store import documents
from loadmaster.files.store.rerun_records import RerunRecord
from loadmaster.files.user_folder import FolderSetting
from loadmaster.formats.toml_file import read_toml
from loadmaster.gauges.settings import load_settings
from loadmaster.model.plan import Plan
from loadmaster.model.survey import Inclining, Survey
from loadmaster.planning.voyage.check_plan import follow
from loadmaster.training.progress import Progress
from loadmaster.training.scenario import ScenarioFile

STORED = Path(__file__).parent / "stored"


def test_a_record_signed_in_format_1_is_still_signed():
    result = evaluate(load_ship(STORED / "format-1" / "ship"), load_condition(STORED / "format-1" / "signed.toml"))
    assert (result.signature, result.estimated_t, result.unexplained_t) == ("signed", 45, approx(0, abs=1e-6))
    assert (result.displacement_t, result.kg_m) == approx((10250, (60000 + 205 * 0.5 + 45 * 12) / 10250))


def test_a_ship_of_format_1_with_her_own_methods_and_their_tables_gives_her_approved_results():
    """Her approved results are the box's closed forms."""
    ship = load_ship(STORED / "format-1-methods")
    (test,) = rerun(ship).tests
    assert (ship.methods.trim, ship.methods.free_surface) == ("lcb", "shift")
    assert [each.calculated - each.known for each in test.verification.deviations] == approx([0] * 6, abs=0.001)


def test_a_plan_a_survey_and_an_inclining_test_of_format_1_open_whole():
    for kind, name in (Plan, "plan"), (Survey, "survey"), (Inclining, "inclining"):
        path = STORED / "format-1" / f"{name}.toml"
        held = documents.load(kind, path).model_dump(mode="json", exclude_unset=True)
        assert {"format": 1, "name": name} | tomllib.loads(path.read_text(encoding="utf-8")) == {"format": 1} | held


def test_parcels_grades_a_rotation_and_a_sequence_of_format_1_open_whole(ship):
    for name, deadweight_t in ("rotation", 68 + 140 * 0.85 + 10.25 + 203), ("sequence", 900):
        path = STORED / "format-1-cargo" / f"{name}.toml"
        plan = documents.load(Plan, path)
        held = plan.model_dump(mode="json", exclude_unset=True)
        assert tomllib.loads(path.read_text(encoding="utf-8")) == {"format": 1} | held
        assert follow(ship, plan, plan.condition).stages[-1].end.deadweight_t == approx(deadweight_t)


def test_a_record_that_was_signed_with_its_voyage_and_port_is_still_signed():
    record = load_condition(STORED / "format-1-cargo" / "signed.toml")
    ship = load_ship(STORED / "format-1" / "ship")
    moved = record.model_copy(update={"signature": record.signature.model_copy(update={"port": "Dakar"})})
    assert [evaluate(ship, each).signature for each in (record, moved)] == ["signed", "cancelled"]


def test_damage_cases_a_scenario_and_progress_of_format_1_open_whole():
    for kind, name in (DamageFile, "damage"), (ScenarioFile, "scenario"), (Progress, "progress"):
        path = STORED / "format-1" / f"{name}.toml"
        held = read_toml(path, kind).model_dump(mode="json", exclude_unset=True)
        assert tomllib.loads(path.read_text(encoding="utf-8")) == {"format": 1} | held


def test_a_recipe_of_format_1_still_reads_its_file(run, folder, tmp_path):
    (file := tmp_path / "wind.csv").write_text("Tg,Fl,Hs\n200,800,4\n600,400,2\n")
    assert run("import", folder, "windage", file, "--recipe", STORED / "format-1" / "recipe.toml").exit_code == 0
    assert (folder / "windage.csv").read_text().split()[1:] == ["2,800,6", "6,400,8"]


def test_a_record_of_test_conditions_and_a_folder_setting_of_format_1_open_whole():
    for kind, name in (RerunRecord, "verified"), (FolderSetting, "user-folder"):
        path = STORED / "format-1" / f"{name}.toml"
        stored = tomllib.loads(path.read_text(encoding="utf-8"))
        held = read_toml(path, kind).model_dump(exclude_unset=True)
        assert stored == {"format": 1} | {key: [*each] if type(each) is tuple else each for key, each in held.items()}


def test_a_slot_plan_and_containers_of_format_1_open_whole(folder):
    for name in "slots.csv", "rotation.toml":
        shutil.copy(STORED / "format-1-containers" / name, folder)
    ship, plan = load_ship(folder), documents.load(Plan, folder / "rotation.toml")
    held = plan.model_dump(mode="json", exclude_unset=True)
    assert tomllib.loads((folder / "rotation.toml").read_text(encoding="utf-8")) == {"format": 1} | held
    voyage = follow(ship, plan, plan.condition)
    assert [each.containers[:3] for each in (voyage.start, voyage.stages[-1].end)] == [(2, 3, 26.5), (1, 2, 30)]
    assert (ship.slots.teu, voyage.start.check("stowage").status) == (10, "pass")


def test_gauges_and_their_readings_of_format_1_open_whole(folder):
    path = Path(shutil.copy(STORED / "format-1-gauges" / "gauges.toml", folder))
    held = load_settings(ship := load_ship(folder)).model_dump(mode="json", exclude_unset=True, by_alias=True)
    assert tomllib.loads(path.read_text(encoding="utf-8")) == {"format": 1} | held
    result = evaluate(ship, load_condition(STORED / "format-1-gauges" / "held.toml"))
    assert (result.deadweight_t, "pass" in {check.status for check in result.checks}) == (approx(205), False)
