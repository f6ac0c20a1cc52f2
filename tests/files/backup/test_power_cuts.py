"""A backup or a restore is stopped before each thing that it does to the disk. Nothing may be lost."""

import subprocess
import sys

import pytest

from loadmaster import LoadmasterError, load_ship, save_condition
from tests import box

# Before each change to the disk, it copies the folder as a kill at that moment would leave it. At the last it dies.
DYING = """
import os, shutil, sys
from loadmaster.cli.main import main
watched, copies, last, *sys.argv[1:] = sys.argv[1:]
count, busy = 0, False

def hook(event, arguments):
    global count, busy
    reads = event == "open" and "loaded.toml" in str(arguments[0])
    if (reads or event in ("os.rename", "os.remove", "os.rmdir")) and not busy:
        busy, count = True, count + 1
        if count == int(last):
            os._exit(9)
        shutil.copytree(watched, f"{copies}/{count}", ignore=shutil.ignore_patterns(".lock"))
        busy = False

sys.addaudithook(hook)
main()
"""


def cut_off(watched, copies, last, *arguments):
    """The folder as it was at each moment, and as the dead program left it."""
    done = subprocess.run([sys.executable, "-c", DYING, *map(str, (watched, copies, last, *arguments))], check=False)
    assert done.returncode == 9
    return [*copies.iterdir(), watched]


def test_a_kill_in_mid_backup_leaves_the_older_backup_whole(run, work, home, tmp_path, stored):
    (tmp_path / "stick").mkdir()
    run("backup", "-o", path := tmp_path / "stick" / "a.zip")
    older = path.read_bytes()
    save_condition(box.loaded(kg=7), home / "conditions" / "北极星" / "loaded.toml")
    before = stored(home)
    for stick in cut_off(path.parent, tmp_path / "moments", 2, "backup", "-o", path):
        assert (stick / ".a.zip.tmp").exists()
        assert (stick / "a.zip").read_bytes() == older
    assert stored(home) == before
    assert run("backup", "-o", path).exit_code == 0
    assert [each.name for each in path.parent.iterdir()] == ["a.zip"]


def test_a_kill_in_mid_restore_loses_nothing_and_never_leaves_a_mixed_ship(run, work, home, tmp_path, stored, move):
    (work.folder / "windage.csv").rename(tmp_path / "windage.csv")
    run("backup", "-o", path := tmp_path / "a.zip")
    backed_up, versions = stored(home), {load_ship(work.folder).sha256}
    box.write(work.folder, box.Booklet("midship", "aft", "port", "bow"))
    save_condition(box.loaded(kg=7), home / "conditions" / "北极星" / "loaded.toml")
    (home / "reports" / "one report.pdf").unlink()
    before, refused = stored(home), 0
    versions.add(load_ship(work.folder).sha256)
    differing = sum(backed_up.get(name) != data for name, data in before.items())

    for folder in cut_off(home, tmp_path / "moments", 3 * differing + 12, "restore", path):
        move(folder)
        try:
            assert load_ship("北极星").sha256 in versions
        except LoadmasterError as error:
            refused += "restore was interrupted" in str(error) or pytest.fail(str(error))
        assert set(before.values()) <= set(stored(folder).values())
        assert run("restore", path).exit_code == 0
        after = stored(folder)
        assert {name: data for name, data in after.items() if not name.startswith("replaced/")} == backed_up
        assert set(before.values()) <= set(after.values())
        assert not (folder / ".restoring").exists()
    assert refused > 2
