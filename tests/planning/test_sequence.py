"""Each sequence is held against the box's closed forms, which share no code with the search."""

import json
from itertools import pairwise

import pytest
from pytest import approx

from loadmaster import HoldCargo, LoadmasterError, TankFill, evaluate, save_condition
from loadmaster.model.plan import Terminal
from loadmaster.planning.sequence.sequence import PAUSE, find_sequence
from loadmaster.planning.time_limit import CancelledError, TimeLimit
from loadmaster.report.voyage.sequence import cautions, no_answer
from tests import box

BALLAST = dict.fromkeys(("DBP", "DBS"), TankFill(percent=100))  # 820 t
LIGHT = box.loaded(5000, 4, lcg=49.5, tanks=BALLAST)


def laden(mass_t=1200, factor=0.5, holds=box.HOLDS, **more):
    cargo = HoldCargo(mass_t=mass_t, stowage_factor_m3_t=factor, **more)
    return box.loaded(5000, 4, lcg=49.5, holds=dict.fromkeys(holds, cargo))


def find(ship, start, end, time_limit=None, **terminal):
    return find_sequence(evaluate(ship, start), evaluate(ship, end), Terminal(**terminal), time_limit or TimeLimit(60))


def pours(found):
    return [each for step in found.voyage.plan.steps for each in (step.load | step.discharge).items()]


def bending_tm(holds_t, ballast_t, x):
    """From the loads that are not spread evenly. Her buoyancy is a straight line with their mass and moment."""
    loads = [(mass, *box.HOLDS[hold]) for hold, mass in holds_t.items()] + [(ballast_t, 40, 60)]
    mass, moment = sum(m for m, _, _ in loads), sum(m * ((a + f) / 2 - 50) for m, a, f in loads)
    weight = sum(m / (f - a) * (min(x, f) - a) * (x - (a + min(x, f)) / 2) for m, a, f in loads if a < x)
    return weight - mass / 100 * x**2 / 2 - 12 * moment / 100**3 * (x**3 / 6 - 25 * x**2)


@pytest.mark.parametrize("loading", [True, False])
def test_a_sequence_reaches_the_end_in_the_fewest_pours_and_never_overbends_her(ship, loading):
    found = find(ship, *(LIGHT, laden())[:: 1 if loading else -1], pour_t=700)
    assert (found.outcome, found.voyage.verdict) == ("found", "pass")
    assert max(mass for _, mass in pours(found)) <= 700
    assert {hold: sum(m for each, m in pours(found) if each == hold) for hold in box.HOLDS} == approx(
        dict.fromkeys(box.HOLDS, 1200)
    )
    assert len(pours(found)) == 10 + 2 * loading
    assert found.voyage.stages[-1].end.displacement_t == approx(11000 if loading else 5820)
    for result in found.voyage.results:
        state = result.figures.loading
        holds_t, ballast_t = {s.space.id: s.item.mass_t for s in state.holds}, sum(s.item.mass_t for s in state.tanks)
        assert all(-40000 < bending_tm(holds_t, ballast_t, x) < 44000 for x in (20, 40, 60, 80))


def test_the_trimming_pours_are_last_and_tanks_are_stripped_with_trim_by_the_stern(ship):
    found = find(ship, LIGHT, laden(), pour_t=700)
    assert [step.name for step in found.voyage.plan.steps[-3:]] == ["Trimming", "Trimming", "To sea"]
    assert {hold for hold, _ in pours(found)[-2:]} == {"H1", "H5"}
    ends = [found.voyage.start, *(each.end for each in found.voyage.stages)]
    (stripped,) = (
        now
        for was, now in pairwise(ends)
        if was.figures.loading.tanks[0].volume_m3 > 0 == now.figures.loading.tanks[0].volume_m3
    )
    assert stripped.trim_by_stern_m >= 0.2
    assert "rates are not given" in cautions(found)[0]


