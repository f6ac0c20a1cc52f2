import json

import pytest
from pytest import approx

from loadmaster import LoadmasterError, Parcel, TankFill
from loadmaster.files.store import documents
from loadmaster.model.plan import Plan
from loadmaster.model.validation import validate
from loadmaster.planning.voyage import plan_edits
from loadmaster.planning.voyage.check_plan import follow
from loadmaster.report.voyage import rotation
from tests import box

START = box.loaded(6000, 5, tanks={"FO": TankFill(mass_t=100)})
PORTS = [
    {"name": "Santos", "water_density_t_m3": 1.0, "burn": {"fuel": 10}},
    {"name": "Dakar", "days": 3},
    {"name": "Lisbon", "days": 2, "days_in_port": 2, "burn_in_port": {"fuel": 1}},
]


def parcel(mass, place, load_port, discharge_port, **more):
    ports = {"load_port": load_port, "discharge_port": discharge_port}
    return Parcel(name=f"For {discharge_port}", place=place, mass_t=mass, stowage_factor_m3_t=1.25, **ports, **more)


def plan(*parcels, ports=PORTS, start=START):
    return validate(Plan, {"condition": start, "ports": ports, "parcels": parcels})


def events(ship, plan):
    return rotation.events(follow(ship, plan, plan.condition))


CARGO = (
    parcel(600, "H3", "Santos", "Lisbon"),
    parcel(400, "H2", "santos", "Ｄａｋａｒ"),
    parcel(300, "H4", "Dakar", None),
)


def test_each_arrival_and_departure_follows_from_the_parcels_and_the_days(run, ship, tmp_path):
    documents.save(plan(*CARGO), file := tmp_path / "plan.toml")
    ports = json.loads(run("voyage", ship.folder, file, "--json", "-o", tmp_path / "plan.pdf").stdout)["ports"]
    results = [port[key] for port in ports for key in ("arrival", "departure")]
    masses_t = [6100, 7100, 7070, 6970, 6950, 6348]
    assert [each["displacement_t"] for each in results] == approx(masses_t)
    assert [each["draft_mid_m"] for each in results] == approx(
        [mass_t / (2000 if at < 2 else 2050) for at, mass_t in enumerate(masses_t)]
    )


def test_a_change_at_one_port_carries_through_the_rest(ship):
    changed = plan_edits.change_port(plan(*CARGO), 1, name="Banjul", days=5, pump={"FP": {"percent": 100}})
    assert changed.parcels[1].discharge_port == "Banjul"
    assert events(ship, changed)[-1].result.displacement_t == approx(6348 - 20 + 205)


def test_a_draft_limit_holds_in_its_own_port_only(ship):
    def failures(at, draft_m):
        found = events(ship, plan_edits.change_port(plan(CARGO[0], start=start), at, max_draft_m=draft_m))
        return [any(c.status == "fail" and "draft" in c.id for r in each.since for c in r.checks) for each in found]

    start = box.loaded(6000, 5, lcg=50 + 100 * 45 / 6000, tanks={"FO": TankFill(mass_t=100)})  # on an even keel
    assert failures(0, 6700 / 2000 + 0.01) == [False, True, False, False, False, False]  # her keel is 0.02 m
    assert failures(0, 6700 / 2000 + 0.03) == [False] * 6
    assert failures(1, 3.0) == [False, False, True, True, False, False]


def test_the_grain_code_judges_her_departure_and_the_passage_but_not_the_loading(ship):
    voyage = follow(ship, plan(parcel(1280, "H3", "Santos", "Dakar", kind="grain")), START)
    judged = {
        each.step.name: [bool(result.check("grain-heel")) for result in each.results] for each in voyage.stages[1:4]
    }
    assert [*judged] == ["Loading at Santos", "Departure Santos", "To Dakar"]
    assert judged["Loading at Santos"][-2:] == [False, True]
    assert all(judged["Departure Santos"] + judged["To Dakar"])


def test_a_parcel_under_one_for_a_later_port_is_named(ship):
    voyage = follow(ship, plan(parcel(100, "H3", "Santos", "Dakar"), CARGO[0]), START)
    assert [each[:48] for each in rotation.warnings(voyage)] == ["At Dakar, For Lisbon (H3) lies on For Dakar, and"]


@pytest.mark.parametrize(
    ("parcels", "message"),
    [
        (
            [parcel(1, "H3", "Santos", "Porto")],
            r'For Porto .H3., "Porto", is not in the rotation, which is Santos, Dakar and Lisbon',
        ),
        ([parcel(1, "H3", None, "Dakar")], "the load port of For Dakar .H3. is not given"),
        ([parcel(1, "H3", "Lisbon", "Dakar")], "she calls at Dakar before Lisbon"),
        ([parcel(2000, "H3", "Santos", "Lisbon"), parcel(2000, "H3", "Dakar", "Lisbon")], "port 2.*for Dakar.*Hold H3"),
    ],
)
def test_a_parcel_that_cannot_travel_is_an_error(ship, parcels, message):
    with pytest.raises(LoadmasterError, match=message):
        events(ship, plan(*parcels))


def test_a_parcel_or_a_weight_is_discharged_by_an_ordinary_step(ship):
    start = box.loaded(6000, parcels=CARGO, extra=[box.weight(70).model_copy(update={"name": "Truck"})])
    steps = [{"remove": ["Truck", "For None"]}, {"discharge_port": "dakar"}]
    voyage = follow(ship, validate(Plan, {"condition": start, "steps": steps}), start)
    assert [each.end.displacement_t for each in voyage.stages] == approx([7000, 6600])
    assert {each.share: each.result.displacement_t for each in voyage.stages[1].instants}[0.5] == approx(6800)


def test_the_first_port_has_the_water_of_the_start_unless_it_is_given(ship):
    start = START.model_copy(update={"water_density_t_m3": 1.0})
    found = events(ship, plan(ports=[{"name": "Manaus"}, {"name": "Dakar"}], start=start))
    assert [each.result.draft_mid_m for each in found] == approx([6100 / 2000] * 2 + [6100 / 2050] * 2)


def test_too_little_fuel_names_the_port_and_the_remedy(ship):
    with pytest.raises(LoadmasterError, match=r"for Dakar, this needs 300.0 t.* only 100.0 t. Take bunkers"):
        events(ship, plan_edits.change_port(plan(), 1, days=30))
