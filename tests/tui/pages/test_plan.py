import threading

from pytest import approx

from loadmaster import TankFill, load_ship
from loadmaster.editing.open_document import OpenDocument
from loadmaster.editing.session import Session
from loadmaster.files.store import documents
from loadmaster.model.plan import Plan, Step
from loadmaster.model.survey import Inclining, Survey
from loadmaster.planning.advice import ballast
from tests import box

HALF = TankFill(percent=50)


def test_advice_respects_a_lock_and_is_applied_and_undone_with_one_key_each(console):
    start = box.loaded(kg=9.0, tanks={"DBP": HALF, "DBS": HALF})

    async def story(officer):
        await officer.press("f3", "down", "down", "down", "down", "l")
        await officer.sees("Locked: Tank FP")
        await officer.press("f10", "b", "ctrl+s")
        await officer.sees("Pump orders")
        assert officer.session.condition == start
        await officer.press("enter")
        assert (officer.session.result.verdict, {*officer.session.condition.tanks}) == ("pass", {"DBP", "DBS"})
        await officer.press("ctrl+z")
        assert officer.session.condition == start

    console(start, story)


def test_a_search_can_be_cancelled(console, monkeypatch):
    stopped = threading.Event()

    def endless(before, target, time_limit, *_):
        try:
            while True:
                stopped.wait(0.01)
                time_limit.raise_if_cancelled()
        finally:
            stopped.set()

    monkeypatch.setattr(ballast, "advise", endless)

    async def story(officer):
        await officer.press("f10", "b", "ctrl+s")
        await officer.sees("Esc cancels")
        await officer.press("escape")
        await officer.sees("Cancelled")
        assert stopped.wait(5)

    console(box.loaded(kg=9.1), story)


def test_cargo_advice_loads_her_to_her_marks(console):
    async def story(officer):
        await officer.press("f10", "c", "ctrl+s")
        await officer.sees("✗ Stowage factor: is needed")
        await officer.accept("1")
        await officer.sees("She is down to her marks")
        await officer.press("enter")
        assert officer.session.result.displacement_t == approx(12300, abs=1)

    console(box.loaded(4000), story)


def test_a_plan_is_built_saved_and_opened_at_a_stage(console, home):
    async def story(officer):
        await officer.press("f10", "n", "enter")
        await officer.fill_in("Trip")
        await officer.sees("Worst at the start")
        await officer.press("a", "down", "down", "down", "down", "enter")
        await officer.fill_in("10", "10")
        await officer.sees("but the fuel oil aboard is")
        await officer.sees("only 90.0 t")
        await officer.press("backspace", "backspace", "5", "enter")
        await officer.sees("10 days using fuel 5 t")
        await officer.press("enter")
        assert officer.session.result.displacement_t == approx(10250 + 40)
        await officer.press("f3", "down", "down", "down", "f", "f10", "a", "end", "enter")
        await officer.sees("Pump DBS to 100 %")
        assert len(documents.load(Plan, home / "plans" / "box" / "trip.toml").steps) == 2
        await officer.press("delete", "ctrl+z")
        assert len(documents.load(Plan, home / "plans" / "box" / "trip.toml").steps) == 2

    console(box.loaded(tanks={"FO": HALF}), story)


def test_one_key_gives_the_arrival_condition(console):
    async def story(officer):
        await officer.press("f10", "r")
        await officer.sees("Consumables down to 10 %")
        assert (officer.session.result.displacement_t, officer.session.path) == (approx(10259), None)

    console(box.loaded(tanks={"FO": HALF}), story)


def test_a_survey_and_an_inclining_are_typed_in(console, home):
    async def story(officer):
        await officer.press("f10", "n", "down", "enter")
        await officer.fill_in("In")
        await officer.sees("Not read yet")
        await officer.press("down", "enter")
        await officer.accept(*["5.02"] * 6, "1")
        await officer.sees(f"with any cargo aboard: {10000 - 2050 - 90}.0 t")
        await officer.press("n", "down", "down", "enter")
        await officer.fill_in("Tilt")
        await officer.sees("Not read yet")
        await officer.press("enter")
        await officer.accept(*["1.1"] * 6, "1.025")
        await officer.sees("Lightship 2124.0 t")
        await officer.press("down", "enter")
        await officer.fill_in("5", "", "")
        await officer.sees("a adds a shift")
        await officer.press("a")
        await officer.fill_in("100", "10", "87")
        await officer.sees("reads 87 mm")

    console(box.Condition(tanks={"FO": HALF}), story)
    assert documents.load(Survey, home / "surveys" / "box" / "in.toml").initial.tanks == {"FO": HALF}
    assert documents.load(Inclining, home / "inclinings" / "box" / "tilt.toml").shifts[0].deflections_mm == (87,)


