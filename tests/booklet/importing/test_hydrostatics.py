"""One table, as many people would save it. The right figures are the box's closed forms."""

import random
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import box, sheets

FOOT, LONG_TON = 0.3048, 1.0160469088
DRAFTS = [1 + step / 4 for step in range(25)]
HEADER = ["Draught (m)", "DISPL. (t)", "LCB (m)", "LCF (m)", "KMT (m)", "MCTC (tm/cm)"]


def rows(trim=0.0, drafts=DRAFTS):
    return [[d, 2050 * d, round(50 - trim * 100 / (12 * d), 4), 50.0, round(box.km(d), 4), 170.83] for d in drafts]


def assert_right(table, trims=(0.0,), drafts=DRAFTS):
    expected = zip(*(row for trim in trims for row in rows(trim, drafts)), strict=True)
    for name, values in zip(
        ("draft_m", "displacement_t", "lcb_m", "lcf_m", "km_m", "mct_tm_cm"), expected, strict=True
    ):
        assert table[name] == pytest.approx(values, rel=1e-6), name
    assert table.get("trim_m", [0.0] * len(drafts)) == [trim for trim in trims for _ in drafts]


def european(value):
    return f"{value:,.4f}".translate(str.maketrans(",.", ".,"))


@pytest.mark.parametrize("save", [sheets.xlsx, sheets.xls, sheets.ods])
def test_every_kind_of_workbook_with_titles_a_unit_row_and_empty_rows_and_columns(importer, save):
    names, units = ["T", "Δ", "LCB", "LCF", "TKM", "MTC"], ["m", "t", "m", "m", "m", "t·m/cm"]
    body = [["", *row[:2], "", *row[2:]] for row in (names, units, *rows())]
    content = [["M/V Box"], ["", "HYDROSTATIC PARTICULARS, 2019"], [], *body[:9], [], *body[9:]]
    assert_right(importer.imported("hydrostatics", save(importer.files / f"a.{save.__name__}", {"Sheet1": content})))


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        (HEADER, "utf-8-sig"),
        (HEADER, "utf-16"),
        (["Tiefgang", "Verdrängung", "LCB", "LCF", "KM", "MTC"], "cp1252"),
        (["Осадка, м", "Водоизмещение, т", "Xc", "Xf", "Zm", "MTC"], "cp1251"),
        (["吃水(m)", "排水量(t)", "浮心纵向位置", "漂心纵向位置", "横稳心距基线高", "每厘米纵倾力矩"], "gbk"),
        (["DRAFT MLD", "DISPT", "L.C.B.", "L.C.F.", "K.M.T.", "M.C.T. 1cm"], "ascii"),
        (
            ["Mean draft", "Displacement SW", "LCB fwd of AP", "LCA", "Transv. metacentre", "Moment to change trim"],
            "ascii",
        ),
    ],
)
@pytest.mark.parametrize(("separator", "figure"), [(";", european), ("\t", "{:,.4f}".format), (",", "{:,.4f}".format)])
def test_text_in_any_encoding_language_and_number_style(importer, header, encoding, separator, figure):
    file = sheets.delimited(importer.files / "a.csv", [header, *rows()], separator, encoding, figure)
    assert_right(importer.imported("hydrostatics", file))


@pytest.mark.parametrize("width", [0, 14])
@pytest.mark.parametrize("figure", ["{:.4f}".format, "{:,.4f}".format, european])
def test_text_from_a_pdf_with_its_page_headers(importer, width, figure):
    def page(number, part):
        top = [["M/V BOX  Stability booklet"], [f"Page {number} of 2"], ["Trim = 0.00 m"]]
        return [*top, ["DRAFT", "DISP", "LCB", "LCF", "KMT", "MTC"], ["m", "t", "m", "m", "m", "tm/cm"], *part, []]

    content = page(1, rows()[:12]) + page(2, rows()[12:])
    assert_right(importer.imported("hydrostatics", sheets.spaced(importer.files / "a.txt", content, width, figure)))
    assert "repeated headings" in importer.said


def test_a_value_lost_from_a_line_of_text_is_not_made_up_from_its_neighbours(importer):
    content = [HEADER, *rows()]
    del content[7][3]
    assert "line 8" in importer.refused("hydrostatics", sheets.spaced(importer.files / "a.txt", content))


