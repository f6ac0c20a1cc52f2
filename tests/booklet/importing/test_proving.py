"""Headings propose, and physics decides. The right figures are closed forms."""

import math
import tomllib

import pytest

from loadmaster import Condition, evaluate, load_ship
from loadmaster.files.ship.ship_file import read_ship_file
from tests import box, sheets
from tests.booklet.importing.test_hydrostatics import HEADER, assert_right, rows
from tests.booklet.importing.test_random_layouts import DRAFTS, hydrostatics
from tests.booklet.importing.test_tables import ANGLES, TANK_HEADER, levers, tank_rows

NAMES = ("displacement_t", "lcb_m", "lcf_m", "km_m", "mct_tm_cm")


@pytest.mark.parametrize("heading", ["Draft at LCF", "Draft"])
def test_drafts_at_the_lcf_are_brought_amidships_whether_or_not_the_heading_says_so(importer, heading):
    pages = {
        f"Trim {trim}": [
            [heading, *HEADER[1:]],
            *([d, *(hydrostatics(trim, d)[name] for name in NAMES)] for d in DRAFTS),
        ]
        for trim in (0, 2)
    }
    assert importer.imported("hydrostatics", pages)["draft_m"][-1] == pytest.approx(7.5 - 2 * (50 - 400 / 9) / 100)


def test_a_contradicted_reading_is_written_only_if_the_user_insists(importer):
    content = [HEADER, *([*row[:4], row[4] - row[0] / 2, row[5]] for row in rows())]  # BM under the heading for KM
    said = importer.refused("hydrostatics", content)
    assert ("her waterplane allows only" in said, "--insist" in said) == (True, True)
    assert importer.imported("hydrostatics", content, "--insist")["km_m"][-1] == pytest.approx(400 / 84, abs=1e-3)
    assert "✗" in importer.said


def test_a_stated_unit_is_never_overruled_without_asking(importer):
    content = [["Draft (m)", *HEADER[1:]], *([100 * row[0], *row[1:]] for row in rows())]
    assert "Run it again with --unit draft_m=cm or --insist" in importer.refused("hydrostatics", content)


def test_a_displacement_for_fresh_water_that_does_not_say_so_is_asked_about(importer):
    content = [[*HEADER, "TPC"], *([d, t / 1.025, *rest, 20.5] for d, t, *rest in rows())]
    assert "--water displacement_t=1.000" in importer.refused("hydrostatics", content)
    assert_right(importer.imported("hydrostatics", content, "--water", "displacement_t=1.000"))


def test_an_lcf_that_has_lost_its_sign_past_midships_is_given_it_and_reported(importer):
    importer.start(box.Booklet("midship"))
    drafts = [2 + step / 10 for step in range(51)]
    content = [[d, 2050 * d, 8.25 - 0.75 * d, abs(8.25 - 1.5 * d), box.km(d), 170.83] for d in drafts]
    assert importer.imported("hydrostatics", [HEADER, *content])["lcf_m"] == pytest.approx(
        [8.25 - 1.5 * d for d in drafts]
    )
    assert "lcf_m has the wrong sign there" in importer.said


def test_an_lcf_from_midships_beside_an_lcb_from_the_aft_perpendicular(importer):
    true = [hydrostatics(0, d) for d in DRAFTS]
    content = [
        [r["draft_m"], r["displacement_t"], r["lcb_m"], 50 - r["lcf_m"], r["km_m"], r["mct_tm_cm"]] for r in true
    ]
    assert importer.imported("hydrostatics", [HEADER, *content])["lcf_m"] == pytest.approx([400 / 9] * len(true))


@pytest.mark.parametrize(
    ("heading", "value"), [("KML", lambda d: d / 2 + 100**2 / (12 * d)), ("BML", lambda d: 100**2 / (12 * d))]
)
def test_mct_from_the_longitudinal_metacentre(importer, heading, value):
    content = [[*HEADER[:5], "KB", heading], *([*row[:5], row[0] / 2, value(row[0])] for row in rows())]
    assert importer.imported("hydrostatics", content)["mct_tm_cm"] == pytest.approx([1.025 * 20 * 100**2 / 1200] * 25)


def test_a_surveyor_s_table_of_three_rows_with_no_km_or_lcb(importer):
    content = [["Draft", "Displ", "TPC", "LCF", "MTC"], [4], *([d, 2050 * d, 20.5, 50, 170.83] for d in (4.5, 5, 5.5))]
    assert list(importer.imported("hydrostatics", content)) == [
        "draft_m",
        "displacement_t",
        "lcf_m",
        "mct_tm_cm",
        "tpc_t_cm",
    ]
    assert ("no KM and LCB" in importer.said, "No likely errors" in importer.said) == (True, True)


