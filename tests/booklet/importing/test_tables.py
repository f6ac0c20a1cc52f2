"""The other tables, in the shapes in which booklets print them."""

import tomllib

import pytest

from loadmaster import evaluate, load_ship
from tests import box, sheets

DRAFTS = [2, 3, 4, 5, 6]
ANGLES = [10, 20, 30, 40, 50, 60]


@pytest.mark.parametrize("book", [box.PLAIN, box.Booklet("midship", "aft", "port", "bow")])
def test_a_ship_s_own_tables_come_through_unchanged(importer, tmp_path, book):
    whole = box.write(tmp_path / "whole", book, trims=(-1, 0, 1))
    importer.start(book)
    for name in box.tables():
        importer.imported(name, whole / f"{name}.csv")
        assert "No likely errors" in importer.said
    load = box.weight(5000.0, book.x(48), book.y(0.2), 6.0, book.x(10), book.x(90))
    condition = box.Condition(weights=(load,), tanks={"DBP": {"sounding_m": 0.7}}, service="harbour")
    ours, theirs = (evaluate(load_ship(folder), condition) for folder in (importer.folder, whole))
    assert [check.actual for check in ours.checks] == pytest.approx([check.actual for check in theirs.checks], rel=1e-6)
    assert len(ours.checks) == 12


def levers(draft):
    return [round(box.kn(angle, draft), 4) for angle in ANGLES]


@pytest.mark.parametrize(
    "content",
    [
        [["Displacement", "Draft", "0°", *(f"{a}°" for a in ANGLES)], *([2050 * d, d, 0, *levers(d)] for d in DRAFTS)],
        [["Displ. (t)", *(f"KN{a}" for a in ANGLES)], *([2050 * d, *levers(d)] for d in DRAFTS)],
        [["", "Angle of heel (deg)"], ["Displ", *ANGLES], *([2050 * d, *levers(d)] for d in DRAFTS)],
        [["Displ", "KN (m) at angle of heel"], ["t", *ANGLES], *([2050 * d, *levers(d)] for d in DRAFTS)],
        [["Volume (m3)", *(f"KN {a} deg" for a in ANGLES)], *([2000 * d, *levers(d)] for d in DRAFTS)],
        [["Heel", *(2050 * d for d in DRAFTS)], *zip(ANGLES, *map(levers, DRAFTS), strict=True)],
        [["Angle \\ Displ.", *(f"{2050 * d:,} t" for d in DRAFTS)], *zip(ANGLES, *map(levers, DRAFTS), strict=True)],
        [
            ["Displacement", "Heel", "KN"],
            *([2050 * d, a, kn] for d in DRAFTS for a, kn in zip(ANGLES, levers(d), strict=True)),
        ],
        [
            *(["Displ", *ANGLES[:3]], *([2050 * d, *levers(d)[:3]] for d in DRAFTS), []),
            *(["Displ", *ANGLES[3:]], *([2050 * d, *levers(d)[3:]] for d in DRAFTS)),
        ],
    ],
)
def test_cross_curves_wide_turned_long_or_split(importer, content):
    table = importer.imported("cross_curves", content)
    assert table.pop("displacement_t") == pytest.approx([2050 * draft for draft in DRAFTS])
    assert table == {f"kn_{angle}": [levers(draft)[at] for draft in DRAFTS] for at, angle in enumerate(ANGLES)}


def test_a_blank_lever_is_refused(importer):
    content = [["Displ", *ANGLES], *([2050 * d, *levers(d)] for d in DRAFTS)]
    content[2][3] = ""
    assert "line 3" in importer.refused("cross_curves", content)