@given(
    order=st.permutations(range(25)), columns=st.permutations(range(6)), again=st.sets(st.integers(1, 24), max_size=3)
)
def test_rows_and_columns_in_any_order_with_the_headings_repeated(importer, order, columns, again):
    content = [HEADER]
    for line, row in enumerate(order):
        content += [HEADER] * (line in again) + [rows()[row]]
    assert_right(importer.imported("hydrostatics", [[row[at] for at in columns] for row in content]))


def test_a_table_printed_in_two_halves_or_split_by_columns(importer):
    halves = [
        [*left, "", *right]
        for left, right in zip([HEADER, *rows()[:13]], [HEADER, *rows()[13:], [""] * 6], strict=True)
    ]
    assert_right(importer.imported("hydrostatics", halves))
    whole = [HEADER, *rows()]
    assert_right(importer.imported("hydrostatics", {"a": [r[:3] for r in whole], "b": [[r[0], *r[3:]] for r in whole]}))


def test_feet_and_long_tons(importer):
    header = ["Draft (ft)", "Displacement (LT)", "LCB (ft)", "LCF (ft)", "KM (ft)", "MT1 (ft-tons/in)"]
    sizes = [FOOT, LONG_TON, FOOT, FOOT, FOOT, FOOT * LONG_TON / 2.54]
    content = [[value / size for value, size in zip(row, sizes, strict=True)] for row in rows()]
    assert_right(importer.imported("hydrostatics", [header, *content]))
    bare = ["Draft", "Displacement", "LCB", "LCF", "KM", "MT1"]
    assert "--unit length=ft" in importer.refused("hydrostatics", [bare, *content])
    assert "--unit mass=LT" in importer.refused("hydrostatics", [bare, *content], "--unit", "length=ft")
    assert_right(importer.imported("hydrostatics", [bare, *content], "--unit", "length=ft", "--unit", "mass=LT"))
    assert "--unit mass=LT" in importer.refused("hydrostatics", [[header[0], "Displ. (tons)", *header[2:]], *content])


def test_drafts_in_centimetres_are_converted_whether_or_not_the_heading_says_so(importer):
    content = [[100 * row[0], *row[1:]] for row in rows()]
    assert_right(importer.imported("hydrostatics", [["Draft, cm", *HEADER[1:]], *content]))
    assert_right(importer.imported("hydrostatics", [["Draft", *HEADER[1:]], *content]))


@pytest.mark.parametrize("book", [box.PLAIN, box.Booklet("midship", "aft"), box.Booklet("fp", "aft")])
@pytest.mark.parametrize("apart", [False, True])
def test_letters_for_signs_whatever_the_ship_measures_from(importer, book, apart):
    importer.start(book)
    content = [["Draft", "Displ", "LCB", *[""] * apart, "LCF", "KM", "MCT"]]
    content += [
        [d, t, *([round(50 - x, 4), "A"] if apart else [f"{50 - x:.4f}A"]), 0, km, mct]
        for d, t, x, _, km, mct in rows(0.6)
    ]
    table = importer.imported("hydrostatics", content)
    assert table["lcb_m"] == pytest.approx([book.x(row[2]) for row in rows(0.6)])
    assert table["lcf_m"] == [book.x(50)] * 25


def test_another_origin_is_asked_about_unless_the_heading_gives_it(importer):
    content = [[d, t, 50 - lcb, 50 - lcf, km, mct] for d, t, lcb, lcf, km, mct in rows(0.6)]
    expected = pytest.approx([row[2] for row in rows(0.6)])
    assert "--x-origin midship" in importer.refused("hydrostatics", [HEADER, *content])
    assert "--x-positive aft" in importer.refused("hydrostatics", [HEADER, *content], "--x-origin", "midship")
    assert (
        importer.imported("hydrostatics", [HEADER, *content], "--x-origin", "midship", "--x-positive", "aft")["lcb_m"]
        == expected
    )
    for words in (
        "aft of midships",
        "from midship (+ve aft)",
        "from amidships, fwd negative",
        "midship, aft (+) fwd (-)",
    ):
        header = [*HEADER[:2], f"LCB {words}", f"LCF {words}", *HEADER[4:]]
        assert importer.imported("hydrostatics", [header, *content])["lcb_m"] == expected, words