def test_a_plan_written_by_hand_or_changed_by_another_is_copied_and_not_overwritten(home):
    ship, folder = load_ship("harbour-barge"), home / "plans" / "harbour-barge"
    folder.mkdir(parents=True)
    text = '# Mine\nformat = 1\nstart = "1-loaded"\n'
    (folder / "trip.toml").write_text(text, encoding="utf-8")
    first = OpenDocument.open(ship, Plan, folder / "trip.toml")
    first.save(first.document.model_copy(update={"steps": (Step(days=1),)}))
    second = OpenDocument.open(ship, Plan, first.path)
    for opened, days in (first, 2), (second, 3):
        opened.save(opened.document.model_copy(update={"steps": (Step(days=days),)}))
    assert (folder / "trip.toml").read_text(encoding="utf-8") == text
    assert [documents.load(Plan, folder / f"trip-{n}.toml").steps[0].days for n in (2, 3)] == [2, 3]
    assert Session(ship, first.document.condition).result.verdict == "pass"


def test_where_every_way_does_harm_the_next_choice_is_a_key_away_and_enter_does_not_apply(console):
    start = box.loaded(kg=8.95)

    async def story(officer):
        await officer.press("f10", "b", *["down"] * 4, *"0.5", "ctrl+s")
        await officer.sees("choice 1 of")
        await officer.press("right", "enter")
        await officer.sees("choice 2 of")
        await officer.press("enter")
        assert ("Pump orders" in officer.screen, officer.session.condition) == (False, start)

    console(start, story)


def test_a_plan_is_edited_like_a_sheet(console, ship, home):
    steps = [{"load": {"H3": 500}}, {"load": {"H2": 200}}]
    plan = Plan(name="Ore", condition=box.loaded(6000), stowage_factor_m3_t=1, final_t={"H3": 1000}, steps=steps)
    documents.save(plan, file := home / "plans" / "box" / "ore.toml")

    async def story(officer):
        await officer.press("P", "o", "enter")
        await officer.sees("To go")
        await officer.press("down", "home", "right", *"h4", "right", *"450", "right", *"fp 50%", "enter")
        await officer.sees("FP 50%")
        await officer.press("ctrl+up")
        await officer.sees("PASS  Worst")
        await officer.press("left", "p")  # on the tonnes, a letter is still a command
        await officer.sees("The BLU Code's plan")

    console(box.loaded(), story)
    assert [(step.load, step.pump) for step in documents.load(Plan, file).steps] == [
        ({"H2": 200}, {}),
        ({"H4": 450}, {"FP": HALF}),
    ]


def test_pump_orders_become_the_steps_of_a_plan_with_one_key(console, home):
    async def story(officer):
        await officer.press("P", "b", "ctrl+s")
        await officer.sees("Pump orders")
        await officer.press("s")
        await officer.sees("Saved as")

    console(box.loaded(kg=9.0, tanks={"DBP": HALF, "DBS": HALF}), story)
    (file,) = (home / "plans" / "box").glob("*.toml")
    assert {key for step in documents.load(Plan, file).steps for key in step.pump} >= {"DBP", "DBS"}


def test_a_rotation_is_changed_in_the_console_and_opened_again(console, home):
    async def story(officer):
        await officer.press("P", "t")
        await officer.accept("Santos, Dakar", "2", "10")
        await officer.sees("✓ Departure Dakar")
        await officer.press("down", "down", "a", "down", "enter")
        await officer.accept("Lisbon", "1", "", "", "3")
        await officer.sees("✓ Departure Lisbon")
        await officer.press("ctrl+home", "a", "enter")
        await officer.accept("Pulp", "3", "500", "2", "", "", "Porto")
        await officer.sees("is not in the rotation")
        await officer.press("ctrl+u")
        await officer.accept("Lisbon")
        await officer.sees("Pulp (H3)")
        await officer.press("x", "o", "enter")
        await officer.sees("✓ Departure Lisbon")
        await officer.press(*["down"] * 4, "enter")
        assert officer.session.result.draft_mid_m == approx((6090 + 500 - 50) / 2000)

    console(box.loaded(6000, 5, tanks={"FO": HALF}), story)
