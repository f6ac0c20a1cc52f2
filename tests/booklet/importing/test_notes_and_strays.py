"""Notes that change what the figures mean, and columns that must not be passed over. The ship is the box."""

import math
import tomllib

import pytest

from loadmaster.booklet.importing.read_columns.space_names import space_key
from tests import box
from tests.booklet.importing.test_hydrostatics import HEADER, assert_right, rows
from tests.booklet.importing.test_print_outs import imported
from tests.booklet.importing.test_tables import ANGLES, DRAFTS, levers

TANK = ["Sounding (m)", "Volume (m3)", "LCG (m)", "TCG (m)", "VCG (m)", "I (m4)"]


def tank(extra_m3=0):
    return [[s, 200 * s + extra_m3, 50, -5, s / 2, 1666.7] for s in (0, 0.5, 1, 1.5, 2)]


def limit(kg, *titles, drafts=DRAFTS):
    return [*([title] for title in titles), ["Draught (m)", "Max KG (m)"], *([d, kg] for d in drafts)]


@pytest.mark.parametrize(
    ("note", "title", "by_stern"),
    [
        ("Trim = Tf - Ta", "Trim = +1.0 m", -1),
        ("Trim = draft aft - draft fwd", "Trim = +1.0 m", 1),
        ("(-) : BY STERN, (+) : BY HEAD", "Trim = +1.0 m", -1),
        ("纵倾：首倾为正，尾倾为负", "Trim = +1.0 m", -1),
        ("Дифферент на корму со знаком минус", "Trim = +1.0 m", -1),
        ("", "Trim: 1.0 m (trim by stern negative)", -1),
        ("", "TRIM = 1.0 M ( - : BY STERN )", -1),
        ("", "Trim = -1.0 m (trim by stern positive)", -1),
        ("", "Trim = -1.0 m (by the stern)", 1),
    ],
)
def test_the_sign_of_the_trims_is_read_however_it_is_stated(importer, note, title, by_stern):
    table = importer.imported("limit_curve", [*limit(6, note, title), *limit(7, "Trim = 0 m")])
    assert dict(zip(table["max_kg_m"], table["trim_m"], strict=True)) == {6: by_stern, 7: 0}


def test_a_note_on_the_sign_that_cannot_be_read_is_asked_about(importer):
    content = [*limit(6, "Negative trim: she is down at the sharp end", "Trim = 1 m"), *limit(7, "Trim = 0 m")]
    assert "may give the sign of the trims" in importer.refused("limit_curve", content)


def test_a_recipe_never_overrules_what_the_file_states(importer):
    recipe, pages = importer.files / "recipe.toml", [*limit(6, "Trim = 1 m"), *limit(7, "Trim = 0 m")]
    importer.imported("limit_curve", pages, "--trim-positive", "bow", "--save-recipe", recipe)
    stated = [["Trim by stern is positive"], *pages]
    assert "this file says stern" in importer.refused("limit_curve", stated, "--recipe", recipe)
    assert max(importer.imported("limit_curve", stated, "--recipe", recipe, "--trim-positive", "stern")["trim_m"]) == 1


def test_an_unknown_column_that_is_stricter_than_the_limit_is_never_passed_over(importer):
    content = [["Draught", "Max KG", "Weather", "Damage", "KM"], *([d, 7, 7.1, 6.5, box.km(d)] for d in DRAFTS)]
    assert "with --column D=max_kg_m or --column D=min_gm_m or --column D=ignore." in importer.refused(
        "limit_curve", content
    )
    assert importer.imported("limit_curve", content, "--column", "D=max_kg_m")["max_kg_m"] == [6.5] * 5
    assert importer.imported("limit_curve", content, "--column", "C=max_kg_m", "--column", "D=ignore") == {
        "draft_m": DRAFTS,
        "max_kg_m": [7] * 5,
    }


def test_a_number_in_one_heading_is_no_trim(importer):
    content = [["Draught (m)", "Min GM 0.15"], *([d, 0.4] for d in DRAFTS)]
    assert importer.imported("limit_curve", content) == {"draft_m": DRAFTS, "min_gm_m": [0.4] * 5}


