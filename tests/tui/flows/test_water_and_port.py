"""The port, the weather, a weight's details and oil, entered by keystroke; and the Margins page."""

from pytest import approx

from loadmaster import TankFill
from tests import box


def test_a_port_s_limit_is_entered_judged_and_undone(console):
    async def story(officer):
        await officer.press("v", "enter")
        await officer.fill_in("5", "", "9", "", "", "", "")
        assert "needs all of “Minimum depth”" in officer.screen
        await officer.press("escape", "v", "enter")
        await officer.fill_in("5", *[""] * 6)
        assert "✗ FAIL  Deepest draft 5.020 m" in officer.screen
        await officer.press("ctrl+z")
        assert officer.session.condition == box.loaded()

    console(box.loaded(), story)


def test_the_margins_follow_a_forecast(console):
    async def story(officer):
        await officer.press("f9")
        await officer.sees("0.166 m. Then “Fluid GM” fails.")
        await officer.press("v", "down", "enter")
        await officer.fill_in("250", "", "")
        await officer.sees("✗ FAIL: Heel in the forecast wind")

    console(box.loaded(kg=8.85), story)


def test_a_load_is_hung_from_a_crane(console):
    async def story(officer):
        await officer.press(*["down"] * 3, "d", "enter")  # the load lies in hold H3
        await officer.fill_in("", "", "22,5", "")
        assert officer.session.result.kg_m == approx((10_250 * 6 + 100 * 22.5) / 10_350)

    console(box.loaded(extra=[box.weight(100.0, vcg=2.0)]), story)


def test_oil_by_its_temperature(console):
    async def story(officer):
        await officer.press("f3", "d")
        await officer.fill_in("0.8", "15")
        await officer.press("tab", "enter")
        assert (fill := officer.session.condition.tanks["CO"]).measure == ("percent", 50)
        assert (fill.density_15_t_m3, fill.temperature_c) == (0.8, 15)

    console(box.loaded(tanks={"CO": TankFill(percent=50)}), story)
