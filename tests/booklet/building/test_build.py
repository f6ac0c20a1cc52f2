import math
import os
import tomllib

import numpy as np
import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from loadmaster import LoadmasterError, evaluate, load_ship
from loadmaster.booklet.building.build import build
from loadmaster.files.ship.hull_files.keys import HullKeys
from loadmaster.files.ship.hull_files.read_hull import read_hull
from loadmaster.files.ship.schemas import read_table
from loadmaster.model.ship import Particulars
from tests import box, shapes

BUILT = [
    "hydrostatics",
    "cross_curves",
    "flooding_angle",
    "deck_edge_angle",
    "windage",
    "tank_tables",
    "hold_tables",
    "bonjean",
]
FEW = {"drafts_m": [1.0, 7.0], "draft_step_m": 0.5, "trims_m": [-1.0, 0.0, 2.0]}
SPACES = {name: {"y_m": list(tank[4:6]), "z_m": list(tank[6:])} for name, tank in box.TANKS.items()}
SPACES |= {name: {"z_m": [2, 10]} for name in box.HOLDS}


def lines_only(folder, book=box.PLAIN, **more):
    """The box, with her geometry in place of the tables that it gives. None takes a key out."""
    box.write(folder, book, changed=dict.fromkeys(BUILT))
    (folder / "hull.stl").write_bytes(shapes.binary_stl(shapes.box_mesh()))
    openings = [{"name": "Vent", "x_m": 50, "y_m": -9, "z_m": 12.5}, {"name": "Mast", "x_m": 50, "y_m": 0, "z_m": 30}]
    geometry = {
        "format": 1,
        "hull": "hull.stl",
        "openings": openings,
        "superstructure": [],
        "tables": FEW,
        "spaces": SPACES,
    }
    text = tomli_w.dumps({key: value for key, value in (geometry | more).items() if value is not None})
    (folder / "geometry.toml").write_text(text, encoding="utf-8")
    return folder


def row(folder, name, **keys):
    rows = read_table(folder, name)
    columns = rows.numbers | rows.texts
    (at,) = [at for at in range(len(rows)) if all(columns[key][at] == value for key, value in keys.items())]
    return {key: values[at] for key, values in columns.items()}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = lines_only(tmp_path_factory.mktemp("built"), box.Booklet("midship", "aft", "port", "bow", 4.0, 1.0))
    build(folder)
    return folder


def test_box_hydrostatics_in_her_booklet_s_conventions(built):
    assert row(built, "hydrostatics", trim_m=-2, draft_m=5) == approx(
        {"trim_m": -2, "draft_m": 5, "displacement_t": 10000, "lcb_m": 10 / 3, "lcf_m": 0, "kb_m": 2.5 + 1 / 30}
        | {"km_m": box.km(5) + 1 / 30, "mct_tm_cm": 500 / 3, "tpc_t_cm": 20, "lwl_m": 100, "wetted_surface_m2": 3200}
        | dict.fromkeys(["cb", "cw", "cm", "cp"], 1),
        abs=6e-4,
    )


@pytest.mark.parametrize("draft", [1, 3, 5, 7])
def test_box_heeled(built, draft):
    curves = row(built, "cross_curves", trim_m=0, draft_m=draft)
    angles = [*range(5, 91, 5), 12]
    assert [curves[f"kn_{angle}"] for angle in angles] == approx(
        [box.gz(angle, draft, 4) for angle in angles], abs=1e-4
    )
    assert row(built, "deck_edge_angle", trim_m=0, draft_m=draft)["angle_deg"] == approx(
        box.immersion(10, 10, draft), abs=0.01
    )
    if draft > 1:
        flooding = row(built, "flooding_angle", trim_m=0, draft_m=draft)
        assert (flooding["angle_deg"], flooding["opening"]) == (approx(box.immersion(9, 12.5, draft), abs=0.01), "Vent")


