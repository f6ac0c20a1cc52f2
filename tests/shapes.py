"""Hulls with closed forms, as offsets and as triangles."""

import math
import struct

import numpy as np
import tomli_w


def prism(outline, length):
    """A convex section in y and z, anticlockwise, drawn along x and facing outwards."""
    aft, fore = ([(x, y, z) for y, z in outline] for x in (0, length))
    ring = [(at, (at + 1) % len(outline)) for at in range(len(outline))]
    sides = [face for i, j in ring for face in ((aft[i], aft[j], fore[j]), (aft[i], fore[j], fore[i]))]
    ends = [face for i, j in ring[1:-1] for face in ((fore[0], fore[i], fore[j]), (aft[0], aft[j], aft[i]))]
    return np.array(sides + ends, dtype=float)


def box_mesh():
    return prism([(-10, 0), (10, 0), (10, 10), (-10, 10)], 100)


def cylinder_mesh(radius=5.0, length=100.0, sides=360):
    turns = [2 * math.pi * step / sides for step in range(sides)]
    return prism([(radius * math.sin(turn), radius - radius * math.cos(turn)) for turn in turns], length)


def binary_stl(triangles):
    facets = b"".join(struct.pack("<12fH", 0, 0, 0, *triangle.ravel(), 0) for triangle in triangles)
    return b"solid but binary".ljust(80) + struct.pack("<I", len(triangles)) + facets


def text_stl(triangles):
    loops = ("".join(f"  vertex {x:E} {y:E} {z:E}\r\n" for x, y, z in triangle) for triangle in triangles)
    facets = "".join(f"facet normal 0 0 0\r\n outer loop\r\n{loop} endloop\r\nendfacet\r\n" for loop in loops)
    return f"solid coque à\r\n{facets}endsolid\r\n".encode("cp1252")


def offsets_csv(rows, header="x_m,z_m,half_breadth_m"):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode()


def bare_ship(folder, hull, size=(100.0, 20.0, 10.0), name="hull.stl", **geometry):
    """A folder with a hull and nothing else."""
    folder.mkdir(parents=True, exist_ok=True)
    length, breadth, depth = size
    ship = {
        "format": 1,
        "name": "Shape",
        "conventions": {"x_origin": "ap", "x_positive": "forward", "y_positive": "starboard", "trim_positive": "stern"},
        "particulars": {"lpp_m": length, "breadth_m": breadth, "depth_m": depth},
        "lightship": {"mass_t": 0.1 * length * breadth * depth, "lcg_m": length / 2, "tcg_m": 0.0, "vcg_m": depth / 2},
    }
    (folder / "ship.toml").write_text(tomli_w.dumps(ship), encoding="utf-8")
    (folder / "geometry.toml").write_text(tomli_w.dumps({"format": 1, "hull": name, **geometry}), encoding="utf-8")
    (folder / name).write_bytes(hull)
    return folder


def obj(triangles):
    corners = "".join(f"v {x!r} {y!r} {z!r}\n" for x, y, z in triangles.reshape(-1, 3).tolist())
    return (corners + "".join(f"f {at + 1} {at + 2} {at + 3}\n" for at in range(0, 3 * len(triangles), 3))).encode()
