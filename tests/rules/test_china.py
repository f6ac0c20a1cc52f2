"""China's criterion K, and the criteria that go with it."""

import numpy as np
import pytest
from pytest import approx

from loadmaster import evaluate
from loadmaster.model.levers import LeverCurve
from loadmaster.model.ship import Particulars
from loadmaster.rules.stability import china_k
from tests import box


@pytest.mark.parametrize(
    ("area", "flood_deg", "expected"),
    [
        ("offshore", 90, (16.51, 0.03213, 0.2908, 9.05)),
        ("offshore", 35, (16.51, 0.03213, 0.1890, 5.88)),
        ("far-sea", 35, (17.38, 0.05876, 0.1792, 3.05)),
    ],
)
def test_k_of_a_dry_cargo_ship(area, flood_deg, expected):
    hull = Particulars(lpp_m=120, breadth_m=20, depth_m=10, bilge="round", bilge_keel_area_m2=36)
    roll_deg, wind = china_k.roll(area, hull, 7, 7, 1.5).angle_deg, china_k.wind(area, 1200, 5, 13_000)
    heels = np.linspace(-40, 80, 1201)
    lq = china_k.tangent(LeverCurve(heels, 0.6 * np.sin(np.radians(2.5 * heels))), roll_deg, flood_deg).lever_m
    assert (roll_deg, wind.lever_m, lq, lq / wind.lever_m) == approx(expected, rel=0.002)


def judged(make_ship, kind, kg=6.0, **options):
    keys = {"rules": ["china-domestic"], "china": kind and {"area": "offshore", "kind": kind}}
    return evaluate(make_ship(keys=keys, **options), box.loaded(kg=kg))


def test_a_container_ship_needs_more_gm(make_ship):
    found = [judged(make_ship, kind, box.km(5) - 0.2).check("china-gm").status for kind in ("dry-cargo", "container")]
    assert found == ["pass", "fail"]


def test_what_the_rules_do_not_cover_never_passes(make_ship):
    verdicts = [judged(make_ship, kind).verdict for kind in ("tanker", "tug", None, "box-barge")]
    assert verdicts == ["pass", *["incomplete"] * 3]
    assert judged(make_ship, "tanker", changed={"windage": None}).verdict == "incomplete"
    assert judged(make_ship, "tanker", 10.5).check("china-k").status == "fail"


def test_a_ship_that_capsizes_has_no_k(make_ship):
    ship = make_ship(keys={"rules": ["china-domestic"], "china": {"area": "offshore", "kind": "tanker"}})
    slack = evaluate(ship, box.loaded(extra=[box.weight(1, fsm_tm=50_000)]))
    assert slack.check("china-k").status == "fail"
    heels = np.linspace(-40, 80, 1201)
    vanishing_at_12 = LeverCurve(heels, 0.1 * np.sin(np.radians(15 * heels)))
    assert china_k.tangent(vanishing_at_12, 18, 60) is None


def test_only_a_box_barge_has_her_fixed_roll(make_ship):
    assert judged(make_ship, "box-barge").check("china-k").status == "not-assessed"


@pytest.mark.parametrize(("kg", "status"), [(6.0, "pass"), (9.1, "pass"), (9.6, "fail")])
def test_the_curve_of_a_barge(make_ship, kg, status):
    flood_deg = box.immersion(*box.OPENING, 5)
    gz_m, heel = max((box.gz(min(each / 2, flood_deg), 5, kg), min(each / 2, flood_deg)) for each in range(20, 120))
    share = max(min(gz_m / 0.37, heel / 25), min(box.area(0, heel, 5, kg) / 0.1, heel / 20))
    check = judged(make_ship, "barge", kg).check("china-barge-curve")
    assert (check.actual, check.status) == (approx(100 * share, rel=0.03), status)