def test_of_an_intact_and_a_damage_curve_the_stricter_is_kept_between_their_rows_too(importer):
    damage = [["Draught (m)", "Max KG (m)"], *([d, 8 - d / 2] for d in (2, 4, 5.5, 6))]
    content = {"Intact": limit(6), "Damage": damage}
    assert "--repeats stricter" in importer.refused("limit_curve", content)
    table = importer.imported("limit_curve", content, "--repeats", "stricter")
    assert table == {"draft_m": [2, 3, 4, 5, 5.5, 6], "max_kg_m": [6, 6, 6, 5.5, 5.25, 5]}


def test_a_minimum_gm_that_is_stricter_than_the_maximum_kg_beside_it_is_asked_about(importer):
    importer.start(keep=["hydrostatics"])
    content = [["Draught", "Max KG", "Min GM"], *([d, box.km(d) - 0.2, 0.5] for d in DRAFTS)]
    assert "not the same limit" in importer.refused("limit_curve", content)


def test_a_displacement_under_an_unknown_heading_comes_before_the_moulded_volume(importer):
    head = ["Draught", "Vol. mld (m3)", "Peso", *HEADER[2:]]
    content = [head, *([d, t / 1.03, t, *rest] for d, t, *rest in rows())]
    assert "--column C=displacement_t or --column C=ignore" in importer.refused("hydrostatics", content)
    assert_right(importer.imported("hydrostatics", content, "--column", "C=displacement_t"))
    importer.imported("hydrostatics", content, "--column", "C=ignore")
    assert "leaves out her shell" in (importer.folder / "ship.toml").read_text()


def test_a_waterplane_area_is_never_offered_as_mct(importer):
    said = importer.refused("hydrostatics", [[*HEADER[:5], "Awp"], *([*row[:5], 2000] for row in rows())])
    assert ("needs it or BML or KML" in said, "F=" in said) == (True, False)


def test_a_footnote_that_drafts_include_the_keel(importer):
    importer.start(particulars={**box.ship_file()["particulars"], "keel_thickness_m": 0.018})
    content = [HEADER, *([d + 0.018, *rest] for d, *rest in rows()), ["Note: draughts include keel plate of 18 mm"]]
    assert_right(importer.imported("hydrostatics", content))


def test_a_note_that_figures_are_to_be_multiplied_is_asked_about_once_for_all_columns(importer):
    content = [["SEAGOING"], ["All values x 1000"], ["X (m)", "Shear (kN)", "Hogging (kNm)", "Sagging (kNm)"]]
    content += [[x, 15, 200, -150] for x in (20, 50, 80)]
    options = "--multiply shear_max=1000 --multiply hog=1000 --multiply sag=1000"
    assert options in importer.refused("strength_limits", content)
    table = importer.imported("strength_limits", content, *options.split())
    assert (table["shear_min_kn"][0], table["sag_knm"][0], table["x_m"][0]) == (-15_000, -150_000, 20)


def test_corrections_that_are_to_be_subtracted(importer):
    content = [["Corrections are to be subtracted from the sounding"], [*TANK, "Trim corr. 1 m by stern (mm)"]]
    content = {"DBP": [*content, *([*row, 45] for row in tank())]}
    assert "--multiply add_m=-1 or --multiply add_m=1" in importer.refused("tank_tables", content)
    importer.imported("tank_tables", content, "--multiply", "add_m=-1")
    assert importer.table("tank_trims")["add_m_at_1"] == [-0.045] * 5


def test_free_surface_moments_for_another_density_than_the_weights(importer):
    content = [["Design density 1.540 t/m3"], ["Free surface moments are given for S.G. = 1.000"]]
    content += [[*TANK[:5], "FSM (t.m)", "Weight (t)"], *([*row, 1.54 * row[1]] for row in tank())]
    assert importer.imported("tank_tables", {"DBP": content})["inertia_m4"] == [1666.7] * 5


