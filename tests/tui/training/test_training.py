from loadmaster.training import progress
from loadmaster.training.exercises.kinds import KINDS, make_exercise
from tests import box


async def into_training(officer):
    await officer.press("ctrl+g")
    await officer.fill_in("Cadet")


def test_a_loll_is_cured_by_keystroke_and_nothing_real_is_touched(console, home):
    own = box.loaded()

    async def story(officer):
        await into_training(officer)
        await officer.press("down", "enter", "down", "enter")
        await officer.sees("The second mate wants")
        await officer.press("enter", "f3", *["down"] * 4, "f")
        await officer.sees("✗ In a loll, weight goes only low")
        await officer.press("ctrl+z", "ctrl+s")
        await officer.sees("cannot use that during an exercise")
        assert "○ How you do it is marked too" in officer.screen and "○ Within 1° of upright" in officer.screen
        assert "In a loll, weight goes only low" not in officer.screen
        await officer.press("down", "f", "up", "f")
        await officer.sees("Solved: Out of a loll")
        await officer.press("enter")
        await officer.sees("Which scenario?")
        await officer.press("escape", "escape")
        assert officer.session.condition == own

    console(own, story)
    (attempt,) = progress.load("Cadet").attempts
    assert (attempt.name, attempt.marks, attempt.out_of, len(attempt.mistakes)) == ("Out of a loll", 4, 6, 2)
    assert {path.relative_to(home).parts[0] for path in home.rglob("*.toml")} == {"progress", "settings.toml"}


def test_an_exercise_is_marked_hinted_and_worked(console, ship):
    gm, heel = make_exercise(ship, "list", 7).subquestions

    async def story(officer):
        await into_training(officer)
        await officer.press("enter", *["down"] * list(KINDS).index("list"), "enter", "7", "enter", "f2")
        await officer.sees("Hint 1 of 2")
        await officer.fill_in(f"{max(gm.mistakes.values()):.2f}", f"{abs(heel.value):.1f}")
        await officer.sees("say which: to starboard or to port")
        await officer.fill_in(" p" if heel.value < 0 else " s")
        await officer.sees("✗ Fluid GM: You left out the free surface.")
        await officer.press(*["tab"] * 4, "enter")
        await officer.sees(f"List: {heel.answer}")
        await officer.press("enter")
        await officer.sees("question 8")

    console(box.loaded(), story)
    (attempt,) = progress.load("Cadet").attempts
    assert (attempt.seed, attempt.marks, attempt.hints, attempt.mistakes) == (
        7,
        1,
        1,
        ("You left out the free surface.",),
    )


def test_one_key_shows_the_working_for_the_page(console):
    async def story(officer):
        await officer.press("question_mark", "enter")
        await officer.sees("vertical moment / Δ")
        await officer.press("escape", "f6", "question_mark", "enter")
        await officer.sees("Load, shear and bending, from aft")

    console(box.loaded(), story)
