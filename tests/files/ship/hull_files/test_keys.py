import re
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from loadmaster import LoadmasterError
from loadmaster.files.ship.geometry import GeometryFile
from loadmaster.files.ship.schemas import read_table
from loadmaster.hull.solid import attitudes
from tests import shapes


def boat(half=False, deck=True, transom=True):
    """A vee section, 100 × 20 × 10 m, that tapers to a point at the deck over her last 30 m."""
    keel, side, top = ([np.array([x, y, z], float) for x in (0, 70)] for y, z in ((0, 0), (10, 10), (0, 10)))
    stem = (100, 0, 10)
    faces = [(keel[0], side[0], side[1]), (keel[0], side[1], keel[1]), (keel[1], side[1], stem)]
    faces += [(side[0], top[0], top[1]), (side[0], top[1], side[1]), (side[1], top[1], stem)] * deck
    starboard = np.array(faces + [(keel[0], top[0], side[0])] * transom)
    return starboard if half else np.concatenate([starboard, starboard[:, ::-1] * (1, -1, 1)])


def is_the_boat(hull):
    """At 5 m she has a prism of 25 m² × 70 m and a pyramid 15 m long."""
    wet = hull.under(attitudes(0, 0), np.array([5.0]))
    lcb = (1750 * 35 + 125 * (70 + 15 / 4)) / 1875
    return (hull.volume_m3, wet.volume_m3[0], wet.centre_m[0, 0]) == approx((8000, 1875, lcb), rel=1e-4)


def hinted_lines(message):
    return "\n".join(re.findall(r'\w+ = (?:\[.*?\]|".*?"|[\w.]*\w)', message))


def hinted_keys(read, name, data, **keys):
    with pytest.raises(LoadmasterError) as refusal:
        read(name, data, **keys)
    return tomllib.loads(hinted_lines(str(refusal.value)))


def test_following_the_hint_for_a_half_hull_with_no_deck(run, tmp_path):
    half = shapes.prism([(0, 0), (5, 0), (5, 4), (0, 4)], 40)[[0, 1, 2, 3, 8, 9, 10, 11]]
    tables = {"drafts_m": [2.0, 3.0], "draft_step_m": 1.0, "trims_m": [0.0]}
    geometry = shapes.bare_ship(tmp_path, shapes.text_stl(half), (40.0, 10.0, 4.0), tables=tables) / "geometry.toml"
    lines = hinted_lines(run("build", tmp_path).stderr)
    assert lines == "mirror_hull = true\nclose_deck = true"
    geometry.write_text(f"{lines}\n{geometry.read_text(encoding='utf-8')}", encoding="utf-8")
    assert run("build", tmp_path).exit_code == 0
    assert read_table(tmp_path, "hydrostatics")["displacement_t"][0] == approx(1.025 * 40 * 10 * 2)


@settings(max_examples=40)
@given(
    st.tuples(st.booleans(), st.booleans(), st.booleans()),
    st.sampled_from([(0, 0, 0), (50, 0, 0), (100, 0, 6.25), (50, 3, 10)]),
    st.sampled_from([1, 1000, 1 / 0.3048, 1 / 31.6]),
    st.sampled_from([(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0)]),
    st.tuples(*[st.sampled_from([1, -1])] * 3),
)
def test_one_hint_mends_everything(read, parts, origin, scale, axes, signs):
    data = shapes.obj(((boat(*parts) - origin) * scale * signs)[..., axes])
    try:
        hull, notes = read("hull.obj", data)
    except LoadmasterError:
        hull, notes = read("hull.obj", **hinted_keys(read, "hull.obj", data))
        assert (is_the_boat(hull), notes) == (True, [])
    else:
        assert is_the_boat(hull) != bool(notes)


def test_the_hint_corrects_keys_that_are_wrong(read):
    wrong = {"mirror_hull": True, "hull_scale": "ft", "hull_up": "y"}
    hint = hinted_keys(read, "hull.obj", shapes.obj(boat()), **wrong)
    assert hint == {"mirror_hull": False, "hull_scale": "m", "hull_up": "z"}


