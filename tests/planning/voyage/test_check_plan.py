import json
import random
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from pytest import approx

from loadmaster import Condition, HoldCargo, LoadmasterError, TankFill, evaluate, load_condition, load_ship
from loadmaster.evaluation import evaluate_intact
from loadmaster.files.locations import installed_ships, ship_conditions
from loadmaster.files.store import documents
from loadmaster.model.plan import Plan, Step
from loadmaster.model.result import verdict_of
from loadmaster.model.validation import validate
from loadmaster.planning.time_limit import CancelledError, TimeLimit
from loadmaster.planning.voyage.check_plan import arrival_plan, follow, least_gm_m
from loadmaster.planning.voyage.step_from_difference import step_from_difference
from loadmaster.report.voyage.blu_form import blu_report
from loadmaster.report.voyage.plan_report import headline, problems, voyage_report
from tests import box, strategies

FULL, HALF = TankFill(percent=100), TankFill(percent=50)
BOTTOM = {"DB": ("ballast", 1.025, 40, 60, -5, 5, 0, 2)}


def sail(ship, start, *steps, **keys):
    return follow(ship, validate(Plan, {"condition": start, "steps": steps, **keys}), start)


def masses(result):
    loading = result.figures.loading
    return {state.space.id: state.item.mass_t for state in (*loading.tanks, *loading.holds) if state.item.mass_t}


def test_cougar_ace_loses_her_gm_inside_an_exchange_that_begins_and_ends_well(with_tanks):
    start = box.loaded(9840, (10250 * 8.85 - 410) / 9840, tanks={"DB": FULL})
    voyage = sail(with_tanks(BOTTOM), start, {"exchange": ["DB"]})
    gm = {instant.share: instant.result.gm_fluid_m for instant in voyage.stages[0].instants}
    assert (voyage.start.gm_fluid_m, gm[0.25], gm[0.5], gm[1]) == approx((0.317, 0.083, 0.167, 0.317), abs=0.0006)
    assert (voyage.start.verdict, voyage.stages[0].end.verdict, voyage.verdict) == ("pass", "pass", "fail")
    # The last of the water weighs nothing, and still has its whole surface.
    assert min(gm.values()) == approx(0.167 - 1.025 * 20 * 10**3 / 12 / 9840, abs=0.001)
    assert headline(voyage).startswith("Worst in step 1, with Tank DB nearly empty")
    (slack,) = [instant for instant in voyage.stages[0].instants if instant.event == "as Tank DB goes slack"]
    assert slack.result.free_surface_correction_m == approx(1708.3 / (10250 - 8.2), abs=1e-4)


def test_eurobulker_x_breaks_at_a_pour_although_her_finished_stow_is_even(make_ship):
    limits = box.tables()["strength_limits"]
    ship = make_ship(changed={"strength_limits": (limits[0], [(*row[:5], 15000, 15000) for row in limits[1]])})
    pours = {"load": {"H3": 2000}}, {"load": dict.fromkeys(("H1", "H2", "H4", "H5"), 2000)}
    voyage = sail(ship, Condition(), *pours, stowage_factor_m3_t=0.5)
    first, last = (stage.end for stage in voyage.stages)
    assert first.figures.girder.bending_knm.min() / 9.81 == approx(-20000, rel=1e-6)
    assert (last.check("bending").actual, voyage.verdict) == (approx(0, abs=1e-6), "fail")
    assert headline(voyage).startswith("Worst at the end of step 1. Bending moment 133.3 %")


def test_a_free_surface_that_peaks_part_way_up_a_tank_is_found(make_ship):
    header, rows = box.tables()["tank_tables"]
    inertias = {0: 100, 1.1: 100, 1.13: 9000, 1.16: 100, 2: 100}
    own = [("FP", s, 2 - s, 100 * s, 95, 0, s / 2, inertia) for s, inertia in inertias.items()]
    ship = make_ship(changed={"tank_tables": (header, [*(row for row in rows if row[0] != "FP"), *own])})
    voyage = sail(ship, box.loaded(kg=8.5), {"pump": {"FP": {"percent": 100}}})
    assert max(each.free_surface_correction_m for each in voyage.results) == approx(9225 / (10250 + 113 * 1.025))
    assert (voyage.stages[0].end.verdict, voyage.verdict) == ("pass", "fail")