def test_a_sounding_table_for_a_trim_is_never_taken_for_the_even_keel(importer):
    trimmed, level = ([[f"Trim: {trim} m"], TANK, *tank(extra)] for trim, extra in ((1.0, 8), (0.0, 0)))
    assert "no volumes upright and on an even keel" in importer.refused("tank_tables", {"DBP": trimmed})
    assert importer.imported("tank_tables", {"DBP": trimmed + level})["volume_m3"] == [0, 100, 200, 300, 400]
    assert importer.table("tank_trims")["volume_at_1"] == [8, 108, 208, 308, 408]


def test_names_of_tanks_in_the_footers_of_their_pages(importer):
    importer.start(tanks=None)
    content = [TANK, *tank(), ["Tank: A   Page 1"], TANK, *tank(10), ["Tank: B   Page 2"]]
    table = importer.imported("tank_tables", content)
    assert (table["tank"][::5], table["volume_m3"][::5]) == (["A", "B"], [0, 10])


@pytest.mark.parametrize(
    "headings",
    [
        [["Sounding", "Volume"] * 2, ["m", "m3"] * 2, ["1 PORT", "", "1 STBD", ""]],
        [["1 PORT", "", "1 STBD", ""], ["Sounding (m)", "Volume (m3)"] * 2],
    ],
)
def test_tanks_side_by_side_keep_their_own_figures(importer, headings):
    importer.start(tanks=None)
    table = importer.imported("tank_tables", [*headings, *([s, 100 * s, s, 90 * s] for s in range(4))])
    assert (table["tank"][3::4], table["volume_m3"][3::4]) == (["1 PORT", "1 STBD"], [300, 270])


def test_tanks_side_by_side_that_share_their_soundings(importer):
    importer.start(tanks=None)
    content = [["", "DB2P", "", "DB3P", ""], ["Sounding (m)", *["Volume (m3)", "VCG (m)"] * 2]]
    table = importer.imported("tank_tables", [*content, *([s, 100 * s, s / 2, 90 * s, s / 2] for s in range(4))])
    assert (table["tank"][3::4], table["volume_m3"][3::4]) == (["DB2P", "DB3P"], [300, 270])


def test_tanks_side_by_side_with_no_names_are_refused(importer):
    content = [["Sounding (m)", "Volume (m3)"] * 2, *([s, 100 * s, s, 90 * s] for s in range(8))]
    assert "side by side" in importer.refused("tank_tables", content, "--fill", "tank=DBP")


def test_frames_in_several_columns_under_one_line_of_headings(importer):
    lines = (" ".join(f"{frame} {frame * 0.7:.1f}" for frame in range(row, 143, 50)) for row in range(50))
    table = imported(importer, "frames", "\n".join(["# frame number, frame position (m)", *lines]))
    assert table["x_m"] == pytest.approx([0.7 * frame for frame in range(143)])


def test_a_lightship_in_tonnes_per_metre(importer):
    table = importer.imported("lightship", [["X (m)", "WD (t/m)"], *([x, 20.5] for x in (0, 20, 60, 100))])
    assert (table["fore_m"], table["mass_t"]) == ([10, 40, 80, 100], [205, 615, 820, 410])


def test_hydrostatics_with_drafts_across_the_top_on_a_page_for_each_trim(importer):
    text = ""
    for trim in (0, 1):
        for page in rows(trim)[:13], rows(trim)[13:]:
            text += f"TRIM = {trim}.0 M\n"
            text += "".join(" ".join(map(str, row)) + "\n" for row in zip(HEADER, *page, strict=True))
    assert_right(imported(importer, "hydrostatics", text), (0, 1))


def test_a_blank_difference_on_the_first_row(importer):
    lines = [[f"{d:.3f}", t, "512" * (d > 1), *rest] for d, t, *rest in rows()]
    text = "DRAFT DISPT DIFF LCB LCF TKM MTC\n" + "".join(" ".join(map(str, line)) + "\n" for line in lines)
    assert_right(imported(importer, "hydrostatics", text))


@pytest.mark.parametrize(
    "content",
    [
        [
            ["Displacement", *(f"{a}.00s" for a in ANGLES)],
            *([2050 * d, *(f"{kn}s" for kn in levers(d))] for d in DRAFTS),
        ],
        [
            ["Heel (deg)", "Displacement (t)"],
            ["", *(2050 * d for d in DRAFTS)],
            *zip(ANGLES, *map(levers, DRAFTS), strict=True),
        ],
    ],
)
def test_more_layouts_of_cross_curves(importer, content):
    assert importer.imported("cross_curves", content)["kn_30"] == [levers(d)[2] for d in DRAFTS]


