"""Her test conditions and her methods, by keystroke."""

import tomllib

from pytest import approx

from loadmaster import load_ship
from loadmaster.editing.session import Session
from tests import box
from tests.tui.flows.test_ships import push


async def type_in(officer, title, button="Next", **texts):
    """Types in the named fields of a page, and leaves it."""
    await officer.sees(title)
    for key, text in texts.items():
        officer.app.screen.query_one(f"#{key}").focus()
        await officer.pilot.pause()
        await officer.press(*text)
    assert button in officer.screen
    officer.app.screen.query_one("#ok").focus()
    await officer.pilot.pause()
    await officer.press("enter")


def test_an_officer_types_a_test_condition_and_adopts_the_method_that_it_shows(console, tmp_path):
    folder = box.write(tmp_path / "box", trims=(0, 1, 2))

    async def story(officer):
        await officer.press("ctrl+l", "d")
        await push(officer, "Verify")
        await officer.sees("She has no test conditions")
        await push(officer, "Add the open condition")
        await type_in(officer, "1 of 5", name="Full load", aft="5.90", fore="4,10", trim_by_stern_m="1.8")
        await type_in(officer, "2 of 5", kg_m="nine")
        assert "2 of 5" in officer.screen
        await officer.press("escape")
        assert "4,10" in officer.screen
        for page in "1 of 5", "2 of 5", "3 of 5", "4 of 5":
            await type_in(officer, page, **{"kg_m": "9"} if page == "2 of 5" else {})
        await type_in(officer, "5 of 5", "Keep")
        await officer.sees("agree with LCB = LCG")
        assert load_ship(folder).methods.trim == "vertical"
        await push(officer, "Adopt")
        await officer.sees("Is that her booklet's method?")
        await push(officer, "Adopt")
        await officer.sees("Add the open condition")
        assert "Adopt" not in officer.screen
        await push(officer, "Close")
        await officer.sees("Adopted.")
        assert officer.session.result.trim_by_stern_m == approx(0.6 * 3)

    console(Session(load_ship(folder), box.loaded(lcg=47, kg=9)), story)
    kept = tomllib.loads((folder / "conditions" / "full-load.toml").read_text(encoding="utf-8"))
    assert kept["approved"] == {"draft_aft_m": 5.9, "draft_fore_m": 4.1, "trim_by_stern_m": 1.8, "kg_m": 9}


def test_tanks_are_set_to_their_greatest_free_surface_in_the_console(console, folder):
    async def story(officer):
        await officer.press("ctrl+l", "d")
        await push(officer, "Methods")
        await type_in(officer, "Her booklet's methods", "Save", always="FPK")
        assert 'She has no tank "FPK"' in officer.screen
        await type_in(officer, "Her booklet's methods", "Save", always="fp")
        await officer.sees("Her methods are saved.")
        assert officer.session.result.free_surface_correction_m == approx(1.025 * 10**4 / 12 / 10_250)

    console(Session(load_ship(folder), box.loaded(service="harbour")), story)
