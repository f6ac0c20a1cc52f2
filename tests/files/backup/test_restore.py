import hashlib
import json
import os
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from loadmaster import LoadmasterError, load_ship, save_condition
from loadmaster.files.backup import archive
from loadmaster.files.backup.restore import preview, restore
from tests import box

STORED = Path(__file__).parents[2] / "stored"


def made_by_hand(path, files, listed=None, version=1):
    entries = [
        {
            "path": name,
            "size": len(data),
            "sha256": hashlib.sha256(data).hexdigest(),
            "modified": datetime.now().astimezone(),
        }
        for name, data in (listed or files).items()
    ]
    contents = {"format": version, "time": datetime.now().astimezone(), "program": "A test", "files": entries}
    with zipfile.ZipFile(path, "w") as zipped:
        zipped.writestr("backup.toml", tomli_w.dumps(contents))
        for name, data in files.items():
            zipped.writestr(f"files/{name}", data)
    return path


def test_everything_comes_back_on_another_computer_and_a_signature_holds(run, work, home, tmp_path, stored, move):
    os.utime(home / "conditions" / "北极星" / "loaded.toml", (1_700_000_000,) * 2)
    assert run("backup", "-o", tmp_path / "a.zip").exit_code == 0
    other = move(tmp_path / "other")
    assert run("restore", tmp_path / "a.zip").exit_code == 0
    assert stored(other) == stored(home)
    assert (other / "conditions" / "北极星" / "loaded.toml").stat().st_mtime == 1_700_000_000
    (record,) = other.glob("signed/*/*.toml")
    assert not record.stat().st_mode & 0o200
    assert json.loads(run("check", "北极星", record.stem, "--json").stdout)["signature"] == "signed"
    assert "already have every file" in run("restore", tmp_path / "a.zip").stdout


def test_it_shows_and_keeps_what_it_replaces_and_leaves_the_rest(run, work, home, tmp_path, stored):
    (work.folder / "windage.csv").rename(tmp_path / "windage.csv")
    sha256 = load_ship(work.folder).sha256
    run("backup", "-o", tmp_path / "a.zip")
    (tmp_path / "windage.csv").rename(work.folder / "windage.csv")
    for name in "loaded", "later":
        save_condition(box.loaded(kg=7), home / "conditions" / "北极星" / f"{name}.toml")
    before = stored(home)
    shown = run("restore", tmp_path / "a.zip", "--dry-run").stdout
    assert all(each in shown for each in ("conditions/北极星/loaded.toml", "ships/北极星/windage.csv"))
    assert ("later.toml" not in shown, stored(home)) == (True, before)
    run("restore", tmp_path / "a.zip")
    (kept,) = (home / "replaced").iterdir()
    assert stored(kept) == {
        name: before[name] for name in ("conditions/北极星/loaded.toml", "ships/北极星/windage.csv")
    }
    assert stored(home)["conditions/北极星/later.toml"] == before["conditions/北极星/later.toml"]
    assert load_ship(work.folder).sha256 == sha256


def test_a_file_that_changes_after_the_preview_is_not_replaced_unseen(run, work, home, tmp_path):
    run("backup", "-o", tmp_path / "a.zip")
    shown = preview(tmp_path / "a.zip")
    save_condition(box.loaded(kg=7), home / "conditions" / "北极星" / "loaded.toml")
    with pytest.raises(LoadmasterError, match="changed since the preview"):
        restore(tmp_path / "a.zip", shown, datetime.now())


@given(st.data())
def test_a_damaged_archive_is_refused_or_gives_the_same_files(tmp_path, stored, move, data):
    whole = (STORED / "format-1" / "backup.zip").read_bytes()
    at, kind = data.draw(st.integers(0, len(whole) - 1)), data.draw(st.sampled_from(["cut", 1, 8, 128, 255]))
    (path := tmp_path / "a.zip").write_bytes(
        whole[:at] if kind == "cut" else whole[:at] + bytes([whole[at] ^ kind]) + whole[at + 1 :]
    )
    shutil.rmtree(folder := move(tmp_path / "other"), ignore_errors=True)
    try:
        restore(path, preview(path), datetime.now())
    except LoadmasterError:
        assert stored(folder) == {}
    else:
        with zipfile.ZipFile(STORED / "format-1" / "backup.zip") as zipped:
            assert stored(folder) == {name[6:]: zipped.read(name) for name in zipped.namelist() if "/" in name}