def test_limits_by_trim_and_the_strictest_of_several(importer):
    importer.start(rules=["general"])
    content = [
        ["Maximum KG (m)"],
        ["Draft", "Trim 1 m by head", "Even keel", "Trim 1.5"],
        [4, 8.0, 8.2, 8.1],
        [6, 7.0, 7.2, 7.1],
    ]
    table = importer.imported("limit_curve", content)
    assert table == {"trim_m": [-1, -1, 0, 0, 1.5, 1.5], "draft_m": [4, 6] * 3, "max_kg_m": [8, 7, 8.2, 7.2, 8.1, 7.1]}
    assert tomllib.loads((importer.folder / "ship.toml").read_text())["rules"] == ["general", "limit-curve"]
    assert "--values min_gm_m" in importer.refused("limit_curve", content[1:])
    content = [["Draft", "Min GM intact", "Min GM damage"], [4, 0.9, 0.5], [6, 0.3, 0.8]]
    assert importer.imported("limit_curve", content)["min_gm_m"] == [0.9, 0.8]


def test_the_first_opening_to_flood_is_kept(importer):
    content = [
        ["Opening", "Draught", "Flooding angle"],
        ["Door", 4, 50],
        ["Door", 6, 31],
        ["=Vent", 4, 45],
        ["=Vent", 6, 35],
    ]
    table = importer.imported("flooding_angle", content)
    assert table == {"draft_m": [4, 6], "angle_deg": [45, 31], "opening": [" =Vent", "Door"]}
    importer.start(keep=["hydrostatics"])
    assert importer.imported("deck_edge_angle", [["Displ", "Deck immersion angle"], [8200, 31], [12300, 22]])[
        "draft_m"
    ] == [4, 6]


def test_windage_from_the_waterline_is_brought_to_the_baseline(importer):
    content = [["Draft (m)", "Lateral area (m²)", "Centre above WL (m)"], [2, 800, 4], [3, 700, 3.5]]
    assert importer.imported("windage", content)["centre_z_m"] == [6, 6.5]


def test_bonjean_by_station_frame_or_title(importer):
    expected = {"x_m": [0, 0, 50, 50, 100, 100], "draft_m": [0, 10] * 3, "area_m2": [0, 100, 0, 200, 0, 150]}
    by_station = [["Draft", "St. 0", "St. 10", "St. 20"], [0, 0, 0, 0], [10, 100, 200, 150]]
    assert "--stations 0:20" in importer.refused("bonjean", by_station)
    assert importer.imported("bonjean", by_station, "--stations", "0:20") == expected
    by_frame = [["", "Draft (m)"], ["Frame", 0, 10], [0, 0, 100], [50, 0, 200], [100, 0, 150]]
    assert "Import her frames first" in importer.refused("bonjean", by_frame)
    importer.imported("frames", [["Fr. No.", "Dist. from AP (mm)"], [0, 0], [100, 100_000]])
    assert importer.imported("bonjean", by_frame) == expected
    pages = [
        row
        for x, area in ((0, 100), (50, 200), (100, 150))
        for row in ([f"x = {x} m"], ["Draft", "Area"], [0, 0], [10, area])
    ]
    assert importer.imported("bonjean", pages) == expected


def test_lightship_by_frames_with_a_total(importer):
    importer.start(keep=["frames"])
    content = [
        ["Item", "Frames", "Weight (t)", "LCG"],
        ["Aft body", "0-40", 820, 20],
        ["Fore body", "40 - 100", 1230, 70],
        ["TOTAL", "", 2050, 50],
    ]
    table = importer.imported("lightship", content)
    assert table == {
        "aft_m": [0, 40],
        "fore_m": [40, 100],
        "mass_t": [820, 1230],
        "lcg_m": [20, 70],
        "name": ["Aft body", "Fore body"],
    }
    assert "its total is" not in importer.said
    importer.imported("lightship", content, "--skip-rows", "2")
    assert "its total is 2050 t, but the rows taken add up to 1230 t" in importer.said


def test_strength_limits_for_sea_and_harbour_side_by_side(importer):
    importer.start(keep=["frames"])
    content = [
        ["", "Sea going", "", "", "In harbour", "", ""],
        ["Frame", *("SF (kN)", "Hogging (kNm)", "Sagging (kNm)") * 2],
        *([frame, 15_000, 280_000, -240_000, 20_000, 440_000, -400_000] for frame in (20, 80)),
    ]
    assert importer.imported("strength_limits", content) == {
        "frame": ["20", "80"] * 2,
        "x_m": [20, 80] * 2,
        "service": ["sea", "sea", "harbour", "harbour"],
        "shear_min_kn": [-15_000] * 2 + [-20_000] * 2,
        "shear_max_kn": [15_000] * 2 + [20_000] * 2,
        "sag_knm": [-240_000] * 2 + [-400_000] * 2,
        "hog_knm": [280_000] * 2 + [440_000] * 2,
    }