def test_cross_curves_for_a_kg_that_is_not_printed_are_asked_about(importer):
    importer.start(keep=["hydrostatics"])
    content = [["Displ", *ANGLES], *([2050 * d, *(box.gz(angle, d, 6) for angle in ANGLES)] for d in (3, 4, 5, 6))]
    assert "--assumed-kg 6 " in importer.refused("cross_curves", content)
    table = importer.imported("cross_curves", content, "--assumed-kg", "6")
    assert table["kn_30"] == pytest.approx([box.kn(30, d) for d in (3, 4, 5, 6)])


def test_curves_that_were_traced_each_at_its_own_displacements(importer):
    content = [[cell for angle in ANGLES for cell in (f"{angle} degrees", "")], ["X", "Y"] * len(ANGLES)]
    for step in range(17):
        drafts = [3 + step / 4 + angle / 500 for angle in ANGLES]
        content.append([cell for angle, d in zip(ANGLES, drafts, strict=True) for cell in (2050 * d, box.kn(angle, d))])
    table = importer.imported("cross_curves", content)
    assert [table["displacement_t"][at] for at in (0, -1)] == pytest.approx([2050 * 3.12, 2050 * 7.02])
    assert table["kn_10"] == pytest.approx([box.kn(10, mass / 2050) for mass in table["displacement_t"]], abs=0.001)
    assert "resampled" in importer.said


def test_a_limit_is_held_against_km(importer):
    importer.start(keep=["hydrostatics"])
    content = [["Draft", "Least metacentric height allowed"], [3, 0.9], [4, 0.6], [6, 0.4]]
    assert importer.imported("limit_curve", content)["min_gm_m"] == [0.9, 0.6, 0.4]
    assert "--column B=min_gm_m" in importer.refused("limit_curve", content, "--column", "B=max_kg_m")


def test_a_wind_lever_from_half_the_draft(importer):
    content = [["Draft", "Area", "Lever Z"], *([d, 100 * (10 - d), (10 + d) / 2 - d / 2] for d in (2, 3, 4, 5, 6))]
    assert importer.imported("windage", content)["centre_z_m"] == [6, 6.5, 7, 7.5, 8]


def test_angles_by_displacement_that_reach_just_beyond_the_hydrostatics(importer):
    importer.start(keep=["hydrostatics"])
    content = [["Displacement", "Flooding angle"], [1845, 70], [8200, 45], [15_580, 25]]
    assert importer.imported("flooding_angle", content)["draft_m"] == pytest.approx([0.9, 4, 7.6])


def test_blank_bonjean_cells_below_the_keel_are_dry_and_others_are_not(importer):
    content = [
        ["x", "WL 0", "WL 2", "WL 4", "WL 6"],
        [0, "", "", 10, 50],
        [50, "", "", 80, 120],
        [90, 0, "", 80, 120],
        [100, 0, 40, 80, 120],
    ]
    table = importer.imported("bonjean", content)
    assert list(zip(table["x_m"], table["draft_m"], table["area_m2"], strict=True))[:9] == [
        *[(0, 0, 0), (0, 2, 0), (0, 4, 10), (0, 6, 50)],
        *[(50, 4, 80), (50, 6, 120), (90, 0, 0), (90, 4, 80), (90, 6, 120)],
    ]


def test_lettered_frames_and_a_list_that_uses_them(importer):
    table = importer.imported(
        "frames", [["Frame", "x (m)"], [0, 0], [50, 35], ["A", 35.7], ["50B", 36.4], [51, 37.1], [130, 92.4]]
    )
    assert (table["frame"][2:4], "Lettered frames" in importer.said) == ([50.33, 50.67], True)
    importer.imported("holds", [["Hold", "From frame", "To frame"], ["Deep", 0, "50B"]])
    assert tomllib.loads((importer.folder / "ship.toml").read_text())["holds"][-1]["fore_m"] == 36.4


def test_frames_are_asked_for_if_she_has_none(importer):
    content = [["Hold", "Frames"], ["Deep", "20-40"]]
    assert "--frames VALUE" in importer.refused("holds", content)
    importer.imported("holds", content, "--frames", "0=0,20=12,130=100")
    assert (importer.table("frames")["x_m"], "12.0 28.0" in importer.said) == ([0, 12, 100], True)