@pytest.mark.parametrize(
    "name",
    ["../out.txt", "a/../../out.txt", "/tmp/out.txt", "C:/out.txt", "C:out.txt", "..\\out.txt", ".. /out.txt", "a//b"],
)
def test_a_path_that_leads_outside_is_refused(run, home, tmp_path, name):
    done = run("restore", made_by_hand(tmp_path / "a.zip", {"first.txt": b"1", name: b"2"}))
    assert (done.exit_code, "leads outside your folder" in done.stderr) == (2, True)
    assert [path.name for path in tmp_path.rglob("*")] == ["a.zip"]


@pytest.mark.skipif(os.name == "nt", reason="links need an administrator")
def test_nothing_is_written_through_a_link(run, home, tmp_path):
    home.mkdir()
    (tmp_path / "elsewhere").mkdir()
    (home / "reports").symlink_to(tmp_path / "elsewhere")
    done = run("restore", made_by_hand(tmp_path / "a.zip", {"reports/a.txt": b"1"}))
    assert (done.exit_code, list((tmp_path / "elsewhere").iterdir())) == (2, [])


@pytest.mark.parametrize(
    ("files", "listed", "version", "said"),
    [
        ({"a": b"1"}, {"a": b"2"}, 1, "does not have its checksum"),
        ({"a": b"1", "b": b"1"}, {"a": b"1"}, 1, "not those in its list"),
        ({"a": b"1"}, {"a": b"1", "b": b"1"}, 1, "not those in its list"),
        ({"a": b"1", "a/b": b"1"}, None, 1, "no backup can have"),
        ({".restoring/0": b"1"}, None, 1, "no backup can have"),
        ({"a": b"1"}, None, 2, "Update the program"),
    ],
)
def test_an_archive_that_is_not_whole(run, home, tmp_path, files, listed, version, said):
    done = run("restore", made_by_hand(tmp_path / "a.zip", files, listed, version))
    assert (done.exit_code, said in done.stderr, home.exists()) == (2, True, False)


@pytest.mark.parametrize("names", [["aux.toml"], ["file:stream"], ["name."], ["Load.toml", "load.toml"]])
def test_names_that_windows_cannot_keep(tmp_path, names):
    with archive.opened(made_by_hand(tmp_path / "a.zip", dict.fromkeys(names, b"1"))) as opened:
        opened.require_names_for("posix")
        with pytest.raises(LoadmasterError, match="Windows cannot keep"):
            opened.require_names_for("nt")


def test_an_archive_past_the_limit_is_refused_before_it_is_unpacked(run, tmp_path, monkeypatch):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as zipped:
        for name in "abc":
            zipped.writestr(f"files/{name}", b"1")
            zipped.infolist()[-1].file_size = 2 * 10**9
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    assert "4 GB unpacked" in run("restore", path).stderr


def test_a_backup_is_never_written_among_the_files_that_it_keeps(run, work, home, stored):
    before = stored(home)
    for path in work.folder / "ship.toml", home / "conditions" / "北极星" / "loaded.toml", home:
        assert (run("backup", "-o", path).exit_code, stored(home)) == (2, before)


def test_a_backup_replaces_only_its_own_kind_and_makes_no_folder(run, work, home, tmp_path):
    (letter := tmp_path / "letter.docx").write_bytes(b"Dear owner")
    assert [run("backup", "-o", tmp_path / "all.zip").exit_code for _ in range(2)] == [0, 0]
    assert "another kind of file" in run("backup", "-o", letter).stderr
    assert "a whole folder" in run("backup", work.folder, "-o", tmp_path / "all.zip").stderr
    assert "There is no folder" in run("backup", "-o", tmp_path / "stick" / "all.zip").stderr
    (home / ".restoring").mkdir()
    assert "restore was not finished" in run("backup", "-o", tmp_path / "all.zip").stderr
    assert (letter.read_bytes(), (tmp_path / "stick").exists()) == (b"Dear owner", False)


def test_a_backup_of_format_1_is_restored_with_its_results(run):
    done = run("restore", STORED / "format-1" / "backup.zip")
    assert (done.exit_code, "the same results as the sender had" in done.stdout) == (0, True)