@pytest.mark.parametrize("name", ["general-cargo", "product-tanker"])
def test_no_instant_of_a_random_step_is_worse_than_those_that_are_judged(name):
    ship, rng = load_ship(name), random.Random(name)
    for path in ship_conditions(ship.folder).values():
        pump = {each: {"percent": rng.choice([0, 100, 40])} for each in rng.sample(sorted(ship.tanks), 4)}
        voyage = sail(ship, load_condition(path), {"pump": pump})
        dense = [
            evaluate_intact(ship, voyage.stages[0].step_path.at(share)) for share in np.linspace(0, 1, 60).tolist()
        ]
        assert least_gm_m(voyage.results) <= least_gm_m(dense) + 0.002
        most = [max(each.check("bending").actual for each in among) for among in (voyage.results, dense)]
        assert most[0] >= most[1] - 0.2
        assert voyage.verdict != "pass" or {verdict_of(each.checks) for each in dense} == {"pass"}


def test_a_limit_that_is_crossed_only_between_two_instants_is_found(with_tanks):
    """Filling a bottom tank lowers G fastest at first, while KM falls steadily, so her GM has a crest."""
    tanks, step = {"DB": ("ballast", 1.025, 0, 100, -2, 2, 0, 2)}, {"pump": {"DB": {"percent": 80}}}
    start = box.loaded(11000, 4.6, tanks={"DB": TankFill(percent=5)})
    stage = sail(with_tanks(tanks), start, step).stages[0]
    gms = [
        evaluate(stage.end.figures.ship, stage.step_path.at(share)).gm_fluid_m
        for share in np.linspace(0, 1, 101).tolist()
    ]
    seen = max(each.gm_fluid_m for each in stage.results)
    assert 0 < np.argmax(gms) < 100 and seen < max(gms)
    owner = [{"name": "Not too stiff", "figure": "gm_fluid_m", "at_most": (seen + max(gms)) / 2}]
    assert sail(with_tanks(tanks, keys={"owner_limits": owner}), start, step).verdict == "fail"


def test_each_kind_of_step_moves_the_tonnes_that_it_says(ship):
    start = box.loaded(
        8000, tanks={"DBP": FULL, "FO": HALF, "FP": HALF}, extra=[box.weight(50).model_copy(update={"name": "Crane"})]
    )
    voyage = sail(
        ship,
        start,
        {"load": {"H2": 500, "CO": 85}, "stowage_factor_m3_t": 1.2, "density_t_m3": 0.85, "remove": ["Crane"]},
        {"discharge": {"H2": 200, "CO": "all"}, "transfer": {"source": "DBP", "target": "DBS", "mass_t": 110}},
        {"days": 4, "burn": {"fuel": 10}, "add": [box.weight(30)]},
        {"water_density_t_m3": 1.0, "pump": {"FP": {"percent": 100}}, "exchange": ["DBS"], "load_line": "winter"},
    )
    assert masses(voyage.stages[0].end) == approx({"DBP": 410, "FP": 102.5, "FO": 90, "CO": 85, "H2": 500})
    end = voyage.stages[-1].end
    assert masses(end) == approx({"DBP": 300, "DBS": 110 / 1.025, "FP": 202.5, "FO": 50, "H2": 300})
    assert end.displacement_t == approx(8030 + sum(masses(end).values()))
    assert end.check("load-line").limit == approx(6 - 6 / 48 + 0.15)