def test_offsets_by_station_numbers_in_millimetres_build_her_tables(importer, run):
    importer.start(tanks=None, holds=None)
    content = [["Half breadths (mm)"], ["Station", "0 WL", "3000 WL", "6000 WL", "Deck at side"]]
    content += [[station, *[10_000] * 4] for station in (0, 5, 10)]
    assert importer.imported("offsets", content)["z_m"][:4] == [0, 3, 6, 10]
    with (importer.folder / "geometry.toml").open("a") as file:
        file.write("[tables]\ntrims_m = [0.0]\ndraft_step_m = 1.0\nangles_deg = [10.0, 20.0]\n")
    assert run("build", importer.folder).exit_code == 0
    assert load_ship(importer.folder).hydrostatics_at(10_250, 0).draft_m == pytest.approx(5)


def test_contents_that_are_stated_are_confirmed_and_others_are_not(importer):
    importer.start(tanks=None, keep=["hydrostatics"])
    content = [
        ["Tank", "Group", "Density", "Aft end", "Fore end"],
        ["T1", "PRODUCTS", 0.8, 20, 30],
        ["T2", "Type 21", "", 0, 10],
    ]
    importer.imported("tanks", [*content, ["WB 3", "", 1.025, 40, 60]])
    tanks = tomllib.loads((importer.folder / "ship.toml").read_text())["tanks"]
    assert [(tank["contents"], tank.get("unconfirmed")) for tank in tanks] == [
        ("cargo", None),
        ("other", ["contents", "density_t_m3"]),
        ("ballast", ["contents"]),
    ]
    importer.imported("tanks", [content[0], ["T2", "Heavy fuel", 0.98, 0, 10], ["T1", "", "", 20, 30]])
    tanks = tomllib.loads((importer.folder / "ship.toml").read_text())["tanks"]
    assert [(tank["contents"], tank.get("unconfirmed")) for tank in tanks[:2]] == [("cargo", None), ("fuel", None)]


def test_a_table_of_volumes_alone_serves_for_surveys_and_never_replaces_centres(importer):
    content = {"DBP": [["Sounding (m)", "Trim 0", "Trim 1"], *([s, 200 * s + 20, 200 * s] for s in (0, 1, 2))]}
    importer.start(tanks=None, keep=["hydrostatics"])
    assert importer.imported("tank_tables", content)["vcg_m"] == [""] * 3
    assert (
        evaluate(load_ship(importer.folder), Condition(tanks={"DBP": {"percent": 50.0}})).check("gm").status
        == "not-assessed"
    )
    importer.start(keep=["tank_tables"])
    content["DBP"][1:] = [[s, 200 * s, max(200 * s - 20, 0)] for s in (0, 1, 2)]
    assert importer.imported("tank_tables", content)["vcg_m"][:3] == [0, 0.25, 0.5]
    assert importer.table("tank_trims")["volume_at_1"] == [0, 180, 380]


def test_trims_that_look_reversed_and_cannot_be_proved_are_asked_about(importer):
    importer.start(keep=["tank_tables"])
    content = {
        "DBP": [
            ["Sounding (m)", 0.5, 0, -1, -2],
            *([s, *(200 * s + 10 * t * (s > 0) for t in (0.5, 0, -1, -2))] for s in (0, 1, 2)),
        ]
    }
    assert "--trim-positive stern or --trim-positive bow" in importer.refused("tank_trims", content)
    assert importer.imported("tank_trims", content, "--trim-positive", "bow")["volume_at_2"] == [0, 180, 380]


def test_one_odd_tank_among_others_is_a_finding_and_a_dip_is_no_refusal(importer):
    pages = {name: [TANK_HEADER, *tank_rows(name)] for name in box.TANKS}
    for row in pages["FP"][1:]:
        row[-1] *= 100
    pages["CO"].insert(1, [205, 199.95, "", 159.96, 25, 0, 1, 0])
    assert len(importer.imported("tank_tables", pages)["tank"]) == 26
    assert ("inertia_m4 83333.3 is not possible" in importer.said, "dips by 0.025 %" in importer.said) == (True, True)


