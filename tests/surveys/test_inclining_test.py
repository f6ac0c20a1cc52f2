import math

import pytest
from pytest import approx

from loadmaster import TankFill
from loadmaster.model.survey import Inclining
from loadmaster.model.validation import validate
from loadmaster.surveys import inclining_test
from tests import box
from tests.surveys.test_draft_survey import BOOKS, reading


def incline(ship, book=box.PLAIN, light_kg=box.LIGHT_KG, spoil=None, shifts=True):
    """The box, with 300 t of weights on deck and half a fore peak. Her heels are from the exact GZ curve."""
    mass = box.LIGHT_T + 300 + 102.5
    kg, draft = (box.LIGHT_T * light_kg + 300 * 11 + 102.5 * 0.5 + 1.025 * 10**4 / 12) / mass, mass / 2050
    moves, moment, rows = [9, 9, -18, -9, -9, 18], 0, []
    for move in moves if shifts else ():
        moment += 150 * move
        heel = box.root(lambda at, m=moment: box.gz(at, draft, kg) * mass - abs(m) * math.cos(math.radians(at)), 0, 9)
        readings = [math.copysign(length * math.tan(math.radians(heel)), moment) for length in (6000, 5000)]
        rows.append({"mass_t": 150, "to_starboard_m": move, "deflections_mm": readings})
    if spoil:
        rows[1]["deflections_mm"][0] += spoil
    trim = -102.5 * 45 / (100 * 1.025 * 20 * 100**2 / 1200)
    keys = {
        "drafts": reading(
            draft, trim, tanks={"FP": TankFill(percent=50), "DBP": TankFill(percent=0, free_surface="max")}
        ),
        "to_remove": [box.weight(300, book.x(50), vcg=11)],
        "pendulums_m": [6, 5] * shifts,
        "shifts": rows,
    }
    return inclining_test.calculate_inclining(ship, validate(Inclining, keys)), box.km(draft) - kg


@pytest.mark.parametrize("book", BOOKS)
def test_an_inclining_gives_back_the_lightship(make_ship, book):
    found, gm = incline(make_ship(book), book)
    assert found.fit.gm_m == approx(gm, abs=0.002)
    assert found.lightship[1:5] == approx((2050, 50, 0, 5), abs=0.02)
    assert (found.verdict, list(found.warnings())) == ("pass", [])


def test_a_tank_that_her_booklet_always_counts_has_no_free_surface_when_she_is_inclined_with_it_empty(make_ship):
    tanks = [each | {"free_surface": "max"} for each in box.ship_file()["tanks"]]
    found, _ = incline(make_ship(keys={"tanks": tanks}))
    assert found.lightship[1:5] == approx((2050, 50, 0, 5), abs=0.02)


def test_an_outlier_is_shown_and_left_out(ship):
    found, gm = incline(ship, spoil=40)
    assert [(point.shift, point.pendulum, round(point.off_mm)) for point in found.fit.points if point.outlier] == [
        (2, 0, 40)
    ]
    assert (found.fit.gm_m, found.verdict) == (approx(gm, abs=0.002), "incomplete")
    assert found.fit.with_outliers_m < gm - 0.3


def test_a_ship_that_has_grown_top_heavy_fails(ship):
    found, _ = incline(ship, light_kg=5.2)
    assert [check.id for check in found.checks if check.status == "fail"] == ["lightship-vcg"]


def test_a_lightweight_check_gives_mass_and_lcg_only(ship, make_ship):
    assert incline(ship, shifts=False)[0].lightship[1:3] == approx((2050, 50))
    found, _ = incline(make_ship(keys={"lightship": {"mass_t": 2000.0}}), shifts=False)
    assert [(check.status, round(check.actual, 2)) for check in found.checks] == [("fail", 2.5), ("pass", 0)]


def test_a_test_that_makes_her_far_stiffer_is_incomplete(ship):
    assert incline(ship, light_kg=4.5)[0].verdict == "incomplete"


def test_pendulums_that_disagree_confirm_nothing(ship):
    test = incline(ship, light_kg=5.3)[0].test
    found = inclining_test.calculate_inclining(ship, test.model_copy(update={"pendulums_m": (6.0, 5.15)}))
    assert (found.checks[-1].status, found.verdict) == ("pass", "incomplete")
