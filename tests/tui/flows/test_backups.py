"""Backups, sending and reports, by keystroke."""

import asyncio

import pytest

from loadmaster import TankFill, load_condition, load_ship, save_condition
from loadmaster.editing.session import Session
from loadmaster.files.locations import saved_folder
from loadmaster.files.store.recovery import abandoned_recovery_files
from loadmaster.tui.app import Console
from loadmaster.tui.flows import printing
from tests import box

FILL_DBP = "f3", "down", "down", "f"


async def paste(officer, *texts):
    """Puts each text in the next field, and accepts the form."""
    for text in texts:
        officer.app.focused.value = str(text)
        await officer.press("enter")


def test_a_backup_puts_the_open_condition_back(console, home, tmp_path):
    ship = load_ship(box.write(home / "ships" / "box"))
    save_condition(box.loaded(), path := saved_folder(ship.folder) / "loaded.toml")

    async def story(officer):
        await officer.press("ctrl+k", "enter", *"E:")
        assert "Folder  E:" in officer.screen
        await paste(officer, tmp_path, "mine")
        await officer.sees("Wrote and checked")
        await officer.press("enter", *FILL_DBP, "ctrl+s", "ctrl+k", "down", "enter")
        await paste(officer, tmp_path / "mine.zip")
        await officer.sees("conditions/box/loaded.toml")
        await officer.press("right", "enter")
        await officer.sees("The old ones are kept")
        assert (officer.session.condition, officer.session.path) == (box.loaded(), path)

    console(Session.open(ship, path), story)
    assert load_condition(*home.glob("replaced/*/conditions/box/loaded.toml")).tanks == {"DBP": TankFill(percent=100)}


def test_the_condition_on_the_screen_is_sent_and_opened_at_the_office(console, tmp_path, monkeypatch):
    async def aboard(officer):
        await officer.press(*FILL_DBP, "ctrl+k", "down", "down", "enter")
        await paste(officer, f'"{tmp_path}"', "sent.zip")
        await officer.sees("Wrote and checked")

    async def ashore(officer):
        await officer.press("ctrl+k", "down", "enter")
        await paste(officer, tmp_path / "sent.zip")
        await officer.sees("Files to be added")
        await officer.press("enter")
        await officer.sees("with the same results")
        await officer.press("enter")
        await officer.sees("Opened Box")
        assert officer.session.result.displacement_t == 10_660

    console(box.loaded(), aboard)
    monkeypatch.setenv("LOADMASTER_HOME", str(tmp_path / "office"))
    console(Session.first(load_ship("harbour-barge")), ashore)


def test_the_folder_is_made_portable(console, tmp_path, monkeypatch):
    monkeypatch.delenv("LOADMASTER_HOME")
    monkeypatch.setenv("LOADMASTER_BUNDLE", str(tmp_path / "stick"))
    monkeypatch.setattr("loadmaster.files.user_folder.login_folder", lambda: tmp_path / "login")

    async def story(officer):
        await officer.press("ctrl+k", "end", "enter", "p", "ctrl+s")
        await officer.sees("The folder is changed")
        assert officer.session.ship.folder == tmp_path / "stick" / "data" / "ships" / "box"
        await officer.press("enter", *FILL_DBP)
        officer.app.main.recovery_file.flush()

    console(Session(load_ship(box.write(tmp_path / "login" / "ships" / "box")), box.loaded()), story)
    assert [path.parts[-4] for path in tmp_path.rglob("unsaved/*.toml")] == ["stick"]


def test_a_report_is_opened_with_one_key_and_saved_where_the_officer_says(console, home, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(printing, "open_in_viewer", opened.append)
    (stick := tmp_path / "stick").mkdir()

    async def report(officer):
        await officer.app.run_action("report('.txt')", officer.app.main)
        await officer.sees("The report is written")

    async def story(officer):
        await report(officer)
        await officer.press("s")
        await paste(officer, tmp_path, "for the agent")
        await officer.press("o")
        await officer.app.run_action("reports_folder", officer.app.main)
        await officer.sees("Leave it blank")
        await paste(officer, stick)
        await report(officer)
        await officer.press("o")
        stick.rename(tmp_path / "unplugged")
        stick.write_text("")
        await report(officer)
        assert "cannot be used just now" in " ".join(officer.screen.replace("│", "").split())

    console(box.loaded(), story)
    assert (opened[0], opened[1].parent) == (tmp_path / "for the agent.txt", stick)
    assert opened[0].read_bytes() in [path.read_bytes() for path in home.glob("reports/box/*.txt")]
    assert len(list(home.glob("reports/box/*.txt"))) == 2


def test_an_unexpected_error_keeps_the_work_and_writes_a_log(ship, home, monkeypatch):
    app = Console(Session(ship, box.loaded()))

    async def crash():
        async with app.run_test() as pilot:
            await pilot.press(*FILL_DBP[:-1])
            await app.typed.join()
            monkeypatch.setattr("loadmaster.tui.main_screen.MainScreen.show", lambda *_: 1 / 0)
            await pilot.press("f")
            while not app.last_words:
                await asyncio.sleep(0.01)

    with pytest.raises(ZeroDivisionError):
        asyncio.run(crash())
    (log,) = home.glob("logs/*.txt")
    assert app.last_words.endswith(f"the next start offers it. Please send this file to the developers: {log}")
    assert all(each in log.read_text("utf-8") for each in ("ZeroDivisionError", ship.sha256, "DBP"))
    (recovery,) = abandoned_recovery_files()
    assert recovery.read().condition.tanks == {"DBP": TankFill(percent=100)}
    recovery.close()


def test_a_console_follows_a_new_folder_and_outlives_one_that_drops(console, run, tmp_path, monkeypatch):
    monkeypatch.delenv("LOADMASTER_HOME")
    monkeypatch.setenv("LOADMASTER_BUNDLE", str(tmp_path / "stick"))
    monkeypatch.setattr("loadmaster.files.user_folder.login_folder", lambda: tmp_path / "login")
    monkeypatch.setattr("loadmaster.tui.main_screen.WATCH_S", 0.1)
    session, server = (
        Session(load_ship(box.write(tmp_path / "login" / "ships" / "box")), box.loaded()),
        tmp_path / "new",
    )
    session.save_as("Mine")

    async def story(officer):
        run("folder", "--shared", server)
        await officer.sees("Her data was read again")
        assert (session.ship.folder, session.path) == (server / "ships" / "box", server / "conditions/box/mine.toml")
        server.rename(tmp_path / "dropped")
        await officer.sees("cannot be used yet")
        await officer.press("enter", *FILL_DBP)
        await officer.sees("NO BACKUP")
        await officer.press("ctrl+s")
        await officer.sees("Save elsewhere")

    console(session, story)
    assert not server.exists()