def test_all_the_rows_that_cannot_be_read_are_reported_at_once_and_the_hints_lose_no_other(importer):
    pages = {f"Trim {trim}": [HEADER, *rows(trim)] for trim in (0, 1)}
    pages["Trim 0"][3][4] = pages["Trim 1"][9][1] = "#REF!"
    pages["Trim 0"][5][2] = pages["Trim 0"][20][5] = "n.a"
    pages["Trim 1"][12][3] = ""
    said = importer.refused("hydrostatics", pages)
    hints = "Trim 0!4", "Trim 1!10", "Trim 0!6,21", "Trim 1!13"
    assert ("3 things must be settled" in said, [f'--skip-rows "{hint}"' in said for hint in hints]) == (
        True,
        [True] * 4,
    )
    assert len(importer.imported("hydrostatics", pages, *(f"--skip-rows={hint}" for hint in hints))["draft_m"]) == 45


def test_the_hint_for_a_missing_kn_names_every_row_of_its_displacement(importer):
    content = [
        ["Displ", "Angle", "KN"],
        *([2050 * d, a, kn] for d in (3, 4, 5) for a, kn in zip(ANGLES, levers(d), strict=True)),
    ]
    del content[8]
    assert '--skip-rows "table.csv!8-12"' in importer.refused("cross_curves", content)
    assert importer.imported("cross_curves", content, "--skip-rows", "8-12")["displacement_t"] == [6150, 10_250]


def test_the_preview_ends_with_three_figures_in_the_booklet_s_own_units(importer):
    importer.imported("tank_tables", {"DBP": [TANK_HEADER, *tank_rows("DBP")]})
    last = importer.said.partition("Look these up in the booklet")[2]
    assert ("2. DBP, Sounding 100 cm: LCG 50 m" in last, "3. DBP, Sounding 0 cm" in last, "4." in last) == (
        True,
        True,
        False,
    )


def test_a_workbook_s_tables_are_found_and_imported_in_order(importer, run):
    importer.start(tanks=None, holds=None)
    book = {
        "Sheet1": [["Tank", "From frame", "To frame", "Contents", "SG"], ["FO", 0, 10, "Fuel oil", 0.9]],
        "FO": [TANK_HEADER, *tank_rows("FO")],
        "Hold 1": [["H", "V", "X", "Y", "Z"], *([depth, 400 * depth, 90, 0, 2 + depth / 2] for depth in (0, 4, 8))],
        "Sheet2": [["Displ", "Flooding angle", "Deck edge angle"], [8200, 45, 31], [12_300, 35, 22]],
        "Sheet3": [["Draft", *ANGLES], *([d, *levers(d)] for d in (3, 4, 5))],
        "Notes": [["Approved"]],
        "Sheet4": [HEADER, *rows()],
        "Sheet5": [["Frame", "x"], [0, 0], [100, 100]],
    }
    before, file = importer.contents(), sheets.xlsx(importer.files / "all.xlsx", book)
    assert run("import", importer.folder, file, "--dry-run").exit_code == 0
    assert importer.contents() == before
    outcome = run("import", importer.folder, file)
    assert (outcome.exit_code, 'sheet "Notes": no table' in outcome.output) == (0, True)
    ship = load_ship(importer.folder)
    assert (ship.tanks["FO"].ends_m, ship.tanks["FO"].capacity_m3, ship.holds["Hold 1"].capacity_m3) == (
        (0, 10),
        200,
        3200,
    )
    angles = [importer.table(name)["angle_deg"] for name in ("flooding_angle", "deck_edge_angle")]
    assert (angles, importer.table("cross_curves")["draft_m"]) == ([[45, 35], [31, 22]], [3, 4, 5])
    assert importer.imported("flooding_angle", file)["angle_deg"] == [45, 35]


def test_a_recipe_is_saved_in_a_file_and_read_on_another_ship_s_file(importer, run, home):
    def book(gap):
        pages = ([["Blatt", 7], ["Lage", f"{trim} m"], list("abcdef"), *rows(trim)] for trim in (0, 1))
        return [*[[]] * gap, *(row for page in pages for row in page)]

    marks = (
        "--heading-rows=3",
        "--name-cell=B2",
        *(f"--column={a}={b}" for a, b in zip("ABCDEF", ("draft_m", *NAMES), strict=True)),
    )
    recipe = importer.files / "yard.toml"
    assert_right(importer.imported("hydrostatics", book(0), *marks, "--skip-rows=900", "--save-recipe", recipe), (0, 1))
    assert "skip-rows" not in recipe.read_text()
    importer.start(particulars={"depth_m": 11.0})
    importer.refused("hydrostatics", book(4))
    assert_right(importer.imported("hydrostatics", book(4), "--recipe", recipe), (0, 1))
    assert "which these files lack" in importer.refused("hydrostatics", [HEADER, *rows()], "--recipe", recipe)
    assert "is for hydrostatics, not for windage" in importer.refused("windage", book(0), "--recipe", recipe)


