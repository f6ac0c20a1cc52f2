import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from loadmaster import LoadmasterError
from loadmaster.hull.solid import attitudes
from tests import shapes

CORNERS = [(x, y, z) for x in (0, 100) for y in (-10, 10) for z in (0, 10)]
SIDES = [(1, 2, 4, 3), (5, 7, 8, 6), (1, 5, 6, 2), (3, 4, 8, 7), (1, 3, 7, 5), (2, 6, 8, 4)]
BOX = shapes.obj(shapes.box_mesh())


@settings(max_examples=25)
@given(
    st.sampled_from(["{}", "{}/1", "{}//2", "{}/1/2"]),
    st.sampled_from([0, -9]),
    st.sampled_from([" ", "\t", " \\\n  "]),
    st.sampled_from(["", " 1.0", " 0.5 0.5 0.5", " # C:\\hulls\\"]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_box_however_it_is_written(read, index, shift, space, tail, newline, encoding):
    lines = [f"v{space}{x}{space}{y} {z:e}{tail}" for x, y, z in CORNERS] + ["# coque à", "vt 0 0", "vn 0 0 1", "s off"]
    for side in SIDES:
        lines += ["g side", "usemtl f", "", "f " + space.join(index.format(at + shift) for at in side)]
    hull, notes = read("hull.OBJ", "\n".join([*lines, "v 500 0 0", "l 1 9"]).replace("\n", newline).encode(encoding))
    assert (hull.volume_m3, hull.points[:, 0].max(), notes) == (approx(20000), 100, [])


@pytest.mark.parametrize("first", range(8))
def test_a_face_that_is_not_convex_keeps_its_area(read, first):
    """A hull with a tunnel 10 m wide and 2 m high, whose ends are single faces."""
    section = np.roll([(-10, 0), (-5, 0), (-5, 2), (5, 2), (5, 0), (10, 0), (10, 10), (-10, 10)], first, axis=0)
    lines = [f"v {x} {y} {z}" for x in (0, 100) for y, z in section] + ["f 8 7 6 5 4 3 2 1", "f 9 10 11 12 13 14 15 16"]
    lines += [f"f {at + 1} {(at + 1) % 8 + 1} {(at + 1) % 8 + 9} {at + 9}" for at in range(8)]
    wet = read("hull.obj", "\n".join(lines).encode())[0].under(attitudes(0, 0), np.array([11.0]))
    assert (wet.volume_m3[0], wet.wetted_m2[0]) == approx((18000, 2 * 180 + 6400))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (BOX + b"f 1 2 37", "line 49: uses vertex 37, but there are 36"),
        (BOX + b"f 0 1 2", "line 49: uses a vertex that is not there"),
        (BOX + b"f -37 1 2", "line 49: uses a vertex that is not there"),
        (BOX + b"f 1 2", "line 49: a face must have 3"),
        (BOX + b"f 1 2 x", "not a whole number"),
        (b"v 1 2\n" + BOX, "line 1: is a vertex without three numbers"),
        (b"v nan 2 3\n" + BOX, "not a number"),
        (BOX + b"surf 0 1 0 1 1 2 3 4", "curved surface"),
        (b"", "has no faces"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_its_cause(read, data, message):
    with pytest.raises(LoadmasterError, match=f"hull.obj.*{message}"):
        read("hull.obj", data)


def test_the_limit_on_triangles(read, monkeypatch):
    monkeypatch.setattr("loadmaster.files.ship.hull_files.mesh_limits.MAX_TRIANGLES", 12)
    with pytest.raises(LoadmasterError, match="limit of 12 triangles"):
        read("hull.obj", BOX + b"f 1 2 3")


@pytest.mark.parametrize("name", ["hull.GF", "hull.igs", "hull.3dm"])
def test_another_type_of_file_is_told_which_are_read(read, name):
    with pytest.raises(LoadmasterError, match=r"not read.*STL or OBJ.*CSV, xlsx, xls or ods"):
        read(name, b"3D Geometry File Format \0\1\xff 1,2,3")