@pytest.mark.parametrize(
    "names",
    [
        ("-1.00", "0.00", "0.50"),
        ("Trim -1", "Even keel", "Trim +0,5"),
        ("1.0 m by head", "0", "0.5 m by stern"),
        ("trim_-100cm", "trim_0cm", "trim_50cm"),
        ("T=-1.0", "T=0", "T=0.5"),
        ("Hydro -1.0", "Hydro 0.0", "Hydro 0.5"),
    ],
)
def test_a_sheet_a_title_or_a_file_for_each_trim(importer, names):
    trims = (-1.0, 0.0, 0.5)
    pages = {name: [HEADER, *rows(trim)] for name, trim in zip(names, trims, strict=True)}
    assert_right(importer.imported("hydrostatics", pages), trims)
    files = [sheets.delimited(importer.files / f"{name}.csv", page) for name, page in pages.items()]
    assert_right(importer.imported("hydrostatics", *files), trims)
    titles = "TRIM 1.00 m BY THE HEAD", "Level trim", "Trim aft: 0.5 m"
    stacked = [row for title, page in zip(titles, pages.values(), strict=True) for row in ([title], *page, [])]
    assert_right(importer.imported("hydrostatics", stacked), trims)


def test_trims_that_nothing_names_are_asked_about_and_their_sign_is_proved(importer):
    pages = {"1": [HEADER, *rows(0)], "2": [HEADER, *rows(1)]}
    assert '--fill "trim_m=VALUE@2!2-26"' in importer.refused("hydrostatics", pages)
    assert_right(importer.imported("hydrostatics", pages, "--fill", "trim_m=0", "--fill", "trim_m=1@2"), (0, 1))
    pages = {"0.0": pages["1"], "-1.0": pages["2"]}
    assert_right(importer.imported("hydrostatics", pages), (0, 1))
    assert "Trim is positive by the bow. Physics allows no other reading" in importer.said
    assert "--trim-positive bow" in importer.refused("hydrostatics", pages, "--trim-positive", "stern")
    assert_right(importer.imported("hydrostatics", pages, "--trim-positive", "bow"), (0, 1))
    pages["-1.0"] = [["Trim 1.5 m"], *pages["-1.0"]]
    assert "its name gives a trim of -1.0, but its title gives 1.5 m" in importer.refused("hydrostatics", pages)


def test_a_later_import_replaces_the_table_or_adds_to_it_and_keeps_the_old_one(importer):
    importer.imported("hydrostatics", [HEADER, *rows()])
    old = (importer.folder / "hydrostatics.csv").read_bytes()
    assert_right(importer.imported("hydrostatics", {"Trim 1": [HEADER, *rows(1)]}, "--add"), (0, 1))
    assert [path.read_bytes() for path in importer.folder.glob("replaced/*/hydrostatics.csv")] == [old]
    assert_right(importer.imported("hydrostatics", {"Trim 1": [HEADER, *rows(1)]}), (1,))
    assert "replaces the 50 rows" in importer.said


def test_the_water_of_a_displacement_and_columns_calculated_from_others(importer):
    both = [[*row, 2000 * row[0]] for row in rows()]
    assert_right(importer.imported("hydrostatics", [["Draft", "D SW", *HEADER[2:], "D FW"], *both]))
    fresh = [[d, t / 1.025, *rest, mct / 1.025] for d, t, *rest, mct in rows()]
    assert_right(importer.imported("hydrostatics", [["Draft", "Displ. FW", *HEADER[2:]], *fresh]))
    parts = [[d, 2000 * d, lcb, lcf, d / 2, km - d / 2, mct] for d, _, lcb, lcf, km, mct in rows()]
    assert_right(importer.imported("hydrostatics", [["Draft", "Volume m³", "LCB", "LCF", "VCB", "BMT", "MTC"], *parts]))


def test_the_moulded_draft_is_taken_and_not_the_extreme_one(importer):
    content = [[row[0] + 0.02, *row] for row in rows()]
    assert_right(importer.imported("hydrostatics", [["Draft ext.", "Draft mld.", *HEADER[1:]], *content]))
    assert_right(
        importer.imported("hydrostatics", [["Draft ext.", *HEADER[1:]], *([row[0], *row[2:]] for row in content)])
    )
    assert "--column B=draft_m" in importer.refused("hydrostatics", [["Draft", "Draught", *HEADER[1:]], *content])