def test_angles_in_radians_are_not_taken_for_degrees_and_none_is_lost(importer):
    importer.start()
    angles = 5, 10, 20, 30, 40, 60
    rows = [["Displacement", "Heel", "KN"]]
    rows += [[2050 * d, f"{math.radians(a):.3E}", round(box.kn(a, d), 3)] for a in angles for d in (3, 4, 5, 6)]
    importer.imported("cross_curves", rows)
    assert "Angle is in rad" in importer.said
    names = (importer.folder / "cross_curves.csv").read_text().splitlines()[0].split(",")[1:]
    assert [float(name[3:]) for name in names] == pytest.approx(angles, abs=0.02)


def test_an_mct_in_kilograms_is_not_taken_for_one_by_the_degree(importer):
    """For a ship of 320 m the two differ by only 79 %, and her waterplane allows both."""
    importer.start(particulars={"lpp_m": 320.0, "breadth_m": 58.0, "depth_m": 28.0})
    rows = [["Draft", "Displacement", "LCB", "LCF", "KM", "MCT"]]
    rows += [[d, 14_000 * d, 160, 160, round(d / 2 + 230 / d, 3), 2_200_000] for d in range(4, 20, 2)]
    assert "mct_tm_cm=kgm/cm" in importer.refused("hydrostatics", rows)
    importer.imported("hydrostatics", rows, "--unit", "mct_tm_cm=kgm/cm")
    assert importer.table("hydrostatics")["mct_tm_cm"] == pytest.approx([2200] * 8)


def test_frames_that_a_note_puts_beyond_her_bow_are_not_written(importer):
    importer.start()
    rows = [["x = 0 at midship, positive forward"], ["Frame", "X (m)"], *([10 * n, 10 * n] for n in range(11))]
    assert "--x-origin ap" in importer.refused("frames", rows)


def unconfirmed(importer):
    return tomllib.loads((importer.folder / "ship.toml").read_text(encoding="utf-8")).get("unconfirmed", {})


def test_a_unit_that_only_her_size_supports_stands_as_unconfirmed(importer):
    in_cm = [[100 * row[0], *row[1:]] for row in rows()]
    assert_right(importer.imported("hydrostatics", [["Draft", *HEADER[1:]], *in_cm]))
    assert unconfirmed(importer) == {"hydrostatics": ["Draft is in cm, to judge by the size of the figures."]}
    assert "Physics allows no other reading" not in importer.said

    assert_right(importer.imported("hydrostatics", [["Draft", *HEADER[1:], "TPC"], *([*row, 20.5] for row in in_cm)]))
    assert not unconfirmed(importer)
    assert "Draft is in cm. Physics allows no other reading" in importer.said


def test_one_lever_that_no_hull_could_have_is_a_finding(importer):
    # The row is smooth in itself, and has too few neighbours to be told from a corner.
    content = [[2050 * draft, *(kn * (4 if draft == 2 else 1) for kn in levers(draft))] for draft in (2, 4, 6)]
    importer.imported("cross_curves", [["Displ", *ANGLES], *content])
    assert "line 2: the greatest KN is" in importer.said
    assert "KN against her size: 1 of 3 rows disagree. For example, the greatest KN is" in importer.said


def test_an_origin_that_overrules_a_note_is_offered_beside_other_readings(importer):
    content = [["x = 0 at midships, positive forward"], ["Frame", "x"], *([frame, 5.0 * frame] for frame in range(21))]
    content = [content[0], [*content[1], "z"], *([*row, row[0] / 10] for row in content[2:])]
    assert "--x-origin ap --x-positive forward" in importer.refused("frames", content)
    assert importer.imported("frames", content, "--x-origin", "ap")["x_m"][-1] == 100


def test_the_areas_of_one_side_are_doubted_before_she_has_hydrostatics(importer):
    pages = {f"STATION {at}": [["d", "As"], *([draft, 10 * draft] for draft in range(1, 9))] for at in range(11)}
    said = importer.refused("bonjean", pages, "--stations", "0:10")
    assert "as if for one side of her" in said
    assert "area_m2=m2 for one side" in said
    table = importer.imported("bonjean", pages, "--stations", "0:10", "--unit", "area_m2=m2 for one side")
    assert table["area_m2"] == [20 * draft for draft in table["draft_m"]]
    assert "She has no hydrostatic table yet, so this one is not proved" in importer.said