def test_ms_values_become_kn(importer):
    importer.start(keep=["hydrostatics"])
    ms = [[d, *(box.kn(a, d) - box.km(d) * math.sin(math.radians(a)) for a in ANGLES)] for d in DRAFTS]
    content = [["Draught (m)", *(f"{a}°" for a in ANGLES)], *ms]
    assert "with --assumed-kg KM or --insist" in importer.refused("cross_curves", content)
    table = importer.imported("cross_curves", content, "--assumed-kg", "KM")
    assert table["kn_40"] == pytest.approx([box.kn(40, d) for d in DRAFTS], abs=1e-4)


def test_contents_that_nothing_hints_at_are_not_confirmed_with_all_the_rest(importer, run):
    importer.start(tanks=None)
    importer.imported("tanks", [["Tank", "Aft end", "Fore end"], ["No. 7", 20, 30], ["F.P.T.", 90, 100]])
    assert "Nothing says what is in No. 7" in run("confirm", importer.folder, "--all").output
    tanks = tomllib.loads((importer.folder / "ship.toml").read_text())["tanks"]
    assert [(each["contents"], "unconfirmed" in each) for each in tanks] == [("other", True), ("ballast", False)]


def test_a_heading_with_the_unit_of_a_moment_is_no_density(importer):
    importer.start(tanks=None)
    content = [["Name", "Aft end", "Fore end", "IY*RHO"], ["", "m", "m", "tm"], ["CAPACITY OF Fresh Water (RHO=1)"]]
    importer.imported("tanks", [*content, ["T1", 20, 30, 1106.7], ["T2", 30, 40, 851.8]])
    tanks = tomllib.loads((importer.folder / "ship.toml").read_text())["tanks"]
    assert [(each["density_t_m3"], "unconfirmed" in each) for each in tanks] == [(1, False)] * 2


def test_trims_that_have_lost_their_minus_signs_are_asked_about(importer):
    importer.start(keep=["tank_tables"])
    content = {
        "DBP": [["Sounding (m)", "?1.0", "?0.5", 0, 2], *([s, *(200 * s + v for v in (8, 4, 0, 0))] for s in (0, 1, 2))]
    }
    options = "--column B=volume_m3@-1 --column C=volume_m3@-0.5"
    assert f"{options} or --column E=volume_m3@-2." in importer.refused("tank_trims", content)
    assert importer.imported("tank_trims", content, *options.split())["volume_at_-1"] == [8, 208, 408]


def test_a_plain_gm_beside_a_minimum_gm_is_asked_about(importer):
    content = [["Tmean_m", "GM_m", "GM_min_m"], *([d, 4, 1.5] for d in DRAFTS)]
    assert "--column B=min_gm_m or --column B=max_kg_m or --column B=ignore" in importer.refused("limit_curve", content)
    assert importer.imported("limit_curve", content, "--column", "B=ignore")["min_gm_m"] == [1.5] * 5
    importer.imported("limit_curve", content, "--column", "B=min_gm_m")
    assert importer.said.count("Minimum GM 4 m") == 3


def test_a_hyphen_in_the_name_of_a_waterline_is_no_minus_sign(importer):
    content = [["X (m)", "WL-0", "WL-5", "WL-10"], *([x, 10, 10, 10] for x in (0, 50, 100))]
    assert importer.imported("offsets", content)["z_m"][:3] == [0, 5, 10]


def test_a_sounding_table_for_one_trim_that_says_full_above_the_top(importer):
    content = [
        ["Trim", 0],
        *([cm, 0.8 * cm] for cm in range(0, 201, 20)),
        *([cm, "FULL"] for cm in range(220, 2000, 20)),
    ]
    options = "--column", "A=sounding_m", "--unit", "sounding_m=cm", "--fill", "tank=DBP"
    table = importer.imported("tank_tables", content, *options)
    assert (table["sounding_m"][-1], table["volume_m3"][-1], len(table["tank"])) == (2, 160, 11)
    assert "rows 13-101: it has only one figure" in importer.said
    assert not (importer.folder / "tank_trims.csv").exists()