def test_box_spaces_sections_and_windage(built):
    tank = row(built, "tank_tables", tank="DBP", sounding_m=0.6)
    assert list(tank.values())[:-1] == approx([0.6, 1.4, 120, 0, 5, 0.3, 20 * 10**3 / 12], abs=1e-3)
    assert row(built, "bonjean", x_m=50, draft_m=4)["area_m2"] == 80
    assert list(row(built, "windage", draft_m=5).values()) == approx([5, 500, 7.5, 2.5])


def test_grain_moments_of_a_box_hold(built):
    """Half full, the 25° surface meets the floor and the deck, since 10 tan 25° is more than 4 m."""
    run = 4 / math.tan(math.radians(25))
    half_full = 20 * 2 * 4 * (10**2 / 2 - run**2 / 6)
    assert row(built, "hold_tables", hold="H3", depth_m=4)["grain_moment_m4"] == approx(1.12 * half_full)
    wedge = math.sqrt(2 * 20 * 0.6 / math.tan(math.radians(15)))
    assert row(built, "hold_tables", hold="H3", depth_m=8)["grain_moment_m4"] == approx(
        240 * (10 - wedge / 3), abs=0.01
    )


def test_a_hopper_tank_and_its_mirror(tmp_path):
    hopper = {"section": [[0, 0], [10, 0], [10, 5], [7, 2], [0, 2]], "usable_share": 0.98}
    build(lines_only(tmp_path, spaces=SPACES | {"DBS": hopper, "DBP": {"mirror_of": "DBS"}}))
    full = row(tmp_path, "tank_tables", tank="DBP", sounding_m=5)
    assert (full["volume_m3"], full["tcg_m"]) == approx((0.98 * 20 * 24.5, -(20 * 5 + 4.5 * 9) / 24.5), abs=1e-3)
    inertias = [row(tmp_path, "tank_tables", tank="DBS", sounding_m=depth)["inertia_m4"] for depth in (2, 2.001, 3)]
    assert inertias == approx([20 * breadth**3 / 12 for breadth in (10, 2.999, 2)], abs=1e-3)


def test_cylinder(tmp_path):
    """Her metacentre is her axis at every draft and heel."""
    build(shapes.bare_ship(tmp_path, shapes.text_stl(shapes.cylinder_mesh()), (100.0, 10.0, 10.0), tables=FEW))
    half = row(tmp_path, "hydrostatics", trim_m=0, draft_m=5)
    assert (half["displacement_t"], half["kb_m"]) == approx((1.025 * 1250 * math.pi, 5 - 20 / (3 * math.pi)), rel=1e-4)
    assert half["wetted_surface_m2"] == approx(525 * math.pi, rel=1e-4)
    curves, table = read_table(tmp_path, "cross_curves"), read_table(tmp_path, "hydrostatics")
    assert table["km_m"] == approx(5, abs=0.005)
    assert curves["kn_40"] == approx(5 * math.sin(math.radians(40)), abs=2e-4)


def test_wigley_hull_from_offsets(tmp_path):
    length, breadth, draft = 100.0, 10.0, 6.25
    heights = [draft * step / 5 for step in range(6)] + [8, 10]
    offsets = [
        (x, z, 5 * (1 - (x / 50 - 1) ** 2) * (1 - (1 - min(z / draft, 1)) ** 2))
        for x in range(0, 101, 10)
        for z in heights
    ]
    tables = {"drafts_m": [3.25, draft], "draft_step_m": 1.0, "trims_m": [0.0]}
    build(
        shapes.bare_ship(tmp_path, shapes.offsets_csv(offsets), (length, breadth, 10.0), "offsets.csv", tables=tables)
    )
    figures, bm = row(tmp_path, "hydrostatics", draft_m=draft), 3 * breadth**2 / (35 * draft)
    expected = {"cb": 4 / 9, "cw": 2 / 3, "cm": 2 / 3, "cp": 2 / 3, "lcb_m": 50, "kb_m": 5 * draft / 8}
    expected |= {"km_m": 5 * draft / 8 + bm, "mct_tm_cm": 1.025 * breadth * length**2 / 3000}
    assert {key: figures[key] for key in expected} == approx(expected, rel=1e-3)


