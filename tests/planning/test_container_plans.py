"""Containers in plans, advice and reports."""

import json

import pytest
from pypdf import PdfReader
from pytest import approx

from loadmaster import evaluate, save_condition
from loadmaster.model.plan import Step
from loadmaster.planning.voyage import rotation
from loadmaster.planning.voyage.check_plan import follow
from loadmaster.planning.voyage.step_from_difference import step_from_difference
from loadmaster.planning.voyage.steps import step_path
from loadmaster.report.voyage.rotation import events, warnings
from tests.containers import container, slots, stowed


@pytest.fixture
def ship(make_ship):
    return make_ship(changed={"slots": slots()})


def booked(cell, mass, ports):
    return container(cell, mass, load_port=ports[0], discharge_port=ports[1])


def test_boxes_come_and_go_at_their_ports_and_one_from_her_last_round_is_aboard(ship):
    boxes = (
        booked("0020082", 30, "AC"),
        booked("0020084", 20, "AB"),
        booked("0020084", 10, "BC"),
        booked("0060082", 5, "CB"),
    )
    plan = rotation.from_condition(stowed(*boxes), "ABC")
    voyage = follow(ship, plan, plan.condition)
    assert [event.result.containers.mass_t for event in events(voyage)] == [5, 55, 55, 40, 40, 0]
    assert {event.verdict for event in events(voyage)} == {"pass"}


def test_an_overstow_is_named_and_cannot_pass(ship):
    plan = rotation.from_condition(stowed(booked("0020082", 20, "AB"), booked("0020084", 20, "AZ")), "AB")
    voyage = follow(ship, plan, plan.condition)
    said = " ".join(warnings(voyage))
    assert ("must be shifted: 0020084" in said, "They are for Z" in said, events(voyage)[-1].verdict) == (
        True,
        True,
        "fail",
    )


def test_no_box_floats_or_shares_a_cell_in_the_middle_of_a_step(ship):
    old = [container(f"0020{row}{tier}") for row in "012" for tier in (82, 84, 86)]
    new = [container(f"00{bay}00{tier}") for tier in (86, 84, 82) for bay in (1, 3)]
    step = step_from_difference(evaluate(ship, stowed(*old)), evaluate(ship, stowed(*new)))
    results = [evaluate(ship, step_path(ship, stowed(*old), step).at(lifts / 15)) for lifts in range(16)]
    assert [each.containers.count for each in results] == [*range(9, 0, -1), *range(7)]
    assert [each.check("stowage").actual for each in results if each.containers.count] == [0] * 15
    with pytest.raises(Exception, match="no box is in 0060082"):
        step_path(ship, stowed(*old), Step(discharge_cells=("0060082",)))


def test_advice_margins_and_reports_count_the_boxes(ship, run, tmp_path):
    boxes = [container(f"00{bay}01{tier}", 30, dangerous="3 UN1263") for bay in (2, 6) for tier in (82, 84)]
    save_condition(stowed(*boxes), file := tmp_path / "listed.toml")
    assert run("ballast", ship.folder, file, "--upright", "-o", tmp_path / "upright.toml").exit_code == 0
    after = json.loads(run("check", ship.folder, tmp_path / "upright.toml", "--json").stdout)
    assert (after["containers"]["count"], after["heel_to_starboard_deg"]) == (4, approx(0, abs=0.1))
    assert run("margins", ship.folder, file).exit_code == 0
    for command in "report", "stowage":
        run(command, ship.folder, file, "-o", tmp_path / "plan.pdf")
        text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "plan.pdf").pages)
        assert [each for each in ("Bay plans", "Bay 05 (06)", "1263", "Lashing forces") if each not in text] == []
