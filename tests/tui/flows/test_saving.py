import errno
import os
import subprocess
import sys

import pytest
from textual import events

from loadmaster import TankFill, load_condition, save_condition
from loadmaster.editing.session import Session
from loadmaster.files.locations import saved_conditions, saved_folder
from loadmaster.files.store.settings import load_settings
from tests import box

FILL_DBP = "f3", "down", "down", "f"
FULL = {"DBP": TankFill(percent=100)}

DYING_CONSOLE = """
import sys
from pathlib import Path
from loadmaster import load_ship
from loadmaster.tui.app import Console
from loadmaster.editing.session import Session

async def work(pilot):
    await pilot.press("f3", "down", "down", "f")
    await pilot.app.typed.join()
    pilot.app.main.recovery_file.flush()
    print("typed", file=sys.__stdout__, flush=True)

Console(Session.open(load_ship(sys.argv[1]), Path(sys.argv[2]))).run(headless=True, auto_pilot=work)
"""


@pytest.fixture
def saved(ship):
    path = saved_folder(ship.folder) / "loaded.toml"
    save_condition(box.loaded(), path)
    return Session.open(ship, path)


def test_work_is_offered_after_a_kill_but_not_while_its_console_runs(console, saved, home):
    async def nothing_offered(officer):
        await officer.press("f3")
        assert "Unsaved work" not in officer.screen

    async def recovers(officer):
        await officer.sees("Unsaved work was found")
        await officer.press("enter")
        assert (officer.session.condition.tanks, officer.session.unsaved) == (FULL, True)
        await officer.press("ctrl+s")

    command = [sys.executable, "-c", DYING_CONSOLE, saved.ship.folder, saved.path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as other:
        try:
            assert other.stdout.readline() == "typed\n"
            console(box.Condition(), nothing_offered)
        finally:
            other.kill()
    console(box.Condition(), recovers)
    assert load_condition(saved.path).tanks == FULL
    assert list((home / "unsaved").iterdir()) == []


def test_a_copy_that_cannot_be_read_is_kept(console, home):
    (home / "unsaved").mkdir(parents=True)
    (home / "unsaved" / "one.toml").write_text("format = 9", encoding="utf-8")

    async def story(officer):
        await officer.sees("Unsaved work cannot be opened")
        await officer.press("enter")

    console(box.loaded(), story)
    assert (home / "unsaved" / "one.toml").exists()


@pytest.mark.parametrize(("keys", "tanks"), [(["enter"], FULL), (["right", "enter"], {})])
def test_quitting_asks(console, saved, home, keys, tanks):
    async def story(officer):
        await officer.press(*FILL_DBP, "ctrl+q", "escape")
        assert officer.app.return_code is None
        await officer.press("ctrl+q")
        assert "has changes that are not saved" in officer.screen
        await officer.pilot.press(*keys)
        while officer.app.return_code is None:
            await officer.pilot.pause(0.01)

    console(saved, story)
    assert load_condition(saved.path).tanks == tanks
    assert list((home / "unsaved").glob("*.toml")) == []


@pytest.mark.parametrize(
    ("code", "words"), [(errno.ENOSPC, "the disk is full"), (errno.EROFS, "the disk is read-only")]
)
def test_a_disk_that_will_not_take_it(console, saved, monkeypatch, code, words):
    def refuse(_):
        raise OSError(code, "refused")

    async def story(officer):
        with monkeypatch.context() as broken:
            broken.setattr(os, "fsync", refuse)
            await officer.press(*FILL_DBP)
            await officer.sees("NO BACKUP")
            await officer.press("ctrl+s")
            assert words in " ".join(officer.screen.replace("│", "").split())
            assert load_condition(saved.path) == box.loaded()
        await officer.press("enter")
        assert load_condition(saved.path).tanks == FULL

    console(saved, story)


def test_a_file_changed_by_someone_else(console, saved, ship):
    async def story(officer):
        save_condition(box.loaded(kg=7), saved.path)
        await officer.press(*FILL_DBP, "ctrl+s")
        assert "changed by someone else" in officer.screen
        await officer.press("enter", "ctrl+s")

    console(saved, story)
    files = {name: load_condition(path) for name, path in saved_conditions(ship.folder).items()}
    assert (files["loaded"], files["loaded-copy"].tanks) == (box.loaded(kg=7), FULL)


def test_copy_rename_compare_and_delete(console, saved, ship):
    async def story(officer):
        await officer.press(*FILL_DBP, "ctrl+o", "c")
        await officer.fill_in("Plan B")
        await officer.press("r")
        await officer.fill_in("Loaded")
        assert "already has that name" in officer.screen
        await officer.press("ctrl+u")
        await officer.fill_in("Plan C")
        assert list(saved_conditions(ship.folder)) == ["loaded", "plan-c"]
        await officer.press("v")
        assert "B  Plan C" in officer.screen
        assert "10 660.0 t 10 250.0 t -410.0" in " ".join(officer.screen.split())
        await officer.press("end")
        await officer.sees("Tank DBP")
        await officer.press("escape", "delete", "right", "enter")
        assert list(saved_conditions(ship.folder)) == ["loaded"]

    console(saved, story)


def test_another_ship_the_palette_help_the_night_theme_and_the_report(console, home):
    async def story(officer):
        await officer.press("ctrl+l", "home", "enter")
        await officer.sees("Solstice (fictional)")
        await officer.press("f3", "f1")
        assert "Transfers to another tank" in officer.screen
        await officer.press("escape", "ctrl+p", *"fill this")
        await officer.sees("Fill this tank")
        await officer.press("enter", "ctrl+t")
        await officer.sees("Fore peak filled")
        await officer.press("ctrl+r")
        await officer.sees("The report is written")

    console(box.loaded(), story)
    assert (load_settings().theme, load_settings().last_ship.endswith("bulk-carrier")) == ("night", True)
    assert [path.read_bytes()[:5] for path in (home / "reports" / "bulk-carrier").iterdir()] == [b"%PDF-"]


def test_keys_typed_faster_than_the_screen_follows_land_where_they_were_meant(console):
    async def story(officer):
        for key in [
            "f3",
            "down",
            "down",
            *"40",
            "enter",
            "f8",
            "d",
            *"5",
            "enter",
            *"6",
            "enter",
            *"7",
            "enter",
            *"1",
            "enter",
        ]:
            officer.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await officer.sees("aft 5.00, mid 6.00, fore 7.00 m")
        assert (officer.session.condition.tanks, officer.session.condition.holds) == ({"DBP": TankFill(percent=40)}, {})

    console(box.loaded(), story)


def test_a_control_character_in_a_name_never_reaches_the_terminal(console):
    name = "A\x1b]0;title\x07B"
    condition = box.loaded().model_copy(update={"name": name})
    condition = condition.model_copy(update={"weights": (condition.weights[0].model_copy(update={"name": name}),)})

    async def story(officer):
        for keys in ["ctrl+s"], ["escape", *["down"] * 5, "home", "enter"]:
            await officer.press(*keys)
            assert "]0;title" in officer.screen
            assert not {"\x1b", "\x07"} & {*officer.screen}

    console(condition, story)