def test_cross_curves_are_free_to_trim(tmp_path):
    """A hull with a fine stern and a full bow, against a plain search over a cloud of points."""
    offsets = [(x, z, half) for x, half in ((0, 2), (100, 10)) for z in (0, 10)]
    tables = {"drafts_m": [6.0, 7.0], "draft_step_m": 1.0, "trims_m": [0.0]}
    build(shapes.bare_ship(tmp_path, shapes.offsets_csv(offsets), name="offsets.csv", tables=tables))
    x, across = np.meshgrid((np.arange(200) + 0.5) / 2, (np.arange(200) + 0.5) / 100 - 1)
    half, heel = 2 + 0.08 * x, math.radians(50)
    y = half * across

    def wet(trim):
        def depths(level):
            return ((level - x * math.tan(trim) + y * math.sin(heel)) / math.cos(heel)).clip(0, 10)

        depth = depths(box.root(lambda level: (half * (depths(level) - 7)).sum(), -40, 40))
        return [np.average(values, weights=half * depth) for values in (x, y, depth / 2)]

    def lever(trim):
        xb, yb, zb = wet(trim)
        return 550 / 9 - xb + math.tan(trim) * ((zb - 3.5) * math.cos(heel) - yb * math.sin(heel))

    trim = box.root(lever, -0.1, 0.1)
    free, fixed = (yb * math.cos(heel) + zb * math.sin(heel) for _, yb, zb in (wet(trim), wet(0)))
    assert row(tmp_path, "cross_curves", draft_m=7)["kn_50"] == approx(free, abs=3e-4)
    assert abs(free - fixed) > 0.002


def test_the_maximum_kg_is_where_the_verdict_turns(tmp_path):
    build(lines_only(tmp_path), max_kg=True)
    assert row(tmp_path, "limit_curve", trim_m=0, draft_m=5)["max_kg_m"] == approx(55 / 6 - 0.15, abs=0.001)
    limit = row(tmp_path, "limit_curve", trim_m=0, draft_m=6)["max_kg_m"]
    assert box.area(30, box.immersion(9, 12.5, 6), 6, limit) == approx(0.03, abs=3e-4)
    results = [evaluate(load_ship(tmp_path), box.loaded(12300, limit + over)) for over in (-1e-6, 0.001)]
    assert [sorted(c.id for c in r.checks if c.status != "pass") for r in results] == [
        [],
        ["area-30-40", "limit-curve"],
    ]


def test_the_ranges_it_chooses_cover_her_service(tmp_path):
    build(lines_only(tmp_path, tables=None))
    for condition in (
        box.Condition(),
        box.loaded(lcg=45.5),
        box.loaded(12550, load_line="tropical", water_density_t_m3=1.0),
    ):
        assert "not-assessed" not in {check.status for check in evaluate(load_ship(tmp_path), condition).checks}


def test_windage_without_a_superstructure_cannot_pass(tmp_path):
    assert "no superstructure" in build(lines_only(tmp_path, superstructure=None)).notes[0]
    assert evaluate(load_ship(tmp_path), box.loaded()).check("wind-heel").status == "not-assessed"


def test_tables_older_than_the_geometry_are_pointed_out(tmp_path):
    build(lines_only(tmp_path))
    assert evaluate(load_ship(tmp_path), box.loaded()).warnings == ()
    lines_only(tmp_path, openings=[{"x_m": 50, "y_m": 9, "z_m": 10}])
    assert "older than geometry.toml" in evaluate(load_ship(tmp_path), box.loaded()).warnings[0]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("geometry.toml", "z_m = 12.5", "z_m = 6.5"),
        ("ship.toml", "lpp_m = 100.0", "lpp_m = 101.0"),
        ("ship.toml", "table_density_t_m3 = 1.025", "table_density_t_m3 = 1.0"),
        ("ship.toml", "fore_m = 60.0", "fore_m = 61.0"),
    ],
)
def test_nothing_passes_on_tables_older_than_what_they_were_built_from(tmp_path, name, old, new):
    build(lines_only(tmp_path))
    text = (tmp_path / name).read_text(encoding="utf-8")
    assert old in text
    assert evaluate(load_ship(tmp_path), box.loaded()).verdict == "pass"
    (tmp_path / name).write_text(text.replace(old, new), encoding="utf-8")
    checks = evaluate(load_ship(tmp_path), box.loaded()).checks
    assert "pass" not in {check.status for check in checks}
    assert f"older than {name}" in checks[0].note
    build(tmp_path)
    assert evaluate(load_ship(tmp_path), box.loaded()).checks[0].status == "pass"


