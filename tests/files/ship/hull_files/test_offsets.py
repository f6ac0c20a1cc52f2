import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from loadmaster import LoadmasterError
from tests import shapes, sheets

IMPORT = "loadmaster import .* offsets .*"


def grid(*rows):
    return "\n".join(rows).encode()


@settings(max_examples=25)
@given(
    st.sampled_from(["xlsx", "xls", "ods", ",", ";", "\t"]),
    st.sampled_from([float, "WL {:.1f}".format, "z = {:g} m".format, "{:g}WL".format]),
    st.sampled_from(["", "-", "—"]),
    st.lists(st.booleans(), min_size=4, max_size=4),
)
def test_a_raked_barge_however_her_grid_is_written(read, tmp_path, kind, waterline, blank, choices):
    """Over her last 20 m, her bottom rises to her deck."""
    turned, from_bow, from_deck, titled = choices
    heights = [0, 2.5, 5, 10][:: -1 if from_deck else 1]
    stations = [0, 40, 80, 85, 90, 100][:: -1 if from_bow else 1]
    rows = [["Station", *map(waterline, heights)]]
    rows += [[x, *(10 if z >= (x - 80) / 2 else blank for z in heights)] for x in stations]
    rows = list(zip(*rows, strict=True)) if turned else rows
    rows = [["Half-breadths of hull 12"], [], *(["", *row] for row in rows), ["Moulded"]] if titled else rows
    if len(kind) > 1:
        path = getattr(sheets, kind)(tmp_path / f"offsets.{kind}", {"Lines": rows, "Empty": []})
    else:
        mark = "," if kind == ";" else "."
        path = sheets.delimited(
            tmp_path / "offsets.csv", rows, kind, figure=lambda value: str(value).replace(".", mark)
        )
    hull, notes = read(path.name, hull_forward="x")
    assert (hull.volume_m3, notes) == (approx(20000 - 20 * 20 * 10 / 2, rel=1e-4), [])


@pytest.mark.parametrize("as_grid", [True, False])
@pytest.mark.parametrize(
    ("end", "share"),
    [({0: 0, 10: 0}, 1 / 2), ({10: 0}, 1 / 3), ({0: 0}, 1 / 3), ({10: 10}, 1 / 2)],
    ids=["upright line", "point at the deck", "point at the keel", "level line"],
)
def test_both_ends_may_close(read, as_grid, end, share):
    """Each end is a wedge or a pyramid, 20 m long."""
    stations = {0: end, **{x: {0: 10, 10: 10} for x in (20, 50, 80)}, 100: end}
    if as_grid:
        data = grid("x,0,10", *(f"{x},{halves.get(0, '')},{halves.get(10, '')}" for x, halves in stations.items()))
    else:
        data = shapes.offsets_csv([(x, z, half) for x, halves in stations.items() for z, half in halves.items()])
    assert read("offsets.csv", data)[0].volume_m3 == approx(12000 + 8000 * share, rel=1e-4)


def test_a_row_for_each_offset_in_a_workbook_or_under_any_name(read, tmp_path):
    rows = [(x, z, 10) for x in (0, 100) for z in (0, 10)]
    sheets.xlsx(tmp_path / "a.xlsx", {"S": [["x_m", "z_m", "half_breadth_m"], *rows]})
    assert read("a.xlsx")[0].volume_m3 == read("a.dat", shapes.offsets_csv(rows))[0].volume_m3 == approx(20000)


def test_a_blank_station_beyond_her_end_is_pointed_out(read):
    hull, notes = read("a.csv", grid("x,0,10", "-5,-,-", "0,10,10", "100,10,10"))
    assert (hull.volume_m3, notes[0][:27]) == (approx(20000), "Station x -5 has no offsets")


def test_a_forecastle_and_a_poop_leave_blanks_above_the_deck(read):
    rows = ["0,10,10,10", "10,10,10,10", "20,10,10,", "80,10,10,", "90,10,10,10", "100,10,10,10"]
    assert read("a.csv", grid("x,0,10,12", *rows))[0].volume_m3 == approx(20000 + 2 * 40 * 15, rel=1e-4)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["x,0,5,10", "0,10,,10", "100,10,10,10"], "x 0, z 5 is blank, between two figures"),
        (["x,0,5,10", "0,10,10,10", "50,-,10,10", "100,10,10,10"], "x 50, z 0 is blank, between two figures"),
        (["x,0,5,10", "0,10,10,10", "50,10,10,", "100,10,10,10"], "x 50, z 10 is blank, between two figures"),
        (["x,0,5,10", "0,10,10,10", "100,10,10"], "line 3: has 3 of the 4 cells"),
        (["x,0,10", "0,10,10", "100,10,10", "#REF!,#REF!,#REF!"], 'line 4: the heading "#REF!"'),
        (["x,0,10", "0,10,1O", "100,10,10"], 'line 2: "1O" is not a half-breadth'),
        (["x,0,10", "0,10,-10", "100,10,10"], '"-10" is not a half-breadth'),
        (["x,0,10,10", "0,10,10,9", "100,10,10,9"], 'heading "10" is there twice'),
        (["x,0,10", "0,0,0", "100,0,0"], "too few offsets"),
        (["x,0,10", "0,20,20", "100,20,20"], "40.00 wide over both sides"),
        (["x,WL-0,WL-10", "0,10,10", "100,10,10"], f'heading "WL-0".*{IMPORT}'),
        (["x,0,10", "AP,10,10", "FP,10,10"], f'heading "AP".*{IMPORT}'),
        (["x,0,10000", "0,10000,10000", "100000,10000,10000"], f'hull_scale = "mm".*{IMPORT}'),
        (["x,0,10000", "0,10,10", "100,10,10"], IMPORT),
        (["St,0,10", *(f"{number},10,10" for number in range(21))], f"stations seem to be numbered.*{IMPORT}"),
        (["x," + ",".join(f"WL{at}" for at in range(13)), "0" + ",10" * 13, "100" + ",10" * 13], "waterlines seem"),
        (["x_m,z_m,half_breadth_m", "0,0,10", "0,10,10", "50,0,10", "100,0,10", "100,10,10"], "x 50 has only one"),
        ([], "has no table of offsets"),
    ],
    ids=range(18),
)
def test_a_doubtful_table_is_refused_with_its_cause(read, rows, message):
    with pytest.raises(LoadmasterError, match=message):
        read("offsets.csv", grid(*rows))


def test_waterlines_that_count_are_metres_if_the_corner_says_so(read):
    data = grid("x_m," + ",".join(map(str, range(13))), "0" + ",10" * 13, "100" + ",10" * 13)
    assert read("offsets.csv", data)[0].volume_m3 == approx(24000)


def test_one_of_several_sheets_is_never_chosen(read, tmp_path):
    rows = [["x", 0, 10], [0, 10, 10], [100, 10, 10]]
    sheets.xlsx(tmp_path / "a.xlsx", {"Old": rows, "New": rows})
    with pytest.raises(LoadmasterError, match=f"2 sheets.*{IMPORT}"):
        read("a.xlsx")