def test_fuel_is_drawn_from_the_lowest_tanks_first_and_a_pair_together(with_tanks):
    fuel = {"LP": (40, 50, -5, 0, 0, 2), "LS": (40, 50, 0, 5, 0, 2), "DAY": (10, 20, -2, 2, 6, 8)}
    ship = with_tanks({name: ("fuel", 1.0, *bounds) for name, bounds in fuel.items()})
    days = {"days": 5, "burn": {"fuel": 30}}, {"days": 2, "burn": {"fuel": 30}}
    first, second = sail(ship, box.loaded(tanks=dict.fromkeys(fuel, FULL)), *days).stages
    assert (masses(first.end), masses(second.end)) == (approx({"LP": 25, "LS": 25, "DAY": 80}), approx({"DAY": 70}))


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"load": {"DBP": 206}}, "load: this needs 206.0 t, but Tank DBP has room for only 205.0 t"),
        ({"pump": {"DBP": {"percent": 101}}}, "pump: this needs 209.1 t, but Tank DBP has room for only 205.0 t"),
        ({"pump": {"FO": {"mass_t": 181, "density_t_m3": 0.9}}}, "Tank FO can hold only 180.0 t"),
        ({"load": {"H1": 3000}, "stowage_factor_m3_t": 1.6}, "Hold H1 has room for only 2000.0 t"),
        ({"days": 10, "burn": {"fuel": 10}}, "burn: this needs 100.0 t, but the fuel oil aboard is only 90.0 t"),
        ({"days": 1, "burn": {"fule": 1}}, 'Did you mean "fuel"?'),
        ({"discharge": {"H1": 1}}, "Hold H1 holds only 0.0 t"),
        ({"transfer": {"source": "DBP", "target": "FO"}}, "are for different liquids"),
        ({"transfer": {"source": "DBP", "target": "DBP"}}, "named twice"),
        ({"exchange": ["DBP"], "pump": {"DBP": {"percent": 0}}}, "named twice"),
        ({"exchange": ["DBS"]}, "has no ballast in it"),
        ({"load": {"H1": 10}}, "has no stowage factor"),
        ({"pump": {"DBP": {"sounding_m": 3}}}, "outside the table"),
        ({"remove": ["Lode"]}, 'Did you mean "Load"?'),
    ],
)
def test_a_step_that_cannot_be_done_is_named(ship, step, message):
    with pytest.raises(LoadmasterError, match=f'^step 2 "Second", .*{re.escape(message)}'):
        sail(ship, box.loaded(tanks={"DBP": HALF, "FO": HALF}), {"service": "harbour"}, {"name": "Second", **step})


def test_a_new_zone_is_judged_as_its_step_begins(ship):
    start = box.loaded(2050 * 5.875 - 170, tanks={"FO": FULL})
    voyage = sail(ship, start, {"load_line": "winter", "days": 10, "burn": {"fuel": 15}})
    assert (voyage.start.verdict, voyage.stages[0].end.verdict, voyage.verdict) == ("pass", "pass", "fail")
    assert "as step 1 begins" in headline(voyage)


def test_a_start_that_the_drafts_contradict_fails_the_plan(ship):
    seen = {"draft_aft_m": 4.3, "draft_fore_m": 4.3, "water_density_t_m3": 1.025}
    voyage = sail(ship, box.loaded(observed=seen), {"pump": {"FP": {"percent": 100}}})
    assert (voyage.stages[0].verdict, voyage.verdict) == ("pass", "fail")


def test_arrival_leaves_a_tenth_of_the_consumables_and_soaks_her_timber(ship):
    timber = box.weight(500, vcg=11, aft=20, fore=80, kind="timber", top_m=12)
    start = box.loaded(8000, tanks={"FO": HALF, "DBP": FULL, "CO": HALF}, extra=[timber], service="harbour")
    end = follow(ship, arrival_plan(ship, start), start).stages[0].end
    assert masses(end) == approx({"FO": 9, "DBP": 410, "CO": 80})
    assert (end.displacement_t, end.figures.condition.service) == (approx(8000 + 550 + 499), "sea")


def test_an_arrival_with_no_fuel_in_any_tank_is_refused(ship):
    with pytest.raises(LoadmasterError, match="no fuel in any tank"):
        follow(ship, arrival_plan(ship, box.loaded()), box.loaded())


def test_a_step_changes_only_the_port_limits_that_it_gives(ship):
    steps = {"port": {"water_depth_m": 20, "min_clearance_m": 1, "speed_kn": 2}}, {"port": {}}
    first, second = sail(ship, box.loaded(port={"max_draft_m": 4}), *steps).stages
    assert (first.end.check("port-draft").status, second.end.figures.condition.port) == ("fail", None)


def test_every_check_that_fails_is_named(ship):
    voyage = sail(ship, box.loaded(), {"load": {"H3": 2600}}, stowage_factor_m3_t=0.5)
    assert [text.split(": ")[1][:15] for _, text in problems(voyage).rows] == ["Bending moment ", "Draft amidships"]
    assert headline(voyage).endswith("Also failing: Draft amidships.")


def test_the_berths_drafts_count_her_list(ship):
    """At 1° her bilge is 0.17 m deeper than her keel."""
    start = box.loaded(tcg=0.06)
    voyage = sail(ship, start, {"load": {"H3": 10}}, stowage_factor_m3_t=1, terminal={"sailing_draft_m": 5.1})
    assert (voyage.verdict, voyage_report(voyage).verdict, blu_report(voyage).verdict) == ("pass", "fail", "fail")


