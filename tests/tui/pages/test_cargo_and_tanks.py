from pytest import approx

from loadmaster import Condition, HoldCargo, Parcel, TankFill, load_condition
from loadmaster.tui.pages.all_pages import PAGES
from tests import box

TO_DBP = "f3", "down", "down"


def test_results_follow_an_edit_and_its_undoing(console):
    async def story(officer):
        assert "✓ PASS" in officer.screen
        await officer.press(*TO_DBP, "left", "left", *"0,6", "enter")
        assert officer.session.condition.tanks == {"DBP": TankFill(sounding_m=0.6)}
        for phrase in "✗ FAIL", "• unsaved", "1.40   30.0   120.0    123.0", "to port", "Tank DBP: GM -0.1":
            assert phrase in officer.screen
        await officer.press("ctrl+z")
        assert "✓ PASS" in officer.screen
        assert "unsaved" not in officer.screen
        await officer.press("ctrl+y")
        assert "✗ FAIL" in officer.screen

    console(box.loaded(kg=9), story)


def test_a_wrong_entry_is_explained_in_place_and_changes_nothing(console):
    async def story(officer):
        await officer.press(*TO_DBP, *"-5", "enter", "f5", "ctrl+s")
        assert "-5.0 is negative" in officer.screen
        assert officer.session.condition == box.loaded()
        await officer.press(*"40", "down")
        assert officer.session.condition.tanks == {"DBP": TankFill(percent=40)}
        await officer.press(*"77", "escape", "enter", "enter")
        assert list(officer.session.condition.tanks) == ["DBP"]

    console(box.loaded(), story)


def test_fill_empty_pair_and_transfer(console):
    async def story(officer):
        await officer.press(*TO_DBP, "F")
        assert officer.session.result.displacement_t == approx(10250 + 820)
        await officer.press("E", *"25", "enter", "p")
        assert officer.session.condition.tanks == dict.fromkeys(["DBP", "DBS"], TankFill(percent=25))
        await officer.press("t", "tab")
        await officer.fill_in("2,5")
        assert officer.session.condition.tanks == {"DBS": TankFill(mass_t=100), "DBP": TankFill(mass_t=105)}

    console(box.loaded(), story)


def test_a_hold_asks_for_its_stowage_factor(console):
    async def story(officer):
        await officer.fill_in("1200", "1,25", "600")
        assert "Cargo in Hold H2" in officer.screen
        assert officer.session.condition.holds == {"H1": HoldCargo(mass_t=1200, stowage_factor_m3_t=1.25)}
        await officer.press("enter", "up", "up", "f", "g")
        assert officer.session.condition.holds["H2"].mass_t == 600
        assert officer.session.condition.holds["H1"] == HoldCargo(mass_t=2560, stowage_factor_m3_t=1.25, grain=True)

    console(Condition(), story)


def test_add_copy_and_remove_a_weight_whose_name_looks_like_markup(console):
    name = "<b>钢卷</b> [red]Ж"

    async def story(officer):
        await officer.press("a")
        await officer.fill_in(name, "50", "#30", "4p", "", "", "")
        assert "VCG: Type a number: a blank is never taken as zero" in officer.screen
        await officer.fill_in("12", "", "")
        assert officer.session.condition.weights == (box.weight(50, 30, -4, 12).model_copy(update={"name": name}),)
        assert f"{name} added" in officer.screen
        await officer.press("c", *"70", "up", "delete")
        assert [weight.mass_t for weight in officer.session.condition.weights] == [70]

    console(Condition(), story, size=(120, 40))


def test_letters_that_were_meant_as_an_entry_are_not_taken_for_commands(console):
    condition = box.loaded(holds={"H1": HoldCargo(mass_t=100, stowage_factor_m3_t=1)})

    async def story(officer):
        await officer.press(*["right"] * 4, *"12 f")
        assert "cannot type in this cell" in officer.screen
        await officer.press(*["down"] * 8, "e", *"500", "enter")
        assert "500 m is far outside the ship" in officer.screen
        assert officer.session.condition == condition
        await officer.press("escape", "home", *"face", "enter")
        assert [weight.name for weight in officer.session.condition.weights] == ["face"]

    console(condition, story)


