import subprocess
import sys

import pytest

from loadmaster import load_condition, load_ship, save_condition
from loadmaster.editing.session import Session
from loadmaster.files import user_folder
from loadmaster.files.backup import restore
from loadmaster.files.locations import path_from_stored, saved_folder, stored_path
from loadmaster.files.user_folder import data_folder
from tests import box

# Each adds weights to one saved condition, and a plan of one name, as fast as it can.
RACING = """
import sys
from pathlib import Path
from loadmaster import Weight, load_ship
from loadmaster.editing.open_document import OpenDocument
from loadmaster.editing.session import ChangedOnDiskError, Session
from loadmaster.model.plan import Plan, Step

ship, path, done = load_ship(sys.argv[1]), Path(sys.argv[2]), 0
print(flush=True), input()
while done < 15:
    session = Session.open(ship, path)
    weight = Weight(name=f"{sys.argv[3]}{done}", mass_t=1, lcg_m=50, tcg_m=0, vcg_m=5)
    session.apply(session.condition.model_copy(update={"weights": (*session.condition.weights, weight)}), "")
    try:
        session.save()
    except ChangedOnDiskError:
        continue
    OpenDocument(ship, Plan(name="Voyage", start="loaded", steps=(Step(name=weight.name, days=1),))).write()
    done += 1
"""


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    monkeypatch.delenv("LOADMASTER_HOME")
    monkeypatch.setenv("LOADMASTER_BUNDLE", str(tmp_path / "stick E"))
    monkeypatch.setattr(user_folder, "login_folder", lambda: tmp_path / "login")
    box.write(tmp_path / "login" / "ships" / "own")
    return tmp_path / "stick E"


def test_portable_work_follows_the_stick_to_another_drive(run, bundle, tmp_path, monkeypatch):
    assert "It was copied there" in run("folder", "--portable").stdout
    session = Session(load_ship("own"), box.loaded())
    session.save_as("Loaded")
    session.apply(box.loaded(kg=7), "")
    work = session.unsaved_work
    moved = bundle.rename(tmp_path / "stick F")
    monkeypatch.setenv("LOADMASTER_BUNDLE", str(moved))
    assert path_from_stored(work.ship_folder) == moved / "data" / "ships" / "own"
    assert load_condition(path_from_stored(work.file)).name == "Loaded"
    assert "yours stays in" in run("folder", "--own").stdout
    assert (data_folder(), (moved / "data" / "ships" / "own").exists()) == (tmp_path / "login", True)


def test_a_shared_folder_that_is_gone_is_an_error_and_not_an_empty_one(run, bundle, tmp_path):
    run("folder", "--shared", tmp_path / "server")
    assert run("folder").stdout.strip() == str(tmp_path / "server")
    (tmp_path / "server").rename(tmp_path / "unplugged")
    done = run("ships")
    assert (done.exit_code, "cannot be reached" in done.stderr) == (2, True)
    assert (run("folder", "--own").exit_code, run("ships").exit_code) == (0, 0)


def test_a_folder_of_other_files_or_inside_the_present_one_is_refused(run, bundle, tmp_path):
    (tmp_path / "documents").mkdir()
    (tmp_path / "documents" / "crew.txt").write_text("x")
    for folder in tmp_path / "documents", tmp_path / "login" / "inner", tmp_path / "documents" / "crew.txt":
        assert (run("folder", "--shared", folder).exit_code, data_folder()) == (2, tmp_path / "login")


def test_a_stored_path_names_a_demonstration_ship_wherever_the_program_is(tmp_path):
    folder = load_ship("harbour-barge").folder
    assert stored_path(folder) == "demonstration/harbour-barge"
    assert [path_from_stored(stored_path(each)) for each in (folder, tmp_path / "a")] == [folder, tmp_path / "a"]


def test_two_consoles_on_one_folder_lose_nothing(ship, home):
    save_condition(box.loaded(), path := saved_folder(ship.folder) / "loaded.toml")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    both = [subprocess.Popen([sys.executable, "-c", RACING, ship.folder, path, name], **pipes) for name in "ab"]
    for each in both:
        each.stdout.readline()
    for each in both:
        each.stdin.write(b"\n")
        each.stdin.flush()
    assert [each.communicate() and each.returncode for each in both] == [0, 0]
    assert len(load_condition(path).weights) == len(box.loaded().weights) + 30
    assert len(list(home.glob("plans/*/*.toml"))) == 30


def test_a_save_over_someone_else_s_keeps_theirs(ship):
    save_condition(box.loaded(), path := saved_folder(ship.folder) / "loaded.toml")
    session = Session.open(ship, path)
    save_condition(box.loaded(kg=7), path)
    session.save(overwrite=True)
    assert [load_condition(each) for each in path.parent.glob("deleted/*")] == [box.loaded(kg=7)]


def test_a_copy_that_was_cut_off_is_finished_and_not_taken_for_work(run, bundle, tmp_path, monkeypatch):
    copies = iter([restore._copy] * 2)
    with monkeypatch.context() as patch:
        patch.setattr(restore, "_copy", lambda *paths: next(copies)(*paths))
        assert run("folder", "--shared", tmp_path / "server").exit_code
    assert "It was copied there" in run("folder", "--shared", tmp_path / "server").stdout
    assert load_ship("own").sha256 == load_ship(tmp_path / "login" / "ships" / "own").sha256