def test_a_new_name_or_lightship_needs_no_new_tables(tmp_path):
    build(lines_only(tmp_path))
    ship = tomllib.loads((tmp_path / "ship.toml").read_text(encoding="utf-8"))
    ship["tanks"][0]["name"] = "Renamed"
    ship["lightship"]["vcg_m"] += 0.1
    (tmp_path / "ship.toml").write_text(tomli_w.dumps(ship), encoding="utf-8")
    assert evaluate(load_ship(tmp_path), box.loaded()).verdict == "pass"


def test_geometry_does_not_matter_once_no_built_table_is_left(tmp_path):
    build(lines_only(tmp_path))
    lines_only(tmp_path, openings=[])
    box.write(tmp_path)
    assert evaluate(load_ship(tmp_path), box.loaded()).verdict == "pass"


def test_curves_that_cannot_be_carried_on_end_with_a_note(tmp_path):
    outcome = build(
        shapes.bare_ship(tmp_path, shapes.binary_stl(shapes.box_mesh() * (0.12, 0.6, 0.2)), (12.0, 12.0, 2.0))
    )
    last = load_ship(tmp_path).cross_curves.angles_deg[-1]
    assert 50 <= last < 90
    assert f"end at {last:g}°" in outcome.notes[0]


def test_a_shallow_pontoon_with_a_high_lightship(tmp_path):
    shapes.bare_ship(tmp_path, shapes.binary_stl(shapes.box_mesh() * (0.24, 0.5, 0.2)), (24.0, 10.0, 2.0))
    ship = (tmp_path / "ship.toml").read_text(encoding="utf-8").replace("vcg_m = 1.0", "vcg_m = 3.0")
    (tmp_path / "ship.toml").write_text(f"{ship}\n[load_line]\nsummer_m = 1.5\n", encoding="utf-8")
    build(tmp_path)
    assert row(tmp_path, "cross_curves", trim_m=0, draft_m=1.8)["kn_90"] == approx(1.0)


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({}, None),
        ({(40, 5): 1}, "x 40, z 5 is far less than on both sides"),
        ({(100, 5): None}, "x 100 has no offset at z 5"),
        ({(x, z): {0: 0, 5: 8, 10: 10}[z] for x in range(0, 101, 20) for z in (0, 5, 10)}, None),
        (
            {(x, z): 10 * (1 - (x / 50 - 1) ** 2) for x in range(0, 101, 20) for z in (0, 5, 10)},
            "more volume",
        ),
    ],
)
def test_unlikely_offsets_are_pointed_out(tmp_path, changes, note):
    halves = {(x, z): 10 for x in range(0, 101, 20) for z in (0, 5, 10)} | changes
    rows = [(0, 0, 0)] + [(x, z, half) for (x, z), half in halves.items() if half is not None]
    (tmp_path / "offsets.csv").write_bytes(shapes.offsets_csv(rows))
    _, notes = read_hull(tmp_path, HullKeys(hull="offsets.csv"), Particulars(lpp_m=100, breadth_m=20, depth_m=10))
    assert [note in each for each in notes] == ([True] if note else [])