def test_the_unit_and_the_service_of_a_strength_limit_are_never_guessed(importer):
    content = [
        ["Frame", "x", "SF +", "SF -", "Hog", "Sag"],
        ["AP", 0, 1600, -1500, 28_000, 24_000],
        ["80", 80, 1600, -1500, 28_000, 24_000],
    ]
    assert "--unit force=kN" in importer.refused("strength_limits", content, "--fill", "service=sea")
    units = "--unit", "force=t", "--unit", "moment=tm"
    assert "--fill service=sea" in importer.refused("strength_limits", content, *units)
    for service in ("sea", "harbour"):
        assert importer.attempt("strength_limits", content, *units, "--fill", f"service={service}").exit_code == 0
    lines = (importer.folder / "strength_limits.csv").read_text().split()
    assert lines[0] == "frame,x_m,service,shear_min_t,shear_max_t,sag_tm,hog_tm"
    assert lines[1::2] == [f"AP,0,{service},-1500,1600,24000,28000" for service in ("sea", "harbour")]


TANK_HEADER = ["Sounding\ncm", "Volume\nm^3", "", "Weight\ntonne", "LCG", "TCG", "VCG", "FSM\nt.m"]


def tank_rows(name):
    _, density, aft, fore, port, starboard, _, _ = box.TANKS[name]
    area, side = (fore - aft) * (starboard - port), (port + starboard) / 2
    tcg = f"{abs(side)} {'P' if side < 0 else 'S'}" if side else 0
    fsm = density * area * (starboard - port) ** 2 / 12
    return [[100 * s, area * s, "", density * area * s, (aft + fore) / 2, tcg, s / 2, fsm] for s in (2, 1.5, 1, 0.5, 0)]


def assert_tanks_right(table, names=box.TANKS):
    header, rows = box.tables()["tank_tables"]
    for key, values in zip(header.split(","), zip(*(row for row in rows if row[0] in names), strict=True), strict=True):
        assert key == "ullage_m" or table[key] == pytest.approx(list(values)), key


def test_tanks_by_sheet_title_column_or_file(importer):
    pages = {name: [TANK_HEADER, *tank_rows(name)] for name in box.TANKS}
    assert_tanks_right(importer.imported("tank_tables", {f"tank {name}".lower(): page for name, page in pages.items()}))
    importer.start()
    assert_tanks_right(
        importer.imported("tank_tables", [row for name, page in pages.items() for row in (["Tank name:", name], *page)])
    )
    importer.start()
    once = [[name if not at else "", *row] for name in pages for at, row in enumerate(tank_rows(name))]
    assert_tanks_right(importer.imported("tank_tables", [["Tank", *TANK_HEADER], *once]))
    importer.start()
    for name, page in pages.items():
        table = importer.imported("tank_tables", sheets.delimited(importer.files / f"{name}.csv", page))
        assert ("She cannot be opened until" in importer.said) == (name != "CO")
    assert_tanks_right(table)


def test_a_name_that_is_not_one_of_her_tanks_is_asked_about(importer):
    pages = {"No.1 DB (P)": [TANK_HEADER, *tank_rows("DBP")]}
    assert '--space "No.1 DB (P)=DBP"' in importer.refused("tank_tables", pages)
    assert_tanks_right(importer.imported("tank_tables", pages, "--space", "No.1 DB (P)=DBP"), ["DBP"])