@pytest.mark.parametrize("cell", ["", "-", "#REF!", "#DIV/0!", "=1/0", "9.l67", "n/a", date(2019, 1, 9), True, "1e99"])
@pytest.mark.parametrize("column", [0, 1, 4])
def test_a_blank_or_an_error_is_never_a_zero(importer, cell, column):
    content = [HEADER, *rows()]
    content[7][column] = cell
    assert 'sheet "H", row 8' in (said := importer.refused("hydrostatics", {"H": content}))
    assert "--skip-rows" in said
    assert_right(
        importer.imported("hydrostatics", {"H": content}, "--skip-rows", "H!8"), drafts=DRAFTS[:6] + DRAFTS[7:]
    )


def test_a_mark_that_could_be_either_is_asked_about(importer):
    content = [HEADER, *([d, f"{2050 * d:,}", 50, 50, round(box.km(d)), 171] for d in range(1, 8))]
    assert "--decimal point" in importer.refused("hydrostatics", content)
    assert importer.imported("hydrostatics", content, "--decimal", "point")["displacement_t"][0] == 2050


def test_repeated_rows_are_reported_and_a_real_disagreement_is_asked_about(importer):
    content = [HEADER, *rows(), rows()[3], [*rows()[9]]]
    content.insert(1, content.pop())
    content[1][1] += 9
    assert_right(importer.imported("hydrostatics", content))
    assert "for 2 of its values, and 1 of those repeats disagree: 3.25" in importer.said
    content[1][4] += 1
    assert "line 2" in (said := importer.refused("hydrostatics", content))
    assert "--repeats last" in said
    assert_right(importer.imported("hydrostatics", content, "--repeats", "last"))


def test_columns_with_unknown_headings_or_none_can_be_named(importer):
    content = [[*HEADER[:4], "Höhe M", HEADER[5]], *rows()]
    assert_right(importer.imported("hydrostatics", content))
    assert "“Höhe M” (column E) is KM. Physics allows no other reading" in importer.said
    assert "--column E=km_m or --without km_m" in importer.refused("hydrostatics", content[:4])
    assert_right(importer.imported("hydrostatics", content, "--column", "Höhe M=km_m"))
    assert "--column A=draft_m" in importer.refused("hydrostatics", rows())
    names = "A=draft_m B=displacement_t C=lcb_m D=lcf_m E=km_m F=mct_tm_cm"
    assert_right(importer.imported("hydrostatics", rows(), *(f"--column={each}" for each in names.split())))
    assert "Did you mean" in importer.refused("hydrostatics", content, "--column", "Hohe M=km_m")


def test_the_audit_names_a_likely_error_by_its_place_in_the_file(importer):
    content = [["Title"], HEADER, *rows()]
    random.Random(1).shuffle(body := content[2:])
    content[2:] = body
    line = next(line for line, row in enumerate(content, 1) if row[0] == 5)
    content[line - 1][4] = 9.2567
    importer.imported("hydrostatics", content)
    assert f"table.csv, line {line}: km_m 9.2567" in importer.said
    assert "Likely value: 9.16" in importer.said
    content[line - 1][1] = 1025
    assert_right(importer.imported("hydrostatics", content), drafts=[draft for draft in DRAFTS if draft != 5])
    assert f"table.csv, line {line}: displacement_t 1025 is out of order, so the row is left out" in importer.said


def test_a_dry_run_and_a_demonstration_ship_are_never_written_to(importer, run):
    before = importer.contents()
    assert "draft_m 1 to 7" in importer.attempt("hydrostatics", [HEADER, *rows()], "--dry-run").output
    assert importer.contents() == before
    outcome = run("import", "harbour-barge", "hydrostatics", importer.files / "table.csv")
    assert (outcome.exit_code, "demonstration ship" in outcome.stderr) == (2, True)


CELLS = st.sampled_from([*HEADER, "", "F", "Trim 1", "1,5", "10°", "#N/A", "Tank", "Total", "Fr. 5", 0, 1, -2.5, 1e9])


@given(
    table=st.sampled_from([*box.tables(), "tanks", "tank_trims"]),
    edits=st.lists(st.tuples(st.integers(0, 9), st.integers(0, 8), CELLS | st.text(max_size=6)), max_size=6),
    cut=st.integers(1, 30),
)
def test_a_damaged_table_is_imported_or_refused_and_never_crashes(importer, table, edits, cut):
    header, body = box.tables().get(table) or box.tables()["tank_tables"]
    content = [header.split(","), *map(list, body[:cut])]
    for line, column, cell in edits:
        row = content[line % len(content)]
        row[column % len(row)] = cell
    assert importer.attempt(table, content, "--dry-run").exit_code in (0, 2)
