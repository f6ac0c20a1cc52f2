"""Snapshots of every page at both sizes. After a change that is meant: pytest tests/tui --snapshot-update"""

import runpy

import pytest

from loadmaster import load_ship
from loadmaster.editing.session import Session
from loadmaster.tui.pages.all_pages import PAGES
from tests import box


@pytest.mark.parametrize("size", [(80, 24), (200, 50)], ids=["80x24", "200x50"])
def test_pages(console, snapshot, size):
    async def story(officer):
        for page in (each for each in PAGES if each.key):
            await officer.press(page.key)
            await officer.sees("Undo")
            assert "\n".join(line.rstrip() for line in officer.screen.splitlines()) == snapshot(name=page.name)
            await officer.press("f1")
            assert page.help[0][1][:30] in officer.screen
            await officer.press(*["down"] * 8)
            await officer.sees(page.help[-1][1][:30])
            await officer.press("escape")

    ship = load_ship("general-cargo")
    console(Session.open(ship, ship.folder / "conditions" / "5-deck-cargo-slack-tanks.toml"), story, size)


@pytest.mark.parametrize("size", [(20, 6), (45, 14), (120, 30)])
def test_a_ship_with_one_table_in_any_window(console, make_ship, size):
    async def story(officer):
        for key in (page.key or page.letter for page in PAGES):
            await officer.press(key, "down", "end", "f", *["escape"] * (key == "f12"))
            assert "INCOMPLETE" in officer.screen

    bare = make_ship(changed=dict.fromkeys(box.tables().keys() - {"hydrostatics"}), keys={"tanks": None, "holds": None})
    console(Session(bare, box.loaded()), story, size)


def test_the_tutorial_can_be_followed_and_the_pictures_are_current(request):
    fresh = runpy.run_path(str(request.config.rootpath / "docs" / "pictures.py"))["pictures"]()
    stale = [path.name for path, text in fresh.items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run: python docs/pictures.py"
