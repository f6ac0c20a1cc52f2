import json
import math
import re
from datetime import datetime

import pytest
from pytest import approx

from loadmaster import Condition, LoadmasterError, TankFill, evaluate, load_ship
from loadmaster.evaluation import add_damage_cases, evaluate_deferring_damage, evaluate_intact, is_pending
from loadmaster.files.store.conditions import save_condition
from loadmaster.model.plan import Plan, Step
from loadmaster.planning import margins as margins_module
from loadmaster.planning.advice import ballast
from loadmaster.planning.advice.targets import Target
from loadmaster.planning.margins import margins
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.planning.voyage import check_plan
from loadmaster.report.render.to_file import write_report
from loadmaster.report.words import not_checked
from loadmaster.rules.rule_sets import required_gm
from tests import box
from tests.subdivided_box import cases, write

WHOLE = {"permeabilities": dict.fromkeys(["H3", "DBP", "DBS"], 1.0)}
MIDSHIPS = "H3 DBP DBS"


@pytest.fixture
def make(tmp_path):
    return lambda damage, **options: load_ship(write(tmp_path / "holed", damage, **options))


def laden(kg=6.0, **more):
    return box.loaded(kg=kg, **more)


def statuses(result):
    return {check.id[7:]: check.status for check in result.checks if check.id.startswith("damage")}


def test_the_criteria_are_those_of_the_shorter_box_that_is_left(make):
    result = evaluate(make(cases("FP", MIDSHIPS, **WHOLE)), laden(8.0))
    gz = [box.gz(heel, 6.25, 8.0) for heel in range(21)]
    vanishes = min(box.root(lambda heel: -box.gz(heel, 6.25, 8.0), 15, 80), box.immersion(*box.OPENING, 6.25))
    assert result.check("damage-gz").actual == approx(max(gz), abs=1e-3)
    assert result.check("damage-area").actual == approx(box.area(0, 20, 6.25, 8.0), abs=1e-4)
    assert result.check("damage-range").actual == approx(vanishes, abs=0.1)
    assert result.check("damage-openings").actual == approx(12.5 - 6.25)
    assert result.check("damage-gz").note.startswith(MIDSHIPS)


def test_each_side_of_the_kg_that_she_just_survives(make):
    """The area under GZ governs. A higher KG gives a loll, from which the area passes again."""
    ship, kg = make(cases(MIDSHIPS, **WHOLE)), box.root(lambda kg: 0.0175 - box.area(0, 20, 6.25, kg), 7, 8.45)
    below, above = (evaluate(ship, laden(kg + more)) for more in (-0.003, 0.003))
    assert (statuses(below)["area"], statuses(above)["area"], above.verdict) == ("pass", "fail", "fail")
    assert required_gm(below.figures).gm_m == approx(box.km(5) - kg, abs=0.003)
    found = margins(evaluate(ship, laden(8.0))).kg_rise_m
    assert found.amount == approx(kg - 8, abs=0.003)


@pytest.mark.parametrize(("height", "status"), [(6.26, "pass"), (6.24, "fail")])
def test_an_air_pipe_may_not_be_under_water_but_does_not_end_her_range(make, height, status):
    pipe = {"name": "Pipe", "x_m": 10.0, "y_m": 9.0, "z_m": height}
    found = statuses(evaluate(make(cases(MIDSHIPS, **WHOLE) | {"weathertight": [pipe]}), laden()))
    assert (found["openings"], found["range"]) == (status, "pass")


@pytest.mark.parametrize(("angle", "status"), [(20.2, "pass"), (19.8, "fail")])
def test_an_unprotected_opening_ends_her_range(make, angle, status):
    ship = make(cases(MIDSHIPS, **WHOLE), opening=(9.0, 6.25 + 9 * math.tan(math.radians(angle))))
    assert statuses(evaluate(ship, laden()))["range"] == status


@pytest.mark.parametrize("side", [1, -1])
def test_a_case_is_calculated_on_both_sides(make, side):
    result = evaluate(make(cases("DBS")), laden(extra=[box.weight(50, tcg=8 * side)]))
    assert result.check("damage-heel").note.startswith("DBS." if side > 0 else "DBS, on the other side.")


