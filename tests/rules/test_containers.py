"""Containers on the box, whose slot plan is in tests/containers.py."""

import numpy as np
import pytest
from pytest import approx

from loadmaster import evaluate, load_condition, save_condition
from loadmaster.model.containers.container import ContainerVoyage
from loadmaster.rules.containers.segregation import class_term
from tests import box
from tests.containers import HEADER, container, slots, stowed

BRIDGE = {
    "bridge": {"eye": {"x_m": 5.0, "z_m": 30.0}, "bow": {"x_m": 100.0, "z_m": 10.0}},
    "particulars": {"loa_m": 100.0},
}


@pytest.fixture
def ship(make_ship):
    return make_ship(changed={"slots": slots()}, keys=BRIDGE)


@pytest.mark.parametrize("book", [box.PLAIN, box.Booklet("midship", "aft", "port")])
def test_heights_add_up_through_a_stack(make_ship, book):
    ship = make_ship(book, changed={"slots": slots(book)}, keys={"containers": {"vcg_percent": 45.0}})
    boxes = container("0020182", 30, "45G1"), container("0020184", 10), container("0050202", 20)
    result = evaluate(ship, stowed(*boxes).model_copy(update={"weights": ()}))
    heights = 10 + 0.45 * 2.896, 10 + 2.896 + 0.025 + 0.45 * 2.591, 1 + 0.45 * 2.591
    centre = (40 * 80 + 20 * 23.05) / 60, (40 - 20) * 2.5 / 60, np.dot([30, 10, 20], heights) / 60
    assert result.containers == approx((3, 5, 60, *centre))
    assert result.kg_m == approx((2050 * 5 + 60 * centre[2]) / 2110)


@pytest.mark.parametrize(
    ("boxes", "said"),
    [
        ([container("0100082")], "0100082 is not a cell of this ship"),
        ([container("0020082", size="22G1")], "0020082 takes 40 ft, not 20 ft"),
        ([container("0020082", size="L5G1")], "0020082 takes 40 ft, not 45 ft"),
        ([container("0010082"), container("0020082")], "0020082 overlaps 0010082"),
        ([container("0020082")] * 2, "0020082 has two boxes"),
        ([container("0020084")], "0020084 has nothing under it"),
        ([container("0010082"), container("0020084")], "0020084 has nothing under one end"),
        ([container("0020082"), container("0030084")], "0030084 is a 20 ft box on the 40 ft box in 0020082"),
        ([container("0010082"), container("0030082", size="25G1"), container("0020084")], "which differ in height"),
        ([container(f"00200{tier:02}", size="45G1") for tier in (2, 4, 6)], "0020006 makes its stack 8.69 m high"),
        ([container("0020082", over_height_m=0.3), container("0020084")], "stands on the over-height cargo"),
        ([container("0020082", over_starboard_m=0.3), container("0020182")], "0020082 overhangs into 0020182"),
        ([container("0020002", size="49P0", over_height_m=1.0), container("0020002", size="49P0")], "0020002 has"),
        (
            [container("0020082"), container("0020084", over_port_m=1.0), container("0020282", over_height_m=2.0)],
            "0020084 overhangs into 0020282",
        ),
        ([container("0020202", over_port_m=1.5)], "beyond the last row"),
        ([container("0020002", temperature_c=0.0)], "0020002 is a running reefer with no plug"),
    ],
)
def test_each_fault_of_stowage_names_its_cell(ship, boxes, said):
    result = evaluate(ship, stowed(*boxes))
    assert (result.verdict, result.check("stowage").actual, said in result.check("stowage").note) == ("fail", 1, True)
    assert result.displacement_t == approx(10_250 + 20 * len(boxes))


def test_two_overhangs_meet_in_an_empty_row_and_a_45_ft_box_must_be_high_enough(ship, make_ship):
    wide = container("0020182", over_port_m=2.0), container("0020282", over_starboard_m=2.0)
    assert evaluate(ship, stowed(*wide)).check("stowage").actual == 2
    ship = make_ship(changed={"slots": (HEADER, [*slots()[1], (2, 0, "deck", 45, 84, 92, 80, 0, 12.6, 180, "", "")])})
    stows = [stowed(container("0020082", size=size), container("0020084", size="L5G1")) for size in ("42G1", "48U1")]
    assert [evaluate(ship, each).check("stowage").status for each in stows] == ["pass", "fail"]


def test_a_sound_stow_passes_and_says_what_is_not_judged(ship):
    boxes = [container(cell) for cell in ("0010082", "0030082", "0020084")]
    boxes += [container("0060082", size="45R1", temperature_c=-18.0), container("0060182", over_starboard_m=0.4)]
    boxes += [container("0050002", 2.5, "22P1", height_m=0.6, empty=True)] * 4
    result = evaluate(ship, stowed(*boxes))
    assert (result.verdict, result.warnings) == ("pass", ("Lashing forces and the full IMDG Code are not judged.",))


def test_with_no_slot_plan_the_mass_counts_and_nothing_passes(make_ship):
    result = evaluate(make_ship(), stowed(container("0020082")))
    assert (result.verdict, result.containers[:4], result.check("gm").status) == (
        "incomplete",
        (1, 2, 20, None),
        "not-assessed",
    )


def test_the_mixed_stack_of_the_korean_register(make_ship):
    """Guidance Pt 7 Annex 7-2, 4(4)(I)."""
    boxes = [container(f"00{bay}00{tier}", mass) for bay, mass in ((1, 36), (3, 25)) for tier in (82, 84, 86)]
    boxes += [container(f"00200{tier}", mass) for tier, mass in ((88, 25), (90, 25), (92, 20))]
    results = [
        evaluate(make_ship(changed={"slots": slots(limits=own)}), stowed(*boxes))
        for own in ((108, 178), (107, 200), (120, 177))
    ]
    assert sorted(load.mass_t for load in results[0].figures.loading.stow.loads) == [75, 108, 145, 178]
    checks = [result.check("stack-weight") for result in results]
    assert [(each.status, each.actual) for each in checks[1:]] == [("fail", 108), ("fail", 178)]
    assert (checks[0].status, "0020092" in checks[2].note) == ("pass", True)