def test_the_mouse_picks_a_cell_and_a_page(console):
    async def story(officer):
        await officer.pilot.click("#to-tanks")
        await officer.pilot.click("#tanks", offset=(70, 6))
        await officer.fill_in("99")
        assert officer.session.condition.tanks == {"DBS": TankFill(mass_t=99)}

    console(box.loaded(), story)


def test_water_and_zone(console):
    async def story(officer):
        await officer.press("w")
        await officer.accept("1025")
        assert "Give 0.95 to 1.10" in officer.screen
        await officer.press("ctrl+u")
        await officer.accept("1,000")
        assert officer.session.result.draft_mid_m == approx(5.125)

    console(box.loaded(), story)


def test_save_then_open(console, home):
    async def story(officer):
        await officer.press(*TO_DBP, *"50", "ctrl+s")
        await officer.accept("Santos")
        assert load_condition(home / "conditions" / "box" / "santos.toml").tanks == {"DBP": TankFill(percent=50)}
        await officer.press("ctrl+n")
        assert officer.session.result.displacement_t == 2050
        await officer.press("ctrl+o")
        await officer.sees("10 455 t")
        await officer.press("enter")
        assert "Box · Santos" in officer.screen

    console(box.loaded(), story)


def test_a_loll_is_never_shown_as_a_list(console):
    async def story(officer):
        await officer.press("f7")
        assert "✗ LOLL" in officer.screen
        assert "Do not move weight to the high side" in officer.screen
        assert "Heel 1" not in officer.screen

    console(box.loaded(kg=9.3, tcg=0.01), story)


def test_every_page_copes_with_a_ship_beyond_her_tables(console):
    async def story(officer):
        for page in "f5", "f6":
            await officer.press(page)
            assert "No plot. A displacement of 16000.0 t" in officer.screen
            assert "OVER the marks" in officer.screen

    console(box.loaded(16000), story)


def test_undo_returns_to_the_cell_so_that_the_correction_lands_there(console):
    holds = {hold: HoldCargo(mass_t=100, stowage_factor_m3_t=1) for hold in ("H1", "H2")}

    async def story(officer):
        await officer.fill_in("900")
        await officer.press("T", "ctrl+z")
        await officer.fill_in("90")
        assert {key: each.mass_t for key, each in officer.session.condition.holds.items()} == {"H1": 90, "H2": 100}

    console(box.loaded(holds=holds), story)


def test_a_group_or_a_selection_of_tanks_is_changed_at_once(console):
    def percents(officer):
        return {key: fill.percent for key, fill in officer.session.condition.tanks.items() if fill.percent}

    async def story(officer):
        await officer.press("T", "down", "f")
        assert percents(officer) == {"DBP": 100, "DBS": 100, "FP": 100}
        await officer.press("down", "space", "down", "space", *"40", "enter")
        assert percents(officer) == {"DBP": 40, "DBS": 100, "FP": 40}
        await officer.press("ctrl+z")
        assert percents(officer) == {"DBP": 100, "DBS": 100, "FP": 100}

    console(box.loaded(), story)


def test_a_parcel_that_does_not_fit_leaves_the_form_as_it_was_typed(console):
    async def story(officer):
        await officer.press("p")
        await officer.accept("Pulp", "3", "4000", "1")
        assert "Hold H3 has only 3200 m³ left" in officer.screen
        await officer.accept("3000")
        assert officer.session.condition.parcels == (
            Parcel(name="Pulp", place="H3", mass_t=3000, stowage_factor_m3_t=1),
        )

    console(box.loaded(6000), story)


def test_every_page_has_a_letter(console):
    async def story(officer):
        for page in PAGES:
            await officer.press(page.key or page.letter)
            by_function_key = officer.app.focused
            await officer.press("tab", page.letter)
            assert officer.app.focused is by_function_key

    console(box.loaded(), story)


def test_parcels_change_places_in_a_hold(console):
    ore, pulp = (
        Parcel(name=name, place="H1", mass_t=mass, stowage_factor_m3_t=800 / mass)
        for name, mass in (("Ore", 900), ("Pulp", 100))
    )

    async def story(officer):
        await officer.press("down", "ctrl+down")
        assert officer.session.result.kg_m == approx((6000 * 6 + 100 * 3 + 900 * 5) / 7000)

    console(box.loaded(6000, parcels=[ore, pulp]), story)