def test_a_short_column_of_notes_under_a_number_is_left_out_without_its_rows(importer):
    content = [
        [2050 * d, *levers(d), note] for d, note in zip([*range(2, 9)], ["old", "new", "ok", *[""] * 4], strict=True)
    ]
    content = [["Displ", *ANGLES, 70], *content]
    assert "--column H=ignore" in importer.refused("cross_curves", content)
    assert len(importer.imported("cross_curves", content, "--column", "H=ignore")["kn_60"]) == 7


@pytest.mark.parametrize(("one", "other"), [("1P", "1 Port"), ("No.2 WB (S)", "NO2 WB STBD"), ("3C", "3 centre")])
def test_a_side_may_be_a_letter_or_a_word(one, other):
    assert space_key(one) == space_key(other)
    assert len({space_key(name) for name in ("1P", "1S", "11P", "1 1P", "1 Transport", "1 Transp")}) == 6


def test_waterline_and_metacentric_radii_as_headings(importer):
    header = ["waterline", "Displacement", "LCB", "LCF", "VCB", "RMT", "MCT"]
    content = [[*row[:4], row[0] / 2, row[4] - row[0] / 2, row[5]] for row in rows()]
    assert_right(importer.imported("hydrostatics", [header, *content]))


def test_a_unit_is_offered_although_another_problem_comes_after_it(importer):
    content = [["Sounding", "Volume", "LCG"], *([mm, 0.08 * mm, "aft"] for mm in range(0, 2001, 200))]
    assert "--unit sounding_m=mm" in importer.refused("tank_tables", content, "--fill", "tank=DBP")


@pytest.mark.parametrize("trim", ["VTr", "Tr"])
def test_volumes_by_trim_beside_heel_corrections(importer, trim):
    """A box of 200 m², sounded 5 m aft of its middle and 1.6 m to starboard, in a ship of 100 m."""
    header = ["SND", *(f"{trim}={each}" for each in (-1, 0, 1)), "HC.P1", "HC.S-1"]
    rows = [[cm, 2 * cm + 10, 2 * cm, 2 * cm - 10, 5.6, -5.6] for cm in range(20, 201, 20)]
    table = importer.imported("tank_tables", [header, ["cm", *["m3"] * 5], *rows], "--fill", "tank=DBP")
    assert table["volume_m3"][-10:] == [row[2] for row in rows]
    assert importer.table("tank_trims")["volume_at_1"] == [row[3] for row in rows]
    heels = importer.table("tank_heels")
    assert (heels["add_m3_at_-1"][0], heels["add_m3_at_1"][0]) == (5.6, -5.6)


def test_rows_for_several_trims_are_not_taken_as_repeats(importer):
    content = [["Sounding (cm)", "Trim", "Volume (m3)"]]
    content += [[cm, trim, 2 * cm - 10 * trim] for cm in (50, 100, 150, 200) for trim in (0, 2)]
    said = importer.refused("tank_tables", content, "--fill", "tank=DBP", "--repeats", "last")
    assert "gives each row a trim" in said
    skip = said.split('--skip-rows "')[1].partition('"')[0]
    table = importer.imported("tank_tables", content, "--fill", "tank=DBP", "--skip-rows", skip)
    assert table["volume_m3"][-4:] == [100, 200, 300, 400]


def test_a_letter_that_falls_on_another_heading_in_one_sheet_is_reported(importer):
    rows = [[cm, 2 * cm, 3 * cm] for cm in (50, 100, 150, 200)]
    headings = {"DBP": ["xx", "yy"], "DBS": ["xx", "yy"], "FP": ["qq", "xx"]}
    book = {name: [["Sounding (cm)", *own], *rows] for name, own in headings.items()}
    outcome = importer.attempt("tank_tables", book, "--column", "B=volume_m3", "--column", "C=ignore")
    assert 'Column B is "xx", but "qq" in book.xlsx, sheet "FP"' in " ".join(outcome.output.split())