def test_it_can_be_cancelled(ship):
    time_limit, start = TimeLimit(), box.loaded()
    time_limit.cancel()
    with pytest.raises(CancelledError):
        follow(ship, Plan(condition=start, steps=(Step(days=1),)), start, time_limit)


@given(st.lists(st.tuples(strategies.hundredths(0, 100), strategies.hundredths(0, 900)), min_size=2, max_size=2))
def test_the_step_between_two_conditions_leads_from_one_to_the_other_and_is_saved_whole(ship, tmp_path, figures):
    before, after = (
        evaluate(
            ship,
            box.loaded(
                7000 + mass,
                tanks={
                    "DBP": TankFill(percent=percent),
                    "FO": TankFill(percent=100 - percent, density_t_m3=0.9 + at / 50),
                },
                holds={"H2": HoldCargo(mass_t=mass, stowage_factor_m3_t=1.1)},
                port={"max_draft_m": 9} if at == 0 else None,
            ),
        )
        for at, (percent, mass) in enumerate(figures)
    )
    plan = Plan(name="Two", condition=before.figures.condition, steps=(step_from_difference(before, after),))
    documents.save(plan, tmp_path / "two.toml")
    assert documents.load(Plan, tmp_path / "two.toml") == plan
    end = follow(ship, plan, plan.condition).stages[0].end
    assert (end.displacement_t, end.gm_fluid_m, end.lcg_m) == approx(
        (after.displacement_t, after.gm_fluid_m, after.lcg_m)
    )
    assert end.check("port-draft") is None


@pytest.mark.parametrize("name", ["general-cargo", "product-tanker", "bulk-carrier", "harbour-barge"])
def test_each_demonstration_ship_has_a_plan_that_passes(run, name):
    plans = documents.listed(Plan, installed_ships()[name])[0]
    assert plans and [run("voyage", name, plan).exit_code for plan in plans] == [0] * len(plans)


def test_a_stage_is_written_as_a_condition_and_the_plan_as_a_report(run, tmp_path):
    files = tmp_path / "stage.toml", tmp_path / "blu.pdf", tmp_path / "blu.csv"
    done = run(
        "voyage", "bulk-carrier", "load-iron-ore", "--blu", "--json", "--stage", 2, *(f"-o{each}" for each in files)
    )
    second = [each for each in json.loads(done.stdout)["moments"] if each["step"] == 2][-1]
    checked = json.loads(run("check", "bulk-carrier", files[0], "--json").stdout)
    assert checked["gm_fluid_m"] == approx(second["gm_fluid_m"])
    assert load_condition(files[0]).holds["H5"].mass_t == 4000
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(files[1]).pages).split())
    assert all(each in text for each in ("Loading plan", "Ballast operations", "38 500", "Sea-going", "Terminal"))
    assert "\n1,H3,4000," in files[2].read_text(encoding="utf-8-sig")


def test_the_terminals_plan_gives_hours_and_fails_a_ship_that_could_not_sail(ship):
    terminal = {"cargo_rate_t_h": 1000, "ballast_rate_t_h": 100}
    steps = {"load": {"H3": 2600, "H2": 100}, "pump": {"DBP": {"percent": 0}, "DBS": {"percent": 0}}}
    start = box.loaded(5000, 4, tanks={"DBP": HALF, "DBS": HALF}, service="harbour")
    voyage = sail(ship, start, steps, terminal=terminal, stowage_factor_m3_t=0.5)
    report = blu_report(voyage)
    assert [row[:7] for row in report.parts[2].rows[1:3]] == [
        ["1A", "H3", "2600", "", "", "", ""],
        ["1B", "H2", "100", "PO DBP, DBS MT", "PO 410", "4.1", "4:06"],
    ]
    assert (voyage.verdict, report.verdict) == ("pass", "fail")
    assert "On sea limits" in report.headline


def test_a_plan_finds_its_start_beside_it_and_is_never_overwritten(run, tmp_path):
    (tmp_path / "begin.toml").write_text("format = 1\n[tanks]\nDO = { mass_t = 5 }", encoding="utf-8")
    plan = tmp_path / "plan.toml"
    plan.write_text('format = 1\nstart = "begin"\n[[steps]]\ndays = 2\nburn = { diesel = 3 }', encoding="utf-8")
    done = run("voyage", "harbour-barge", plan)
    assert done.exit_code == 2
    assert "plan.toml: step 1, burn: this needs 6.0 t, but the diesel oil aboard is only 5.0 t." in done.stderr
    assert "is the input file" in run("voyage", "harbour-barge", plan, "-o", plan).stderr