def test_a_long_box_stands_on_the_higher_of_two_floors(make_ship):
    rows = [(1, 0, "hold", 20, 4, 6, 53, 0, 3.6, 48, "", ""), (3, 0, "hold", 20, 2, 6, 47, 0, 1, 72, "", "")]
    ship = make_ship(changed={"slots": (HEADER, [*rows, (2, 0, "hold", 40, 4, 6, 50, 0, 3.6, 60, "", "")])})
    result = evaluate(ship, stowed(container("0030002"), container("0020004", 30), container("0020006", 30)))
    assert [(each.status, each.actual) for each in map(result.check, ("stowage", "stack-weight"))] == [
        ("pass", 0),
        ("pass", 60),
    ]


def test_a_stack_with_no_limit_cannot_pass(make_ship):
    ship = make_ship(changed={"slots": slots(limits=(120, ""))})
    assert (
        evaluate(ship, stowed(container("0010082"), container("0060082"))).check("stack-weight").status
        == "not-assessed"
    )


def test_the_deck_stow_is_windage_and_hides_the_sea_as_a_weight_of_its_size_does(ship):
    top = 10 + 4 * 2.591 + 3 * 0.025
    boxes = [container(f"0020{row}{tier}", 10) for row in "012" for tier in (82, 84, 86, 88)]
    same = box.weight(120, 80, 0, (10 + top) / 2, 80 - 6.096, 80 + 6.096, top_m=top, breadth_m=7.438)
    with_boxes, with_weight, bare = (
        evaluate(ship, each) for each in (stowed(*boxes), box.loaded(extra=[same]), box.loaded())
    )
    for name in "wind-heel", "visibility":
        assert with_boxes.check(name).actual == approx(with_weight.check(name).actual)
        assert with_boxes.check(name).actual > 1.2 * bare.check(name).actual


def test_warnings(ship):
    boxes = (
        container("0020082", 4.0, discharge_port="Dakar"),
        container("0020084", 9.5, discharge_port="Tema", verified=None),
    )
    condition = stowed(*boxes).model_copy(update={"voyage": ContainerVoyage(ports=("Dakar", "Tema"))})
    said = " ".join(evaluate(ship, condition).warnings)
    for text in "an empty box: 0020082", "(SOLAS VI/2): 0020084", "the box below: 0020084", "0020084 (Tema over Dakar)":
        assert text in said
    condition = condition.model_copy(update={"voyage": ContainerVoyage(ports=("Tema", "Dakar"))})
    assert "Overstowed" not in " ".join(evaluate(ship, condition).warnings)


def test_the_class_table_is_that_of_49_cfr_176_83():
    classes = "1.1 1.3 1.4 2.1 2.2 2.3 3 4.1 4.2 4.3 5.1 5.2 6.1 6.2 7 8 9".split()  # noqa: SIM905
    assert all(class_term(one, other) == class_term(other, one) for one in classes for other in classes)
    assert [class_term("3", other) for other in classes] == [4, 4, 2, 2, 1, 2, 0, 0, 2, 2, 2, 2, 0, 3, 2, 0, 0]
    assert (class_term("1.2D", "8"), class_term("1.6", "8"), class_term("2", "4.3")) == (4, 2, 2)


@pytest.mark.parametrize(
    ("other", "goods", "warns"),
    [
        ("0020082", "5.1", True),
        ("0020282", "5.1", False),
        ("0020282", "6.2", True),
        ("0020082", "8", False),
        ("0020082", "8(5.1)", True),
    ],
)
def test_dangerous_goods_that_the_table_keeps_apart(ship, other, goods, warns):
    """Row 00 lies between rows 01 and 02, which is one container space."""
    result = evaluate(ship, stowed(container("0020182", dangerous="3 UN1263"), container(other, dangerous=goods)))
    assert any("may be too close" in each for each in result.warnings) == warns


@pytest.mark.parametrize(("limit_tm", "status"), [(1000, "pass"), (999, "fail")])
def test_torsion_by_hand(make_ship, limit_tm, status):
    """100 t at 10 m to starboard aft, and as much to port forward."""
    header, rows = box.tables()["strength_limits"]
    ship = make_ship(changed={"strength_limits": (f"{header},torsion_tm", [(*row, limit_tm) for row in rows])})
    result = evaluate(ship, box.loaded(extra=[box.weight(100, 30, 10), box.weight(100, 70, -10)]))
    assert [point.torsion_knm for point in result.strength] == approx([0, 0, 9810, 9810, 0, 0], abs=1e-6)
    assert result.check("torsion").status == status


def test_the_buoyancy_takes_back_a_listing_moment_and_no_limit_is_no_check(make_ship):
    result = evaluate(make_ship(), box.loaded(extra=[box.weight(100, 50, 1)]))
    assert [point.torsion_knm / 981 for point in result.strength] == approx([-0.1, -0.2, -0.4, 0.4, 0.2, 0.1], abs=1e-6)
    assert result.check("torsion") is None


def test_thousands_of_boxes_are_saved_whole(tmp_path):
    condition = stowed(*(container(f"{at:07}", dangerous='3 UN1263 "PAINT"') for at in range(300)))
    for each in condition, condition.model_copy(update={"containers": condition.containers[::-1]}):
        save_condition(each, tmp_path / "many.toml")
        assert load_condition(tmp_path / "many.toml") == each
