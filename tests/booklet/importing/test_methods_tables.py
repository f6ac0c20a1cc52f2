"""Gauge tables, shifting moments and buoyancy, as booklets print them."""

import pytest
from pytest import approx

from loadmaster import evaluate, load_ship
from tests import box

ALL_BUT_BONJEAN = tuple(name for name in box.tables() if name != "bonjean")
ANGLES = (10, 20, 30, 40, 60)
PERCENTS = (2, 10, 30, 50, 70, 90, 98)
DRAFTS = (2, 3, 4, 5, 6, 7)

GAUGE = [["Tank", "Sounding (m)", "Volume (m3)"], *(["FP", s / 10, 10 + 10 * s] for s in range(20))]
"""The pipe ends 0.1 m above the tank's bottom."""
CAPACITY = [
    ["Tank", "Sounding (m)", "Volume (m3)", "LCG", "TCG", "VCG", "Inertia (m4)"],
    *(["FP", s, 100 * s, 95, 0, s / 2, 833.33] for s in (0, 0.5, 1, 1.5, 2)),
]


@pytest.mark.parametrize("order", [(CAPACITY, GAUGE), (GAUGE, CAPACITY)])
def test_a_gauge_table_and_a_capacity_table_are_both_kept_in_either_order(importer, order):
    importer.start(keep=box.tables())
    (importer.folder / "tank_tables.csv").write_text(
        "".join(line for line in (importer.folder / "tank_tables.csv").open() if not line.startswith("FP"))
    )
    for table in order:
        importer.imported("tank_tables", table)
    assert "Soundings of FP are read from a gauge table" in importer.said
    result = evaluate(load_ship(importer.folder), box.loaded(tanks={"FP": {"sounding_m": 1.0}}))
    state = next(each for each in result.figures.loading.tanks if each.space.id == "FP")
    assert (state.volume_m3, state.item.vcg_m) == approx((110, 0.55))


def test_a_new_tank_table_says_that_the_old_gauge_table_still_serves_and_how_to_replace_it(importer):
    def volume_m3():
        result = evaluate(load_ship(importer.folder), box.loaded(tanks={"FP": {"sounding_m": 1.0}}))
        return next(each.volume_m3 for each in result.figures.loading.tanks if each.space.id == "FP")

    importer.start(keep=box.tables())
    importer.imported("tank_gauges", GAUGE)
    importer.imported("tank_tables", CAPACITY)
    assert "Soundings of FP are still read from her gauge table" in importer.said
    assert volume_m3() == approx(110)
    importer.imported("tank_gauges", CAPACITY)
    assert volume_m3() == approx(100)


def test_shifting_moments_by_sounding_are_read_by_her_gauge_and_it_says_so(importer):
    importer.start(keep=box.tables())
    importer.imported("tank_gauges", GAUGE)
    rows = (
        ["FP", p / 50 - 0.1, *(round(box.shifting_moment("FP", p / 100, a), 2) for a in ANGLES)] for p in PERCENTS[1:]
    )
    importer.imported("shifting_moments", [["Tank", "Sounding (m)", *(f"{a}°" for a in ANGLES)], *rows])
    assert "taken as those of her gauge table" in importer.said
    assert importer.table("shifting_moments")["volume_m3"] == approx([2 * p for p in PERCENTS[1:]])


def moments(percent, density=1.0):
    return [round(density * box.shifting_moment("DBP", percent / 100, angle), 2) for angle in ANGLES]