def test_hydrostatics_test_the_tables_that_came_before_them(importer):
    importer.imported("limit_curve", [["Draft", "Max KG"], *([draft, 12.0] for draft in (4, 5, 6, 7))])
    importer.imported("hydrostatics", [HEADER, *rows()])
    assert "max_kg_m 12 allows a KG of 12.00 m" in importer.said


def test_a_corner_that_names_the_waterlines_across_the_top(importer):
    content = [["WL", 0, 2.5, 5, 7.5, 10], *([x, *[10] * 5] for x in range(0, 101, 10))]
    assert "--column A=x_m" in importer.refused("offsets", content)
    assert "does not fit" in importer.refused("offsets", content, "--column", "A=x_m", "--across", "station")
    table = importer.imported("offsets", content, "--column", "A=x_m")
    assert (max(table["x_m"]), max(table["z_m"]), set(table["half_breadth_m"])) == (100, 10, {10})


def box_offsets(first_heading):
    return [["x", first_heading, "WL 0.5", "WL 5", "WL 10"], *([x, 10, 10, 10, 10] for x in range(0, 101, 5))]


def test_a_column_like_a_waterline_is_not_passed_over(importer):
    content = box_offsets("Bottom tangent")
    assert "--column B=half_breadth_m@0 " in importer.refused("offsets", content).replace('"', "")
    assert min(importer.imported("offsets", content, "--column", "B=half_breadth_m@0")["z_m"]) == 0
    assert not unconfirmed(importer)
    importer.imported("offsets", content, "--column", "B=ignore")
    assert "begin 0.5 m above the baseline" in unconfirmed(importer)["offsets"][0]


def test_one_offset_far_outside_her_breadth_is_a_finding(importer):
    content = box_offsets("WL 0")
    content[4][3] = 100
    importer.imported("offsets", content)
    assert "✗ table.csv, line 5: half_breadth_m 100 at z 5 lies far outside her breadth" in importer.said


def test_a_column_of_frame_ranges_is_offered_for_the_ends(importer):
    content = [["Tank", "Location", "Density"], ["FP", "Fr.90~100", 1.025], ["AP", "Fr.0~10", 1.025]]
    assert "--column B=frames" in importer.refused("tanks", content, "--frames", "0=0,100=100")


def test_a_listed_tank_whose_centre_is_outside_its_ends_is_a_finding(importer):
    content = [["Tank", "Aft end", "Fore end", "LCG"], ["FP", 90, 100, 95], ["DBP", 40, 60, 50], ["FO", 68, 69, 5]]
    importer.imported("tanks", content)
    assert "✗ table.csv, line 4: lcg_m 5 is not between 68 and 69" in importer.said
    assert [tank.id for tank in read_ship_file(importer.folder).tanks if tank.ends_estimated] == ["FO"]


@pytest.mark.parametrize(
    ("header", "answer"),
    [
        (["draftMouldedMetres", "maximumVcgMetres", "minimumGmMetres"], "Keep the stricter"),
        (["Draft", "Max VCG", "GMreq"], "Keep the stricter"),
        (["Draft", "Max VCG", "Foo"], "C=min_gm_m"),
        (["Draft", "Foo", "Min GM"], "B=max_kg_m"),
    ],
)
def test_a_limit_in_its_other_form_is_never_left_out_unasked(importer, header, answer):
    importer.start(keep=["hydrostatics"])
    content = [header, *([draft, round(box.km(draft) - 1, 3), 2.0] for draft in (4, 5, 6))]
    assert answer in importer.refused("limit_curve", content)


def test_columns_that_seem_alike_are_offered_for_one_that_is_missing(importer):
    content = [
        ["station LCG Aft", "station LCG Fwd", "Weight", "LCG"],
        *([x, x + 25, 500, x + 12] for x in (0, 25, 50)),
    ]
    assert "--column A=aft_m" in importer.refused("lightship", content)


def test_limits_in_giganewton_metres_beside_a_torsion_limit(importer):
    header = ["station (m)", "Shear (MN)", "Hog (GNm)", "Sag (GNm)", "Torsion Torque positive (MNm)"]
    content = [header, *([x, 20, 0.2, -0.15, 40] for x in (10, 50, 90))]
    table = importer.imported("strength_limits", content, "--fill", "service=sea")
    assert (table["x_m"], table["hog_knm"]) == ([10, 50, 90], pytest.approx([200_000] * 3))
