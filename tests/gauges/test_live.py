"""Readings in a condition, alarms, and live mode in the console."""

import asyncio

import pytest
from pytest import approx

from loadmaster import TankFill, evaluate, load_condition
from loadmaster.editing import gauge_edits, tank_edits
from loadmaster.editing.session import Session
from loadmaster.files.locations import signed_conditions
from loadmaster.gauges.alarms import Alarms
from loadmaster.gauges.channel_state import ChannelState
from loadmaster.gauges.progress import Progress
from loadmaster.gauges.settings import load_settings
from loadmaster.gauges.sources.poll import text_sample
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.gauges import GaugeReading
from loadmaster.model.plan import Plan, Step
from loadmaster.planning.voyage.steps import step_path
from loadmaster.tui.flows.gauges import apply_advice
from tests import box
from tests.tui.conftest import console  # noqa: F401

PAIR = [{"tank": tank, "register": at, "scale": 0.001} for at, tank in enumerate(("DBP", "DBS"))]


def reading(value, state="live", tank="DBP", measure="sounding_m", **more):
    return GaugeReading(
        tank=tank, measure=measure, value=value, state=state, problem=None if state == "live" else "x", **more
    )


def pair(value, state="live"):
    return [reading(value, state, tank) for tank in ("DBP", "DBS")]


def test_a_failed_gauge_holds_its_tank_and_only_an_officer_clears_it(ship):
    live = gauge_edits.follow(ship, box.loaded(), pair(1.0))
    held = gauge_edits.follow(ship, live, [reading(1.0), reading(0.0, "fault", "DBS")])
    typed, confirmed = (
        tank_edits.change(held, "DBS", sounding_m=0.98),
        gauge_edits.confirm(ship, held, ("DBS", "level")),
    )
    pumped = step_path(ship, held, Step(pump={"DBS": TankFill(percent=51)})).at(1.0)
    compared = gauge_edits.beside_entries(held, pair(1.0))
    verdicts = [evaluate(ship, each).verdict for each in (live, held, pumped, compared, typed, confirmed)]
    assert (held.tanks, verdicts) == (live.tanks, ["pass", *["incomplete"] * 3, "pass", "pass"])
    later = [gauge_edits.follow(ship, typed, each).tanks["DBS"].sounding_m for each in (pair(1.0, "stale"), pair(1.1))]
    assert later == [0.98, 1.1]


def test_an_entry_that_overrules_a_live_gauge_stays_and_is_listed(ship):
    typed = tank_edits.change(gauge_edits.follow(ship, box.loaded(), pair(1.0)), "DBS", percent=40)
    for readings in pair(1.0, "stale"), pair(1.0):
        typed = gauge_edits.follow(ship, typed, readings)
    assert "DBS reads 200 m³ (entered: 160)" in evaluate(ship, typed).warnings[0]
    released = gauge_edits.release(typed, ("DBS", "level"))
    assert gauge_edits.follow(ship, released, pair(1.0)).tanks["DBS"].sounding_m == 1


def test_a_corrected_reading_is_not_corrected_again(make_ship):
    rows = [("DBP", depth, 200 * depth, 200 * depth + 30 * (depth == 1)) for depth in (0, 1, 2)]
    ship = make_ship(changed={"tank_trims": ("tank,sounding_m,volume_at_0,volume_at_2", rows)})
    results = [
        evaluate(ship, gauge_edits.follow(ship, box.loaded(lcg=48.5), [reading(1.0, corrected=each)]))
        for each in (True, False)
    ]
    corrected, raw = (each.figures.loading.tanks[0].volume_m3 for each in results)
    assert (corrected, raw) == approx((200, 200 + 15 * results[1].trim_by_stern_m), abs=0.1)


def test_sensors_check_the_calculation_and_never_feed_it(ship):
    sensed = [reading(5.4, tank=None, measure="draft_mid_m"), reading(-3.0, tank=None, measure="heel_deg")]
    result = evaluate(ship, gauge_edits.follow(ship, box.loaded(), [*sensed, reading(None, "fault", None, "trim_m")]))
    assert (result.draft_mid_m, result.heel_to_starboard_deg, result.verdict) == (approx(5), 0, "pass")
    assert "reads 5.40 m (calculated: 5.02) and Heel reads 3.0° to port" in result.warnings[0]


def test_the_rate_of_a_tank_and_a_jump_that_time_does_not_excuse(gauged):
    ship = gauged({"protocol": "modbus-tcp", "host": "127.0.0.1"}, PAIR[0])
    state = ChannelState(ship, (settings := load_settings(ship)).channels[0], settings)
    for second in range(60):
        state.take(text_sample(str(1000 + min(second, 40))), True, second, None)
        assert state.rate_m3_h() == approx(720) or not 3 <= second <= 40  # 1 mm a second on 200 m²
    assert state.rate_m3_h() == 0
    for second in range(60, 6000, 10):
        state.take(text_sample("300"), True, second, None)
    assert (state.reading(second).state, state.reading(second).value) == ("fault", 1.04)


