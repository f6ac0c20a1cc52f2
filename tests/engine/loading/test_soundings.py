"""A box-shaped tank is sounded at its aft end, so with its bottom covered V = area × (sounding − slope × length /
2)."""

import math

import pytest

from loadmaster import LoadmasterError, evaluate, load_ship
from tests import box

SOUNDINGS = (0, 0.5, 1, 1.5, 2)
AREA_M2, LENGTH_M = 100, 10
BY_TRIM = {
    "volume": lambda sounding, trim: max(AREA_M2 * (sounding - trim / box.L * LENGTH_M / 2), 0),
    "add_m3": lambda _, trim: -AREA_M2 * trim / box.L * LENGTH_M / 2,
    "add_m": lambda _, trim: -trim / box.L * LENGTH_M / 2,
}


def trims(kind, book=box.PLAIN):
    header = "tank,sounding_m," + ",".join(f"{kind}_at_{book.trim(trim)}" for trim in (-1, 0, 1, 3))
    return header, [("FP", s, *(BY_TRIM[kind](s, trim) for trim in (-1, 0, 1, 3))) for s in SOUNDINGS]


def tank(result, tank_id):
    return next(state for state in result.figures.loading.tanks if state.space.id == tank_id)


@pytest.mark.parametrize("kind", BY_TRIM)
@pytest.mark.parametrize("book", [box.PLAIN, box.Booklet(trim_positive="bow")])
@pytest.mark.parametrize("measure", ["sounding_m", "ullage_m"])
def test_a_sounding_is_read_at_the_trim_that_it_helps_to_cause(tmp_path, kind, book, measure):
    ship = load_ship(box.write(tmp_path, book, changed={"tank_trims": trims(kind, book)}))
    result = evaluate(ship, box.loaded(lcg=46.0, tanks={"FP": {measure: 1.0}}))
    # The hand method, solved for the trim: 100 MCT t = 10,250 × 4 − 45 × 1.025 × (100 − 5 t).
    trim_m = (41_000 - 45 * 102.5) / (1.025 * box.B * box.L**2 / 12 - 45 * 1.025 * 5)
    assert result.trim_by_stern_m == pytest.approx(trim_m, abs=1e-4)
    assert tank(result, "FP").volume_m3 == pytest.approx(100 - 5 * trim_m, abs=1e-3)


def test_a_volume_shows_the_sounding_that_would_be_read(make_ship):
    result = evaluate(
        make_ship(changed={"tank_trims": trims("volume")}), box.loaded(lcg=46.0, tanks={"FP": {"volume_m3": 100.0}})
    )
    assert tank(result, "FP").sounding_m == pytest.approx(1 + 0.05 * result.trim_by_stern_m, abs=1e-4)


@pytest.mark.parametrize("book", [box.PLAIN, box.Booklet(y_positive="port")])
def test_a_heel_correction_follows_her_list(make_ship, book):
    """The pipe is at the tank's starboard side, 5 m from its middle."""
    header = "tank,sounding_m," + ",".join(f"add_m_at_{book.y(heel):g}" for heel in (-3, 3))
    rows = [("FP", s, *(-5 * math.tan(math.radians(heel)) for heel in (-3, 3))) for s in SOUNDINGS]
    ship = make_ship(book, changed={"tank_heels": (header, rows)})
    result = evaluate(ship, box.loaded(tcg=book.y(0.1), tanks={"FP": {"sounding_m": 1.0}}))
    assert result.heel_to_starboard_deg > 1.5
    expected_m3 = AREA_M2 * (1 - 5 * math.tan(math.radians(result.heel_to_starboard_deg)))
    assert tank(result, "FP").volume_m3 == pytest.approx(expected_m3, abs=0.02)


def test_a_trim_beyond_the_table_is_warned_of(make_ship):
    result = evaluate(
        make_ship(changed={"tank_trims": trims("volume")}), box.loaded(lcg=52.0, tanks={"FP": {"sounding_m": 1.0}})
    )
    assert any("outside the sounding tables of Tank FP" in warning for warning in result.warnings)


def gauge(capacity_m3=200):
    """The pipe ends 0.1 m above the tank's bottom, and is 12 m long."""
    rows = [("FP", s, capacity_m3 * (s + 0.1) / 2, 12 - s) for s in (0, 0.9, 1.9)]
    return {"tank_gauges": ("tank,sounding_m,volume_m3,ullage_m", rows)}


@pytest.mark.parametrize("fill", [{"sounding_m": 1.0}, {"ullage_m": 11.0}, {"volume_m3": 110.0}])
def test_a_gauge_table_gives_the_volume_and_the_capacity_table_its_centre(make_ship, fill):
    state = tank(evaluate(make_ship(changed=gauge()), box.loaded(tanks={"FP": fill})), "FP")
    assert (state.sounding_m, state.volume_m3, state.item.vcg_m) == pytest.approx((1.0, 110, 0.55))


@pytest.mark.parametrize("capacity_m3", [150, 220])
def test_the_gauge_table_of_another_tank_is_refused(make_ship, capacity_m3):
    with pytest.raises(LoadmasterError, match=r"do not fit tank_tables\.csv"):
        make_ship(changed=gauge(capacity_m3))


def blank_at(*soundings):
    header, rows = trims("add_m3")
    return {"tank_trims": (header, [(*row[:4], "", "") if row[1] in soundings else row for row in rows])}


@pytest.mark.parametrize(("sounding_m", "warned"), [(0.25, True), (1.0, False)])
def test_a_blank_correction_takes_the_nearest_with_a_warning(make_ship, sounding_m, warned):
    result = evaluate(make_ship(changed=blank_at(0)), box.loaded(lcg=47.0, tanks={"FP": {"sounding_m": sounding_m}}))
    assert tank(result, "FP").volume_m3 == pytest.approx(100 * sounding_m - 5 * result.trim_by_stern_m, abs=1e-3)
    assert any("are blank at this sounding" in each for each in result.warnings) == warned


def test_a_blank_between_two_corrections_is_refused(make_ship):
    with pytest.raises(LoadmasterError, match="is blank"):
        make_ship(changed=blank_at(1))