def test_offsets_measured_aft_from_amidships_are_turned_and_moved(read):
    hint = hinted_keys(read, "a.csv", b"x,0,10\n50,0,10\n15,0,10\n-20,0,10\n-50,-,0")
    assert hint == {"hull_forward": "-x", "hull_origin_m": [50, 0, 0]}
    assert is_the_boat(read("a.csv", **hint)[0])


@pytest.mark.parametrize(("key", "other"), [("close_deck", "close_transom"), ("close_transom", "close_deck")])
def test_a_key_closes_only_its_own_part(read, key, other):
    assert hinted_keys(read, "hull.obj", shapes.obj(boat(deck=False, transom=False)), **{key: True}) == {other: True}


@pytest.mark.parametrize(
    "missing",
    [[0, 1], [2, 3], [2, 4, 5], [8, 10], [4, 5, 8, 9, 10, 11]],
    ids=["bottom", "side", "notch", "bow", "ends"],
)
def test_no_key_closes_any_other_hole(read, missing):
    mesh = np.delete(shapes.box_mesh(), missing, axis=0)
    with pytest.raises(LoadmasterError, match="not watertight"):
        read("hull.obj", shapes.obj(mesh), close_deck=True, close_transom=True)


def test_a_hole_in_her_bottom_is_not_taken_for_the_deck_of_a_hull_upside_down(read):
    mesh = shapes.prism([(-5, 0), (5, 0), (10, 10), (-10, 10)], 100)[2:]
    with pytest.raises(LoadmasterError, match=r"z 0.00 to 0.00\. No key mends that"):
        read("hull.obj", shapes.obj(mesh))


def test_a_deck_follows_the_sheer_though_the_sides_have_different_corners(read):
    """The sheer falls from 12 m at each end to 10 m amidships, in straight lines."""
    sides = {10: [0, 20, 50, 100], -10: [0, 35, 50, 60, 90, 100]}
    points = [(x, y, 10 + abs(x - 50) / 25) for y, places in sides.items() for x in places]
    points += [(0, 10, 0), (100, 10, 0), (0, -10, 0), (100, -10, 0)]
    faces = ["1 2 3 4 12 11", "5 6 7 8 9 10 14 13", "11 12 14 13", "1 11 13 5", "4 12 14 10"]
    lines = [f"v {x} {y} {z}" for x, y, z in points] + [f"f {face}" for face in faces]
    hull, notes = read("hull.obj", "\n".join(lines).encode(), close_deck=True)
    assert (hull.volume_m3, notes) == (approx(22000), [])


def test_a_deck_closed_above_her_depth_is_pointed_out(read):
    _, notes = read("hull.obj", shapes.obj(boat(deck=False) * (1, 1, 1.1)), close_deck=True)
    assert "closed at z 11.00 amidships" in notes[0]


def test_a_hull_that_fits_stern_first_is_pointed_out_until_confirmed(read):
    data = shapes.obj(boat() * (-1, 1, 1) + (100, 0, 0))
    assert 'write hull_forward = "-x"' in read("hull.obj", data)[1][0]
    assert read("hull.obj", hull_forward="x")[1] == []
    assert hinted_keys(read, "hull.obj", data, hull_forward="-x") == {"hull_origin_m": [100, 0, 0]}


def test_a_hull_with_a_deckhouse_is_not_turned_over(read):
    house = shapes.box_mesh() * (0.1, 0.5, 2) + (5, 0, 11)
    hull = boat() * (1, 1, -1) + (0, 0, 10)  # larger at the bottom, as with pontoons
    assert hinted_keys(read, "hull.obj", shapes.obj(np.concatenate([hull, house]) * 1000)) == {"hull_scale": "mm"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"hull_scale": "1:30"}, "hull_scale: must be a number without quotes"),
        ({"hull_scale": -1}, "hull_scale: -1 is below"),
        ({"hull_forward": "-z"}, "hull_up: z cannot point both forward and up"),
        ({"hull_origin_m": [50]}, "hull_origin_m: must be three figures"),
    ],
)
def test_a_bad_key_is_named(read, keys, message):
    with pytest.raises(LoadmasterError, match=message):
        read("hull.obj", **keys)


def test_keys_that_are_left_out_are_in_no_checksum():
    assert GeometryFile(hull="a.stl").model_dump(exclude_defaults=True) == {"hull": "a.stl"}