def test_pumps_that_cannot_keep_up_make_a_stated_pause(ship):
    found = find(ship, LIGHT, laden(), pour_t=1200, cargo_rate_t_h=2000, ballast_rate_t_h=100)
    paused_t = 0
    for stage in found.voyage.stages:
        ballast_t = -sum(each.change_t for each in stage.step_path.tanks)
        if stage.step.name == PAUSE:
            paused_t += ballast_t
        else:
            assert ballast_t / 100 <= sum(stage.step.load.values()) / 2000 + 1e-9
    assert 820 - 6000 / 2000 * 100 <= paused_t <= 820


def test_two_loaders_work_two_holds_at_once(ship):
    steps = find(ship, LIGHT, laden(), pour_t=600, loaders=2).voyage.plan.steps
    assert max(len(step.load) for step in steps) == 2
    assert len(steps) <= 5 + 2 + 1


def test_the_grain_code_judges_the_departure_and_not_the_pours(ship):
    found = find(ship, LIGHT, laden(1200, 2.66, grain=True), pour_t=1000)
    judged = [bool(each.end.check("grain-heel")) for each in found.voyage.stages]
    assert judged == [False] * (len(judged) - 2) + [True, True]


def test_no_sequence_is_given_to_an_end_that_fails(ship):
    found = find(ship, LIGHT, laden(1600))  # 13,000 t is over her marks
    assert (found.outcome, found.voyage) == ("end-fails", None)
    assert "the end condition does not pass" in no_answer(found)


def test_where_no_way_is_found_the_obstacle_is_named(make_ship):
    header, rows = box.tables()["strength_limits"]
    tight = [row if row[2] == "sea" else (*row[:3], -30, 30, 300, 300) for row in rows]
    start = box.loaded(5000, 4)
    end = start.model_copy(update={"holds": laden().holds})
    found = find(make_ship(changed={"strength_limits": (header, tight)}), start, end)
    assert (found.outcome, found.voyage) == ("not-found", None)
    assert "but one may exist. In the way: “Bending" in no_answer(found)


def test_a_search_can_be_cancelled(ship):
    (time_limit := TimeLimit(60)).cancel()
    with pytest.raises(CancelledError):
        find(ship, LIGHT, laden(), time_limit)


@pytest.mark.parametrize(
    ("start", "terminal", "message"),
    [
        (laden(), {}, "nothing to pour"),
        (laden(1300, holds=["H3"]), {}, "one sequence to discharge, and one to load"),
        (laden(100, 1.0), {}, "has another cargo"),
        (LIGHT, {"pour_t": 10}, "would make 600 steps"),
        (LIGHT, {"loaders": 1.5}, "whole number"),
    ],
)
def test_a_job_that_is_no_sequence_is_refused(ship, start, terminal, message):
    with pytest.raises(LoadmasterError, match=message):
        find(ship, start, laden(), **terminal)


def test_the_command_writes_a_plan_that_voyage_proves(run, tmp_path):
    plan, ends = tmp_path / "plan.toml", ("harbour-barge", "2-ballast", "1-loaded")
    found = json.loads(run("sequence", *ends, "--pour", 400, "-o", plan, "--json").stdout)
    proved = json.loads(run("voyage", ends[0], plan, "--json").stdout)
    assert (found["outcome"], proved["verdict"], proved["moments"]) == ("found", "pass", found["moments"])
    end = json.loads(run("check", ends[0], ends[2], "--json").stdout)
    assert proved["moments"][-1]["displacement_t"] == approx(end["displacement_t"], abs=0.5)


def test_the_command_writes_nothing_without_an_answer(run, ship, tmp_path):
    for name, condition in ("start", LIGHT), ("end", laden(1600)):
        save_condition(condition, tmp_path / f"{name}.toml")
    done = run("sequence", ship.folder, tmp_path / "start.toml", tmp_path / "end.toml", "-o", tmp_path / "plan.toml")
    assert (done.exit_code, (tmp_path / "plan.toml").exists()) == (1, False)


def test_fuel_that_is_pumped_out_to_reach_the_end_is_named(ship):
    start = LIGHT.model_copy(update={"tanks": {"FO": TankFill(mass_t=100)}})
    assert "It pumps out 100 t of fuel" in str(cautions(find(ship, start, laden(300))))
