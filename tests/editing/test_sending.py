import json
import zipfile

from loadmaster import load_ship, save_condition
from loadmaster.files.locations import ship_conditions
from tests import box


def test_a_condition_gives_the_same_results_at_the_office(run, folder, tmp_path, monkeypatch):
    save_condition(box.loaded(kg=7), path := tmp_path / "c.toml")
    aboard = run("check", folder, path, "--json").stdout
    (folder / "replaced").mkdir()
    (folder / "replaced" / "old.csv").write_text("x")
    assert run("backup", folder, path, "-o", tmp_path / "a.zip").exit_code == 0
    assert not [name for name in zipfile.ZipFile(tmp_path / "a.zip").namelist() if "replaced" in name]
    office = tmp_path / "office"
    box.write(office / "ships" / "box", box.Booklet("midship", "aft", "port", "bow"))
    monkeypatch.setenv("LOADMASTER_HOME", str(office))
    assert "the same results as the sender had" in run("restore", tmp_path / "a.zip").stdout
    assert run("check", "box", json.loads(aboard)["condition"], "--json").stdout == aboard


def test_other_results_at_the_office_are_reported(run, folder, tmp_path, monkeypatch):
    save_condition(box.loaded(), path := tmp_path / "c.toml")
    run("backup", folder, path, "-o", tmp_path / "a.zip")
    monkeypatch.setattr("loadmaster.model.figures.Loading.kg_fluid_m", 6.01)
    done = run("restore", tmp_path / "a.zip")
    assert (done.exit_code, "differs from the sender's in gm_fluid_m" in done.stdout) == (1, True)


def test_a_ship_is_sent_with_her_geometry_and_her_test_conditions(run, tmp_path, home):
    original = load_ship("product-tanker")
    assert run("backup", "product-tanker", "-o", tmp_path / "a.zip").exit_code == 0
    assert "is installed as product-tanker" in run("restore", tmp_path / "a.zip").stdout
    own = load_ship("product-tanker")
    assert (own.folder.is_relative_to(home), own.sha256, own.outdated) == (True, original.sha256, None)
    assert ship_conditions(own.folder).keys() == ship_conditions(original.folder).keys()
