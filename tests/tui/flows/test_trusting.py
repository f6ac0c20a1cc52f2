"""Her test conditions are run again after an upgrade or a change to her data."""

import pytest

from loadmaster import evaluate, load_ship, save_condition
from loadmaster.editing.session import Session
from loadmaster.files.store import rerun_records
from loadmaster.model.condition import KnownResults
from loadmaster.tui import main_screen
from loadmaster.tui.flows import trusting
from tests import box


@pytest.fixture
def approved(folder):
    """The box, with the closed forms of one condition as its approved results."""
    known = KnownResults(draft_mid_m=5.0, gm_fluid_m=box.km(5) - 6)
    save_condition(box.loaded().model_copy(update={"approved": known}), folder / "conditions" / "full.toml")
    return folder


def lighten(folder):
    text = (folder / "ship.toml").read_text("utf-8")
    assert "mass_t = 2050" in text
    (folder / "ship.toml").write_text(text.replace("mass_t = 2050", "mass_t = 1650"), "utf-8")


def test_they_run_once_for_each_version_and_each_change(approved, home, monkeypatch):
    def said():
        return trusting.tested(load_ship(approved))[1]

    assert [said(), said()] == ["✓ Her test conditions were run again: 1 of 1 agree.", ""]
    monkeypatch.setattr(rerun_records, "PROGRAM", "Loadmaster 9.0")
    assert [said()[:1], said()] == ["✓", ""]
    lighten(approved)
    assert [said(), said()] == ["✗ 1 of her 1 test conditions are outside tolerance: full.", ""]
    assert evaluate(trusting.tested(load_ship(approved))[0], box.loaded()).verdict != "pass"
    printouts = [path.read_text("utf-8") for path in sorted(home.glob("verified/box/*.txt"))]
    assert ["OUTSIDE" in each for each in printouts] == [False, False, True]


def test_a_ship_with_none_is_said_to_be_unproved_and_a_broken_one_is_not_trusted(folder):
    assert trusting.tested(ship := load_ship(folder)) == (
        ship,
        "? She has no test conditions, so nothing proves her results.",
    )
    (folder / "conditions").mkdir(exist_ok=True)
    (folder / "conditions" / "full.toml").write_text("format = 1\n[approved")
    assert evaluate(trusting.tested(ship)[0], box.loaded()).verdict == "incomplete"


def test_data_changed_under_an_open_console_cannot_pass_until_an_officer_accepts_it(console, approved, monkeypatch):
    monkeypatch.setattr(main_screen, "WATCH_S", 0.1)
    (approved / "lightship.csv").unlink()
    text = (approved / "ship.toml").read_text("utf-8")
    (approved / "ship.toml").write_text(text.replace("[conventions]", 'rules = ["general"]\n[conventions]'), "utf-8")

    async def story(officer):
        assert officer.session.result.verdict == "pass"
        lighten(approved)
        await officer.sees("is not verified")
        assert officer.session.result.verdict == "incomplete"
        await officer.press("right", "enter")
        await officer.sees("0 of 1 agree")
        await officer.press("escape")
        await officer.sees("is not verified")
        await officer.press("left", "enter")
        await officer.fill_in("Master")
        await officer.sees("Accepted, and recorded")
        assert officer.session.result.verdict == "pass"

    console(Session(load_ship(approved), box.loaded()), story)
    result = evaluate(trusting.tested(load_ship(approved))[0], box.loaded())
    assert result.verdict == "pass"
    assert any("outside tolerance: full. Master accepted that on" in each for each in result.warnings)


def test_a_change_while_she_is_being_read_or_a_figure_is_half_typed_cannot_pass(console, approved, monkeypatch):
    monkeypatch.setattr(main_screen, "WATCH_S", 0.1)
    ship = load_ship(approved)

    async def typing(officer):
        await officer.press("f3", "5")
        (file := approved / "conditions" / "full.toml").write_text(file.read_text("utf-8") + "# seen", "utf-8")
        await officer.sees("INCOMPLETE")
        assert officer.app.main.focused.editor is not None

    async def reading(officer):
        await officer.sees("is not verified")

    console(Session(ship, box.loaded()), typing)
    ship = load_ship(approved)
    lighten(approved)
    console(Session(ship, box.loaded()), reading)


def test_a_report_looks_at_her_files_first(console, approved):
    async def story(officer):
        lighten(approved)
        assert (officer.session.result.verdict, (await officer.app.main.whole_result()).verdict) == (
            "pass",
            "incomplete",
        )

    console(Session(load_ship(approved), box.loaded()), story)
