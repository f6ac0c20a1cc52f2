"""The ship on a wave, the rule's wave loads, dangerous headings and anti-roll tanks."""

import json

import numpy as np
from pytest import approx

from loadmaster import save_condition
from loadmaster.engine.at_sea import dangers, waves
from loadmaster.engine.at_sea.sails_and_tanks import tank_inertia_m4, tank_period_s, tuned_depth_m
from loadmaster.model.passage import AntiRollTank, PassageData
from tests import box


def test_a_box_on_a_trochoid(ship, run, tmp_path):
    still, crest = (waves.poise(ship.bonjean, 12_000, 50, 6, 10, each) for each in (None, waves.Wave(100, 5, 50)))
    loads = waves.wave_loads(still, crest, 1.025)
    assert (loads.bending_knm.max(), np.abs(loads.shear_kn).max()) == approx((252_608, 7927.8), rel=0.001)
    save_condition(box.loaded(12_300), path := tmp_path / "a.toml")
    done = run("seaway", ship.folder, path, "--wave-height", 5, "--json")
    data = json.loads(done.stdout)
    assert (data["crest_bending_knm"], data["trough_bending_knm"]) == approx((252_608, -252_608), rel=0.001)
    assert done.exit_code == run("check", ship.folder, path).exit_code


def test_the_wave_loads_of_s11():
    hog, sag = waves.rule_loads(200, 30, 0.75, np.array([50.0, 100, 150]))
    assert (hog.bending_knm[1], sag.bending_knm[1]) == approx((1_667_250, -1_866_150))
    assert [*hog.shear_kn, *sag.shear_kn] == approx([20_916, 17_813, 25_448, -23_412, -17_813, -22_735], abs=1)


def test_the_period_of_encounter():
    assert [dangers.encounter_period_s(10, 15, angle) for angle in (0, 90, 180)] == approx([20 / 3, 10, 20])


def test_dangerous_speeds_and_headings():
    def found(period_s, speed_kn, angle_deg):
        zones = dangers.zones(PassageData(), 200, 18.73, period_s, 3)
        return " ".join(dangers.dangers(zones, speed_kn, angle_deg)).lower()

    assert ("synchronous" in found(14, 15, 135), "parametric" in found(12.98, 15, 0)) == (True, True)
    assert found(8, 15, 0) == ""
    # Surf-riding starts at 1.8 √L = 25.5 kn dead astern, and at 29.4 kn 30° from that.
    assert found(5, 25.4, 180) != found(5, 25.6, 180) == found(5, 29.5, 150) != found(5, 29.3, 150)


def test_anti_roll_tanks():
    flume = AntiRollTank(length_m=3, breadth_m=20, height_m=3)
    tube = AntiRollTank(length_m=6, breadth_m=16, height_m=5, leg_breadth_m=3, duct_height_m=0.8)
    found = tank_period_s(flume, 1), tuned_depth_m(flume, 12), tank_period_s(tube, 2.5)
    assert (*found, 1.025 * tank_inertia_m4(tube) / 12_000) == approx((12.82, 1.145, 11.44, 0.197), rel=0.002)
    assert tuned_depth_m(flume, 4) is None
