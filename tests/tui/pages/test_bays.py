"""The Bays page, by key and by mouse."""

import pytest

from loadmaster import load_ship
from loadmaster.editing.session import Session
from loadmaster.model.containers.container import ContainerVoyage
from tests import box
from tests.containers import baplie, container, group, slots, stowed


@pytest.fixture
def ship(make_ship):
    return make_ship(changed={"slots": slots()})


def masses(officer):
    return {each.cell: each.mass_t for each in officer.session.condition.containers}


def test_a_box_is_added_moved_swapped_found_and_removed(console):
    async def story(officer):
        await officer.press("a")
        await officer.accept("24.5", "40hc", "Tema")
        assert masses(officer) == {"0060082": 24.5, "0010082": 10, "0030082": 11}
        await officer.press("m", "up", "enter")
        assert "0060084 has nothing under it" in officer.screen
        await officer.press("m", "down", "full_stop", "enter")
        assert masses(officer) == {"0020082": 24.5, "0050084": 10, "0070084": 11}
        await officer.press("n")
        assert "1 of 2: 0050084" in officer.screen
        await officer.press("f")
        await officer.fill_in("3054")
        await officer.press("delete")
        assert masses(officer) == {"0020082": 24.5, "0050084": 10}
        await officer.press("ctrl+z", "ctrl+z", "ctrl+z")
        assert officer.session.result.check("stowage").status == "pass"

    console(stowed(container("0010082", 10), container("0030082", 11, number="CSQU3054383")), story)


def test_one_key_discharges_her_next_port(console):
    async def story(officer):
        await officer.press("x")
        assert (masses(officer), officer.session.condition.voyage.ports) == ({"0020082": 20}, ("Tema",))

    boxes = [container(cell, discharge_port=port) for cell, port in (("0020082", "Tema"), ("0020084", "DAKAR"))]
    console(stowed(*boxes).model_copy(update={"voyage": ContainerVoyage(ports=("Dakar", "Tema"))}), story)


def test_the_mouse_drags_a_box_and_chooses_a_bay(console):
    async def story(officer):
        view = officer.app.main.page.view
        spot = {place: offset for offset, place in view.targets.items() if offset[1] > 2}
        await officer.pilot.mouse_down(view, spot[5, 0, 82])
        await officer.pilot.mouse_up(view, spot[5, 1, 2])
        await officer.pilot.pause()
        assert masses(officer) == {"0060102": 20}
        await officer.pilot.click(view, next(offset for offset, place in view.targets.items() if place.bay == 1))
        assert "Bay 01" in officer.screen

    console(stowed(container("0060082")), story)


def test_a_plan_is_imported_and_a_box_with_no_cell_is_put_right(console, tmp_path):
    (tmp_path / "plan.edi").write_text(baplie(group(), group("0440082")))

    async def story(officer):
        await officer.press("i")
        await officer.fill_in(str(tmp_path / "plan.edi"))
        await officer.sees("Containers to enter")
        await officer.press("enter")
        await officer.sees("0440082 is not a cell")
        await officer.press("n")
        await officer.sees("The box in 0440082")
        await officer.press(*["enter"] * 9)
        await officer.fill_in("6 0 82")
        assert masses(officer) == {"0020082": 20, "0060082": 20}

    console(box.loaded(), story)


def test_only_a_ship_with_containers_has_the_tab(console):
    async def story(officer):
        assert "Bays" not in officer.screen
        await officer.press("Y", "a", "down", "x", "n", "m")
        assert "She has no slot plan" in officer.screen

    console(Session.first(load_ship("harbour-barge")), story)