def test_only_its_own_tables_are_replaced_unasked(run, tmp_path):
    folder = lines_only(tmp_path / "ship")
    assert run("build", folder).exit_code == 0
    edited = (folder / "windage.csv").read_bytes().replace(b",500,", b",555,")
    (folder / "windage.csv").write_bytes(edited)
    (folder / "bonjean.csv").write_bytes((folder / "bonjean.csv").read_bytes().replace(b"\n", b"\r\n"))
    said = " ".join(run("build", lines_only(folder, openings=None)).stdout.split())
    assert "imported or edited: windage.csv. --overwrite" in said
    assert ((folder / "windage.csv").read_bytes(), (folder / "flooding_angle.csv").exists()) == (edited, False)
    run("build", folder, "--overwrite")
    assert row(folder, "windage", draft_m=5)["area_m2"] == 500


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError(28, "No space left on device")])
@pytest.mark.parametrize("moves", [3, 13, 18])
def test_an_interrupted_build_leaves_the_old_tables(tmp_path, monkeypatch, failure, moves):
    build(lines_only(tmp_path))
    before, replace, count = (
        contents(lines_only(tmp_path, tables=FEW | {"trims_m": [0.0]})),
        os.replace,
        iter(range(99)),
    )

    def interrupted(*paths):
        if next(count) == moves:
            raise failure
        replace(*paths)

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises((KeyboardInterrupt, LoadmasterError)):
        build(tmp_path)
    assert contents(tmp_path) == before


def test_a_mixture_left_by_a_power_cut_is_refused_until_built_again(tmp_path):
    build(lines_only(tmp_path))
    (tmp_path / "built.toml").rename(tmp_path / "unfinished-build.toml")
    with pytest.raises(LoadmasterError, match="Run loadmaster build again"):
        load_ship(tmp_path)
    assert build(tmp_path).kept == []
    assert evaluate(load_ship(tmp_path), box.loaded()).verdict == "pass"


@pytest.mark.parametrize(
    ("stl", "message"),
    [
        (shapes.binary_stl(shapes.box_mesh() * 1000), 'hull_scale = "mm"'),
        (shapes.binary_stl(shapes.box_mesh() * np.nan), "not a number"),
        (shapes.binary_stl(shapes.box_mesh())[:-60], "is incomplete"),
        (shapes.text_stl(shapes.box_mesh())[:-60], "is incomplete"),
    ],
    ids=range(4),
)
def test_a_bad_hull_is_named_with_its_likely_cause(run, tmp_path, stl, message):
    outcome = run("build", shapes.bare_ship(tmp_path / "ship", stl))
    assert (outcome.exit_code, "hull.stl: " in outcome.stderr, message in outcome.stderr) == (2, True, True)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"spaces": SPACES | {"FP": {"z_m": [1000, 2000]}}}, "spaces.FP: lies outside the hull"),
        ({"spaces": SPACES | {"FP": {"y_m": [5, -5]}}}, "spaces.FP.y_m: must be two figures with the lower first"),
        ({"spaces": SPACES | {"FP": {"section": [[0, 0], [5, 3], [5, 0], [0, 2]]}}}, "is not an outline"),
        ({"spaces": SPACES | {"FPP": {}}}, 'Did you mean "FP"'),
        ({"spaces": {"FP": {}}}, 'no entry for "DBP"'),
        ({"openings": [{"x_m": 50, "y_m": 9000, "z_m": 12}]}, r"openings\[1\]: lies outside the ship"),
        ({"tables": {"drafts_m": [1, 12]}}, "below the deck"),
    ],
)
def test_bad_geometry_changes_nothing(tmp_path, more, message):
    before = contents(lines_only(tmp_path, **more))
    with pytest.raises(LoadmasterError, match=f"geometry.toml: .*{message}"):
        build(tmp_path)
    assert contents(tmp_path) == before


@given(st.sampled_from([shapes.binary_stl, shapes.text_stl]), st.floats(0, 1), st.binary(max_size=4))
def test_a_damaged_stl_is_a_hull_or_is_refused_in_words(tmp_path, form, share, noise):
    data = form(shapes.box_mesh())
    start = int(share * len(data))
    (tmp_path / "hull.stl").write_bytes(data[:start] + noise + data[start + 4 :])
    try:
        hull, _ = read_hull(tmp_path, HullKeys(hull="hull.stl"), Particulars(lpp_m=100, breadth_m=20, depth_m=10))
    except LoadmasterError as error:
        assert "hull.stl" in str(error)
    else:
        assert hull.volume_m3 == approx(20000, rel=1e-4)