def test_a_case_that_sinks_her_fails_every_check(make):
    result = evaluate(make(cases("H3", "H1 H2 H3 H4")), laden())
    assert set(statuses(result).values()) == {"fail"}
    assert result.check("damage-heel").note == "H1 H2 H3 H4. She sinks."


def test_the_verdict_is_incomplete_until_the_cases_are_calculated(make):
    started = evaluate_deferring_damage(make(cases("H3")), laden())
    assert (started.verdict, add_damage_cases(started).verdict) == ("incomplete", "pass")


def test_an_intact_result_has_no_verdict_to_show(make):
    intact = evaluate_intact(make(cases("H1 H2 H3 H4")), laden())
    assert (hasattr(intact, "verdict"), intact.fails, add_damage_cases(intact).verdict) == (False, False, "fail")


def test_cargo_advice_gives_the_whole_verdict_of_the_condition_that_it_starts_from(make, run, tmp_path):
    """She passes intact at this KG, and fails her damage case until cargo brings G down."""
    ship, start = make(cases("H3")), box.loaded(8200, kg=9.6)
    assert (evaluate_intact(ship, start).fails, evaluate(ship, start).verdict) == (False, "fail")
    save_condition(start, tmp_path / "start.toml")
    said = run("cargo", ship.folder, tmp_path / "start.toml", "--stowage-factor", 0.5, "--tonnes", 2000).output
    assert re.search(r"Verdict +✗ FAIL +✓ PASS", said)


def test_she_is_not_checked_in_harbour_and_is_told_so(make):
    result = evaluate(make(cases("H1 H2 H3 H4")), laden(service="harbour"))
    assert (statuses(result), "Damage cases are not checked" in not_checked(result)) == ({}, True)


@pytest.mark.parametrize(("stores", "checked"), [(20, False), (500, True)])
def test_only_a_tanker_in_ballast_is_exempt(make, stores, checked):
    ballasted = Condition(tanks={"DBP": TankFill(percent=100)}, weights=(box.weight(stores, kind="stores"),))
    assert statuses(evaluate(make(cases("FP")), ballasted))
    tanker = load_ship("product-tanker")
    assert is_pending(evaluate_deferring_damage(tanker, ballasted.model_copy(update={"tanks": {}}))) == checked


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"depth": 12}, "more than her cross curves"),
        ({"shaped": {"H3": {"y_m": [-10, 10], "z_m": [2, 7]}}}, "by its shape"),
        ({"shaped": {"DBP": {"y_m": [0, 10], "z_m": [0, 2]}, "DBS": {"y_m": [-10, 0], "z_m": [0, 2]}}}, "lies 10.0 m"),
        ({"shaped": {"H3": {"y_m": [-10, 10], "z_m": [1, 10]}}}, "overlap"),
    ],
)
def test_shapes_that_are_wrong_cannot_pass(make, options, words):
    check = evaluate(make(cases(MIDSHIPS), **options), laden()).check("damage-range")
    assert (check.status, words in check.note) == ("not-assessed", True)


def test_a_side_that_cannot_be_mirrored_is_never_left_out_in_silence(make):
    wider = {"DBP": {"y_m": [-11, 0], "z_m": [0, 2]}}
    with pytest.raises(LoadmasterError, match="mirror = false"):
        make(cases("DBS"), shaped=wider)
    ship = make({"weathertight": [], "cases": [{"name": "A", "spaces": ["DBS"], "mirror": False}]}, shaped=wider)
    assert len(ship.subdivision.cases) == 1


def test_geometry_that_is_not_that_of_her_tables_cannot_pass(make):
    header, rows = box.tables()["hydrostatics"]
    ship = make(cases("H3"), changed={"hydrostatics": (header, [(t, d + 0.2, *rest) for t, d, *rest in rows])})
    assert set(statuses(evaluate(ship, laden())).values()) == {"not-assessed"}


