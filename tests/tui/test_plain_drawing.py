import subprocess
import sys

import pytest
from rich.cells import cell_len

from loadmaster import load_ship
from loadmaster.editing.session import Session
from loadmaster.files.store.settings import load_settings
from loadmaster.report.render.terminal import drawing_for, substitutes
from loadmaster.tui.pages.all_pages import PAGES
from tests import box

CHARACTERS = {"plain": "cp437", "ascii": "ascii"}


@pytest.mark.parametrize("drawing", CHARACTERS)
def test_every_page_uses_only_characters_that_the_old_console_has(console, monkeypatch, drawing):
    monkeypatch.setenv("LOADMASTER_DRAWING", drawing)
    ship, screens = load_ship("general-cargo"), []

    async def story(officer):
        for keys in (*([page.key or page.letter] for page in PAGES), ["f1"], ["escape", "w"], ["escape", "ctrl+o"]):
            await officer.press(*keys)
            screens.append(officer.screen)

    console(Session.open(ship, ship.folder / "conditions" / "5-deck-cargo-slack-tanks.toml"), story, (160, 40))
    assert {char for char in "".join(screens) if not char.encode(CHARACTERS[drawing], "ignore")} == set()
    assert "X FAIL" in screens[0]


@pytest.mark.parametrize("drawing", CHARACTERS)
def test_each_substitute_keeps_the_columns_in_line(drawing):
    assert {(cell_len(chr(symbol)), len(plain)) for symbol, plain in substitutes(drawing).items()} == {(1, 1)}
    assert "⠉⠒⠤⣀⡜⢣⡇".translate(substitutes(drawing)) == "'-._/\\|"


def test_the_drawing_follows_the_kind_of_console():
    consoles = ("PseudoConsoleWindow", 936), ("ConsoleWindowClass", 437), ("ConsoleWindowClass", 936)
    assert [drawing_for(*each) for each in consoles] == ["full", "plain", "ascii"]


def test_it_is_switched_in_the_console_and_remembered(console, monkeypatch):
    monkeypatch.delenv("LOADMASTER_DRAWING")

    async def story(officer):
        await officer.press("ctrl+p", *"plain")
        await officer.sees("Plain or full drawing")
        await officer.press("enter")
        await officer.sees("Letters only")
        await officer.press("end", "enter")
        await officer.sees("+ PASS")
        assert officer.screen.isascii()

    console(box.loaded(), story)
    assert load_settings().drawing == "ascii"


def test_a_command_prints_plainly_to_such_a_terminal(monkeypatch):
    monkeypatch.setenv("LOADMASTER_DRAWING", "ascii")
    code = "import sys; sys.stdout.isatty = lambda: True; from loadmaster.cli.main import main; main()"
    command = [sys.executable, "-c", code, "check", "general-cargo", "1-loaded-departure"]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    assert (printed.isascii(), b"+ PASS" in printed) == (True, True)


def test_a_window_that_is_too_small_says_so_until_it_is_enlarged(console):
    async def story(officer):
        assert "Window too small: 79 × 24. Enlarge it to 80 × 24." in officer.screen
        await officer.pilot.resize_terminal(80, 24)
        await officer.pilot.pause(0.5)
        assert "too small" not in officer.screen

    console(box.loaded(), story, (79, 24))