@pytest.mark.parametrize(
    "rows",
    [
        [["Tank", "Volume (m3)", *(f"{a}°" for a in ANGLES)], *(["DBP", 4 * p, *moments(p)] for p in PERCENTS)],
        [["Tank", "Fill %", *(f"{a} deg" for a in ANGLES)], *(["DBP", p, *moments(p)] for p in PERCENTS)],
        [["Tank", "Sounding (m)", *(f"{a}°" for a in ANGLES)], *(["DBP", p / 50, *moments(p)] for p in PERCENTS)],
        [
            ["Tank", "Volume (m3)", "Density", *(f"Moment {a}° (t.m)" for a in ANGLES)],
            *(["DBP", 4 * p, 1.025, *moments(p, 1.025)] for p in PERCENTS),
        ],
        [
            ["Tank", "Volume (m3)", "Heel (deg)", "Shifting moment (m4)"],
            *(
                ["DBP", 4 * p, side * angle, side * moment * (1 if side < 0 else 0.95)]
                for p in PERCENTS
                for angle, moment in zip(ANGLES, moments(p), strict=True)
                for side in (1, -1)
            ),
        ],
    ],
    ids=["volume", "percent", "sounding", "tonnes", "a row for each angle, and the greater side"],
)
def test_shifting_moments(importer, rows):
    importer.start(keep=box.tables())
    table = importer.imported("shifting_moments", rows)
    assert table["volume_m3"] == approx([4 * each for each in PERCENTS])
    assert table["moment_at_30"] == approx([box.shifting_moment("DBP", each / 100, 30) for each in PERCENTS], abs=0.01)
    assert 'only once she has free_surface = "shift"' in importer.said


def test_shifting_moments_that_do_not_fit_the_tank_are_not_taken_in_silence(importer):
    importer.start(keep=box.tables())
    rows = [["Tank", "Volume (m3)", *(f"{a}°" for a in ANGLES)], *(["DBP", 4 * p, *moments(p, 0.5)] for p in PERCENTS)]
    assert "--values moment_m4" in importer.refused("shifting_moments", rows)
    assert "only 0.51 of that of a tank" in importer.refused("shifting_moments", rows, "--values", "moment_m4")


def by_point(heading, figures, trims=(0,)):
    return [
        ["Trim (m)", "Draft (m)", "X (m)", *heading],
        *(
            [t, d, x, *figures(x, *box.buoyancy_aft(x, d, t))]
            for t in trims
            for d in DRAFTS
            for x in range(10, 100, 10)
        ),
    ]


ENDS = ((0, 10), (10, 20), (20, 40), (40, 60), (60, 80), (80, 90), (90, 100))


@pytest.mark.parametrize(
    "rows",
    [
        by_point(["Buoyancy (t)", "Moment (t.m)"], lambda _, force, moment: (force, moment), (-1, 0, 2)),
        by_point(["Volume (m3)", "Moment (m4)"], lambda _, force, moment: (force / 1.025, moment / 1.025)),
        by_point(["Buoyancy (t)", "LCB (m)"], lambda x, force, _: (force, x / 2)),
        [
            ["Draft (m)", "From (m)", "To (m)", "Buoyancy (t)"],
            *([d, aft, fore, 20.5 * d * (fore - aft)] for d in DRAFTS for aft, fore in ENDS),
        ],
        [["Draft (m)", *range(5, 100, 10)], *([d, *[205 * d] * 10] for d in DRAFTS)],
    ],
    ids=["points and trims", "volumes", "centres", "compartments", "slices"],
)
def test_buoyancy_gives_the_closed_form(importer, rows):
    """1,000 t between 40 and 60 m gives 400 t of shear at 40 m, and a sag of 8,000 t·m."""
    importer.start(keep=ALL_BUT_BONJEAN)
    importer.imported("buoyancy", rows)
    result = evaluate(load_ship(importer.folder), box.loaded(9250, extra=[box.weight(1000, aft=40, fore=60)]))
    point = next(each for each in result.strength if each.frame == "40")
    assert (point.shear_kn / 9.81, point.bending_knm / 9.81) == approx((-400, -8000), rel=1e-4)


def test_moments_about_amidships_are_never_read_as_moments_about_the_point(importer):
    importer.start(keep=ALL_BUT_BONJEAN)
    rows = by_point(["Buoyancy (t)", "Moment (t.m)"], lambda x, force, _: (force, force * (50 - x / 2)))
    if importer.attempt("buoyancy", rows).exit_code:
        importer.imported("buoyancy", rows, "--measured", "moment_aft_tm=midship:aft")
    table = importer.table("buoyancy")
    expected = [box.buoyancy_aft(x, d)[1] for x, d in zip(table["x_m"], table["draft_m"], strict=True)]
    assert table["moment_aft_tm"] == approx(expected)


def test_buoyancy_with_no_moment_is_refused(importer):
    importer.start(keep=ALL_BUT_BONJEAN)
    assert "not its moment or its centre" in importer.refused(
        "buoyancy", by_point(["Buoyancy (t)"], lambda *row: row[1:2])
    )