def test_her_place_in_a_plan_and_the_alarms(ship):
    steps = (
        Step(pump={"DBP": TankFill(percent=100), "DBS": TankFill(percent=100)}),
        Step(pump={"FP": TankFill(percent=80)}),
    )
    progress, alarms = Progress(evaluate(ship, box.loaded()), Plan(condition=box.loaded(), steps=steps)), Alarms()

    def at(port, starboard, peak, rate=0.0, **keys):
        readings = [reading(each, tank=tank) for tank, each in (("DBP", port), ("DBS", starboard), ("FP", peak))]
        result = evaluate(ship, gauge_edits.follow(ship, box.loaded(**keys), readings))
        alarms.unacknowledged.clear()
        alarms.update(result, {"DBP": rate}, position := progress.position(result), ())
        return position, list(alarms.unacknowledged.values())

    position, said = at(0.6, 0.4, 0, 100)
    assert (position[:3], position.off_t["DBP"], said) == ((1, "", approx(0.25)), approx(20.5), [])
    assert at(1, 1, 0.2)[1] == ["Tank FP is changing, but is not in this step"]
    assert [at(1.95, 1.95, 0, 100)[1] for _ in range(2)] == [["Tank DBP nears its filling limit"], []]
    assert at(2, 2, 0.8)[0][:3] == (2, "", approx(0.5))
    assert "Fluid GM fails" in at(2, 2, 0.8, kg=9.9)[1]


@pytest.fixture
def session(device, gauged):
    device.registers[:2] = 1000, 1000
    return Session(gauged(device.start(), *PAIR, stale_after_s=2), box.loaded())


def test_the_console_follows_holds_and_recovers_and_keeps_the_plan_apart(console, device, session):  # noqa: F811
    async def story(officer):
        await officer.press("f3", "down", "down", "f", "ctrl+e")
        planned = session.condition
        await officer.sees("2 of 2 gauges live")
        await officer.sees("10 660")
        device.kill()
        await officer.sees("INCOMPLETE")
        await officer.sees("ALARM")
        assert (officer.session.result.displacement_t, len(officer.session.history)) == (10_660, 1)
        await officer.press("c", "down", "1", "enter", "escape")
        assert (officer.session.result.verdict, "ALARM" in officer.screen) == ("pass", False)
        device.registers[:2] = 1020, 1020
        device.start()
        await officer.sees("10 668")
        await officer.press("t")
        await officer.sees("03FC")
        await officer.press("ctrl+e")
        assert (officer.session.condition, "PLANNING" in officer.screen) == (planned, True)
        await officer.press("ctrl+e", "ctrl+d")
        await officer.sees("Save first?")
        await officer.press("right", "enter")
        await officer.sees("This is a copy")
        assert (officer.session.is_live, officer.session.result.displacement_t) == (False, approx(10_668.2))

    console(session, story)


def test_signing_lists_what_differs_and_keeps_the_readings(console, session):  # noqa: F811
    async def story(officer):
        await officer.press("f8", "d")
        await officer.fill_in("5.02", "5.02", "5.02", "1.025")
        await officer.press("s")
        await officer.sees("DBP reads 200 m³ (entered: 0)")
        await officer.fill_in("12", "Santos", "Chief", "Master")
        await officer.sees("Signed.")

    console(session, story)
    (path,) = signed_conditions(session.ship.folder).values()
    record = load_condition(path)
    assert ([(each.value, bool(each.time)) for each in record.gauges], record.tanks) == ([(1, True)] * 2, {})
    assert evaluate(session.ship, record).signature == "signed"


def test_confirming_enters_the_value_that_is_shown(ship):
    undone = gauge_edits.follow(ship, gauge_edits.follow(ship, box.loaded(), pair(2.0)), pair(0.8, "fault"))
    assert gauge_edits.confirm(ship, undone, ("DBS", "level")).tanks["DBS"].sounding_m == 0.8


def test_a_feed_among_her_tables_is_refused(gauged):
    with pytest.raises(LoadmasterError, match="another folder"):
        load_settings(gauged({"protocol": "file", "path": "feed.csv"}, {"tank": "DBP", "name": "A"}))


def test_a_typed_figure_and_a_jump_outlast_new_settings_and_advice(console, device, session):  # noqa: F811
    async def story(officer):
        await officer.press("ctrl+e")
        await officer.sees("10 660")
        await officer.press("0", ".", "5", "enter")
        device.registers[1] = 0
        await officer.sees("jumped")
        main = officer.app.screen
        main.stop_live()
        await officer.press("ctrl+e")
        await officer.sees("jumped")
        await asyncio.sleep(1.5)
        live = officer.session
        assert [each.sounding_m for each in live.condition.tanks.values()] == [0.5, 1]
        await officer.sees("ALARM")
        await officer.press("f10", "escape", "escape", "escape", "escape")
        assert not main.live.alarms.unacknowledged
        await apply_advice(main, box.loaded(), "Advice")
        assert (officer.session.is_live, live.condition.tanks["DBP"].sounding_m) == (False, 0.5)

    console(session, story)