def test_new_tanks_go_into_ship_toml_with_its_comments_kept(importer):
    importer.start(tanks=None, keep=["hydrostatics", "bonjean", "lightship", "strength_limits"])
    path = importer.folder / "ship.toml"
    path.write_text("# Checked with the booklet\n" + path.read_text())
    names = {"No.1 WBT (P)": "DBP", "HFO 2": "FO"}
    importer.imported(
        "tank_tables",
        [row for name, own in names.items() for row in (["Sounding table"], [name], TANK_HEADER, *tank_rows(own))],
    )
    assert path.read_text().startswith("# Checked with the booklet\n")
    assert [list(tank.values()) for tank in tomllib.loads(path.read_text())["tanks"]] == [
        ["No.1 WBT (P)", "No.1 WBT (P)", "ballast", 1.025, ["contents"], 40, 60, True],
        ["HFO 2", "HFO 2", "fuel", 0.9, ["contents"], 0, 10, True],
    ]
    condition = box.loaded(tanks={"HFO 2": {"percent": 50.0}})
    assert evaluate(load_ship(importer.folder), condition).check("bending").status == "not-assessed"
    importer.imported("tanks", [["Tank", "Aft end (m)", "Fore end (m)"], ["HFO2", 0, 10]])
    assert evaluate(load_ship(importer.folder), condition).check("bending").status == "pass"


def test_a_moment_is_never_divided_by_a_guessed_density(importer):
    importer.start(tanks=None)
    page = {"FO": [[*row[:3], *row[4:]] for row in (TANK_HEADER, *tank_rows("FO"))]}
    assert "--fill density_t_m3=VALUE" in importer.refused("tank_tables", page)
    assert_tanks_right(importer.imported("tank_tables", page, "--fill", "density_t_m3=0.9"), ["FO"])


def test_a_second_table_under_a_tank_s_own_is_reported_and_not_merged(importer):
    page = {"DBP": [TANK_HEADER, *tank_rows("DBP"), *tank_rows("FO")]}
    assert_tanks_right(importer.imported("tank_tables", page), ["DBP"])
    assert 'sheet "DBP" has another table of the same kind in rows 7-11' in importer.said
    assert_tanks_right(importer.imported("tank_tables", page, "--fill", "tank=FO@DBP!7-11"), ["DBP", "FO"])


def test_a_sounding_book_gives_its_trim_and_heel_tables_too(importer):
    content = [
        ["", "Volume (m3) at trim (m)", "", "", "Heel correction (cm)", "", "", "", "", ""],
        ["Sounding (m)", -1, 0, 2, "1° P", "1° S", "LCG", "TCG", "VCG", "IMOM m4"],
        *([s, 200 * s + 20, 200 * s, max(200 * s - 40, 0), 8, -8, 50, -5, s / 2, 1666.7] for s in (0, 0.5, 1, 1.5, 2)),
    ]
    assert importer.imported("tank_tables", {"DBP": content})["volume_m3"] == [0, 100, 200, 300, 400]
    trims, heels = importer.table("tank_trims"), importer.table("tank_heels")
    assert (trims["volume_at_-1"][2], trims["volume_at_2"][2]) == (220, 160)
    assert (heels["add_m_at_-1"], heels["add_m_at_1"]) == ([0.08] * 5, [-0.08] * 5)
    corrections = [["Ullage", "Sounding", "1 m by stern", "1 m by head"], *([2 - s, s, -20, 20] for s in (0, 1, 2))]
    assert "--values add_m3" in importer.refused("tank_trims", {"DBP": corrections})
    table = importer.imported("tank_trims", {"DBP": corrections}, "--values", "add_m3")
    assert (table["add_m3_at_1"], table["add_m3_at_-1"]) == ([-20] * 3, [20] * 3)
    assert importer.imported("tank_trims", importer.folder / "tank_trims.csv") == table


def test_holds_by_ullage_with_blank_centres_when_empty(importer):
    page = [
        ["Ullage (m)", "Volume (m3)", "LCG", "TCG", "KG", "VHM (m4)"],
        [0, 3200, 90, 0, 6, 600],
        [4, 1600, 90, 0, 4, 6000],
        [8, 0, "", "", "", 0],
    ]
    table = importer.imported("hold_tables", {"Hold H1": page})
    assert (table["depth_m"], table["vcg_m"][1:], table["grain_moment_m4"]) == ([0, 4, 8], [4, 6], [0, 6000, 600])
    assert "1.06 or 1.12" in importer.said