def test_a_ship_that_lists_the_rules_but_has_no_cases_cannot_pass(make_ship):
    ship = make_ship(keys={"rules": ["general", "damage"]})
    assert evaluate(ship, laden()).verdict == "incomplete"


def test_advice_and_plans_allow_for_her_damage_cases(make):
    ship = make(cases("H3", permeabilities={"H3": 1.0}), keys={"rules": ["general"]})
    start = evaluate(ship, laden(8.3))
    assert {check.id[:6] for check in start.checks if check.status == "fail"} == {"damage"}
    advice = ballast.advise(start, Target(), TimeLimit())
    assert advice.moved_t > 0
    assert evaluate(ship, advice.after.figures.condition).verdict == advice.after.verdict == "pass"
    assert ballast.advise(start, Target(), TimeLimit(), ["DBP", "DBS", "FP"]).outcome == "not-found"
    harbour = laden(8.3, service="harbour")
    assert check_plan.follow(ship, Plan(condition=harbour, steps=(Step(service="sea"),)), harbour).verdict == "fail"


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (cases("H3", "H3"), "given twice"),
        (cases("H9"), 'no space "H9"'),
        ({"cases": cases("H3")["cases"]}, "weathertight is missing"),
        (cases("H3", permeabilities={"H3": 95}), "permeabilities.H3"),
        ({"compartments": {"H1": {"name": "X", "aft_m": 0, "fore_m": 9}}}, "has that id"),
    ],
)
def test_a_wrong_file_is_refused(make, damage, words):
    with pytest.raises(LoadmasterError, match=words):
        make(damage)


def test_the_commands_and_the_report(make, run, tmp_path, folder):
    ship, path = make(cases("H3", "H1 H2 H3 H4")), tmp_path / "laden.toml"
    save_condition(laden(), path)
    flooded = run("flood", ship.folder, path, "h3", "--permeability", 1, "--json", "-o", tmp_path / "flood.pdf")
    assert (flooded.exit_code, json.loads(flooded.output)["draft_mid_m"]) == (0, approx(5.75))
    sunk = run("flood", ship.folder, path, "--case", "H1 H2 H3 H4", "--json")
    assert (sunk.exit_code, json.loads(sunk.output)["fate"]) == (1, "sinks")
    assert run("check", ship.folder, path).exit_code == 1
    write_report(evaluate(ship, laden()), tmp_path / "report.txt", datetime.now().astimezone())
    assert "She sinks. H1 H2 H3 H4" in (tmp_path / "report.txt").read_text(encoding="utf-8")
    curve = json.loads(run("floodable", ship.folder, "--permeability", 1, "--json").output)["curve"]
    assert max(each["length_m"] for each in curve) == approx(100 * 3.924 / 9.924, abs=0.01)
    assert json.loads(run("ground", folder, path, "--at", 50, "--fall", 1, "--json").output)["at_fall"][
        "upthrust_t"
    ] == approx(2050)
    for arguments in ("flood", folder, path, "H3"), ("floodable", folder):
        refused = run(*arguments)
        assert (refused.exit_code, "no geometry.toml" in refused.output) == (2, True)


@pytest.mark.parametrize("first", [True, False])
def test_a_margin_is_proved_with_the_cases_that_seemed_safe(make, monkeypatch, first):
    """The search starts with the wrong case, or with none, and must still end where the air pipe goes under."""
    pipe = {"name": "Pipe", "x_m": 50.0, "y_m": 0.0, "z_m": 6.5}
    ship = make(cases("DBP DBS", MIDSHIPS, **WHOLE) | {"weathertight": [pipe]})
    guesses, real = [set(ship.subdivision.cases[:first])], margins_module.failing_cases
    monkeypatch.setattr(margins_module, "failing_cases", lambda figures: guesses.pop() if guesses else real(figures))
    found, exact_t = margins(evaluate(ship, laden())).undeclared_t, 0.25 * 80 * 20 * 1.025
    assert found.check.id == "damage-openings"
    assert 0.8 * exact_t < found.amount <= exact_t
