import threading

from loadmaster import TankFill, evaluate, load_condition, load_ship
from loadmaster.editing import session as sessions
from loadmaster.editing.session import Session
from loadmaster.files.locations import signed_conditions
from loadmaster.files.store.signed_records import signed_ship_folder
from tests import box
from tests.subdivided_box import cases, write
from tests.tui.pages.test_departure import read_drafts

LADEN = box.loaded(tanks={"CO": TankFill(percent=90)})


def test_the_verdict_waits_for_the_cases_of_the_present_condition(console, tmp_path, monkeypatch):
    allowed, add_damage_cases = threading.Semaphore(0), sessions.add_damage_cases
    monkeypatch.setattr(
        sessions, "add_damage_cases", lambda result: allowed.acquire(timeout=20) and add_damage_cases(result)
    )

    async def story(officer):
        await officer.sees("INCOMPLETE  Calculating the damage cases")
        await officer.press("f3", "f")
        allowed.release()  # those of the condition as it was
        await officer.pilot.pause(0.5)
        assert officer.session.result.verdict == "incomplete"
        allowed.release()
        await officer.sees("PASS")
        assert officer.session.condition != LADEN

    console(Session(load_ship(write(tmp_path / "box", cases("H3"))), LADEN), story)


def test_spaces_are_opened_from_the_damage_page(console, tmp_path):
    async def story(officer):
        await officer.press("f12")
        await officer.sees("3 stored cases")
        await officer.press("f")
        await officer.accept("h1 h2 h3 h4")
        await officer.sees("She sinks. H1")
        await officer.press("down", "enter")
        await officer.sees("Flooding: Loaded")
        await officer.press("enter", "l", "ctrl+s")
        await officer.sees("compartments")

    console(Session(load_ship(write(tmp_path / "box", cases("H3", "DBS"))), LADEN), story)


def test_a_ship_with_only_tables_is_told_so_and_can_still_be_grounded(console):
    async def story(officer):
        await officer.press("f12")
        await officer.sees("no geometry.toml")
        await officer.press("g")
        await officer.fill_in("50", "1")
        await officer.sees("the upthrust is 2050 t")

    console(box.loaded(), story)


def test_a_signature_covers_her_damage_cases_and_keeps_a_copy_of_them(console, tmp_path):
    async def story(officer):
        await read_drafts(officer, "5.02")
        await officer.press("s")
        await officer.sees("Sign the departure check")
        await officer.fill_in("12", "Santos", "Chief", "Master")
        await officer.sees("signed as ✓ PASS")

    folder = write(tmp_path / "box", cases("H3"))
    console(Session(load_ship(folder), box.loaded()), story)
    record = load_condition(*signed_conditions(folder).values())
    assert evaluate(load_ship(write(folder, cases("H2"))), record).signature == "cancelled"
    kept = evaluate(load_ship(signed_ship_folder(folder, record.signature)), record)
    assert (kept.signature, kept.check("damage-gz").note) == ("signed", "H3.")
