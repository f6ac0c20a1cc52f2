"""A box-shaped ship whose tables come from closed forms, sharing no code with the program.

She is 100 × 20 × 10 m. At 10,250 t in sea water she floats at 5 m with KM 9.167 m.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import tomli_w

from loadmaster import Condition, Weight

L, B, D = 100.0, 20.0, 10.0
LIGHT_T, LIGHT_KG = 2050.0, 5.0
OPENING = 9.0, 12.5
DRAFTS = [1 + step / 4 for step in range(27)]
ANGLES = [5, 10, 12, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80]
SPLINE_M = 0.008
"""What a spline through these angles can miss GZ by, at the corner where the deck edge goes under."""
TANKS = {
    # id: contents, density, aft, fore, port, starboard, bottom, top
    "DBP": ("ballast", 1.025, 40, 60, -10, 0, 0, 2),
    "DBS": ("ballast", 1.025, 40, 60, 0, 10, 0, 2),
    "FP": ("ballast", 1.025, 90, 100, -5, 5, 0, 2),
    "FO": ("fuel", 0.9, 0, 10, -5, 5, 0, 2),
    "CO": ("cargo", 0.8, 20, 30, -5, 5, 0, 2),
}
HOLDS = {f"H{number}": (100 - 20 * number, 120 - 20 * number) for number in range(1, 6)}


def km(draft):
    return draft / 2 + B**2 / (12 * draft)


def section(heel, level):
    """Area and centroid of the midship section under a waterline, by the shoelace formula."""
    corners = [(-B / 2, 0), (B / 2, 0), (B / 2, D), (-B / 2, D), (-B / 2, 0)]
    wet = []
    for (y0, z0), (y1, z1) in pairwise(corners):
        h0, h1 = height(heel, y0, z0) - level, height(heel, y1, z1) - level
        if h0 <= 0:
            wet.append((y0, z0))
        if h0 * h1 < 0:
            wet.append((y0 + (y1 - y0) * h0 / (h0 - h1), z0 + (z1 - z0) * h0 / (h0 - h1)))
    edges = [(y0 * z1 - y1 * z0, y0 + y1, z0 + z1) for (y0, z0), (y1, z1) in pairwise(wet + wet[:1])]
    area = sum(cross for cross, _, _ in edges) / 2
    if area <= 0:
        return 0, 0, 0
    return area, sum(c * y for c, y, _ in edges) / (6 * area), sum(c * z for c, _, z in edges) / (6 * area)


def height(heel, y, z):
    return z * math.cos(math.radians(heel)) - y * math.sin(math.radians(heel))


def root(function, low, high):
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return (low + high) / 2


def water_level(heel, draft):
    return root(lambda level: section(heel, level)[0] - B * draft, -B, B)


@cache
def kn(heel, draft):
    _, y, z = section(heel, water_level(heel, draft))
    return y * math.cos(math.radians(heel)) + z * math.sin(math.radians(heel))


def gz(heel, draft, kg):
    return kn(heel, draft) - kg * math.sin(math.radians(heel))


def area(start, end, draft, kg):
    """Under the exact GZ curve, by Simpson's rule."""
    ordinates = [gz(start + (end - start) * step / 60, draft, kg) for step in range(61)]
    total = ordinates[0] + ordinates[-1] + 4 * sum(ordinates[1:-1:2]) + 2 * sum(ordinates[2:-1:2])
    return total * math.radians(end - start) / 180


@cache
def immersion(y, z, draft):
    return root(lambda heel: water_level(heel, draft) - height(heel, y, z), 0, 89)


@dataclass(frozen=True)
class Booklet:
    """The conventions in which her files are written."""

    x_origin: str = "ap"
    x_positive: str = "forward"
    y_positive: str = "starboard"
    trim_positive: str = "stern"
    cross_curves_kg_m: float = 0.0
    table_density_t_m3: float = 1.025

    def x(self, from_ap):
        offset = from_ap - {"ap": 0, "midship": L / 2, "fp": L}[self.x_origin]
        return float(offset if self.x_positive == "forward" else -offset)

    def y(self, to_starboard):
        return float(to_starboard if self.y_positive == "starboard" else -to_starboard)

    def trim(self, by_stern):
        return by_stern if self.trim_positive == "stern" else -by_stern


PLAIN = Booklet()


def tables(book=PLAIN, trims=(0,), opening=OPENING, in_tonnes=True):
    """Each table as a header and rows."""
    rho, x, y = book.table_density_t_m3, book.x, book.y
    assumed = book.cross_curves_kg_m
    force, moment, scale = ("t", "tm", 1) if in_tonnes else ("kn", "knm", 9.81)
    return {
        "hydrostatics": (
            "trim_m,draft_m,displacement_t,lcb_m,lcf_m,kb_m,km_m,mct_tm_cm,tpc_t_cm",
            [
                (
                    *(book.trim(t), d, rho * L * B * d, x(L / 2 - t * L / (12 * d)), x(L / 2), d / 2 + t**2 / (24 * d)),
                    *(km(d) + t**2 / (24 * d), rho * B * L**2 / 1200, rho * L * B / 100),
                )
                for t in trims
                for d in (1 + step / 20 for step in range(131))
            ],
        ),
        "cross_curves": (
            "displacement_t," + ",".join(f"kn_{angle}" for angle in ANGLES),
            [(rho * L * B * d, *(gz(angle, d, assumed) for angle in ANGLES)) for d in DRAFTS],
        ),
        "flooding_angle": ("draft_m,angle_deg,opening", [(d, immersion(*opening, d), "Vent") for d in DRAFTS]),
        "deck_edge_angle": ("draft_m,angle_deg", [(d, immersion(B / 2, D, d)) for d in DRAFTS]),
        "windage": ("draft_m,area_m2,centre_z_m", [(d, L * (D - d), (D + d) / 2) for d in DRAFTS]),
        "tank_tables": (
            "tank,sounding_m,ullage_m,volume_m3,lcg_m,tcg_m,vcg_m,inertia_m4",
            [
                (
                    name,
                    s,
                    z1 - z0 - s,
                    (f - a) * (y1 - y0) * s,
                    x((a + f) / 2),
                    y((y0 + y1) / 2),
                    z0 + s / 2,
                    (f - a) * (y1 - y0) ** 3 / 12,
                )
                for name, (_, _, a, f, y0, y1, z0, z1) in TANKS.items()
                for s in (0, 0.5, 1, 1.5, 2)
            ],
        ),
        "hold_tables": (
            "hold,depth_m,volume_m3,lcg_m,tcg_m,vcg_m,grain_moment_m4",
            [
                (name, depth, 400 * depth, x((aft + fore) / 2), 0, 2 + depth / 2, moment_m4)
                for name, (aft, fore) in HOLDS.items()
                for depth, moment_m4 in ((0, 0), (4, 6000), (8, 600))
            ],
        ),
        "bonjean": ("x_m,draft_m,area_m2", [(x(at), d, B * d) for at in range(0, 101, 10) for d in (0, 5, 10)]),
        "lightship": ("aft_m,fore_m,mass_t", [(x(0), x(L), LIGHT_T)]),
        "strength_limits": (
            f"frame,x_m,service,shear_min_{force},shear_max_{force},sag_{moment},hog_{moment}",
            [
                (at, x(at), service, *(scale * limit for limit in limits))
                for service, limits in (("sea", (-1500, 1600, 24000, 28000)), ("harbour", (-2000, 2000, 40000, 44000)))
                for at in (10, 20, 40, 60, 80, 90)
            ],
        ),
        "frames": ("frame,x_m", [(0, x(0)), (100, x(L))]),
    }


def ship_file(book=PLAIN):
    x = book.x
    return {
        "format": 1,
        "name": "Box",
        "conventions": vars(book),
        "particulars": {"lpp_m": L, "breadth_m": B, "depth_m": D, "bilge": "sharp", "keel_thickness_m": 0.02},
        "lightship": {"mass_t": LIGHT_T, "lcg_m": x(L / 2), "tcg_m": 0.0, "vcg_m": LIGHT_KG},
        "load_line": {"summer_m": 6.0},
        "draft_marks": {"aft_x_m": x(5), "mid_x_m": x(50), "fore_x_m": x(90)},
        "tanks": [
            {
                "id": name,
                "name": f"Tank {name}",
                "contents": kind,
                "density_t_m3": rho,
                "aft_m": x(aft),
                "fore_m": x(fore),
            }
            for name, (kind, rho, aft, fore, *_) in TANKS.items()
        ],
        "holds": [
            {"id": name, "name": f"Hold {name}", "aft_m": x(a), "fore_m": x(f)} for name, (a, f) in HOLDS.items()
        ],
    }


def write(folder, book=PLAIN, *, keys=None, changed=None, **options):
    """`keys` are merged into ship.toml and `changed` replaces tables. In both, None takes the entry out."""
    folder.mkdir(parents=True, exist_ok=True)
    data = ship_file(book)
    for key, value in (keys or {}).items():
        merged = data.get(key, {}) | value if isinstance(value, dict) else value
        data[key] = {k: v for k, v in merged.items() if v is not None} if isinstance(merged, dict) else merged
    (folder / "ship.toml").write_text(tomli_w.dumps({k: v for k, v in data.items() if v is not None}), encoding="utf-8")
    for name, table in (tables(book, **options) | (changed or {})).items():
        if table is not None:
            lines = [table[0], *(",".join(c if isinstance(c, str) else f"{c:.12g}" for c in row) for row in table[1])]
            (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder


def weight(mass, lcg=50.0, tcg=0.0, vcg=5.0, aft=None, fore=None, **more):
    return Weight(name="Load", mass_t=mass, lcg_m=lcg, tcg_m=tcg, vcg_m=vcg, aft_m=aft, fore_m=fore, **more)


def loaded(displacement=10250.0, kg=6.0, tcg=0.0, lcg=50.0, extra=(), **more):
    """An even load that brings the lightship to this displacement and centre; `extra` goes on top."""
    mass = displacement - LIGHT_T
    centre = (displacement * lcg - LIGHT_T * L / 2) / mass, displacement * tcg / mass
    load = weight(mass, *centre, (displacement * kg - LIGHT_T * LIGHT_KG) / mass, 0.0, L)
    return Condition(name="Loaded", weights=(load, *extra), **more)


def shifting_moment(name, share, heel):
    """A box tank's shifting moment in m⁴. The liquid and the void over it have the same."""
    _, _, aft, fore, port, starboard, bottom, top = TANKS[name]
    b, h, f = starboard - port, top - bottom, min(share, 1 - share)
    sin, cos = math.sin(math.radians(heel)), math.cos(math.radians(heel))
    if f == 0 or sin <= 2 * f * h / b * cos:  # the surface meets both sides
        return (f > 0) * (fore - aft) * b**3 / 12 * sin * (1 + (sin / cos) ** 2 / 2)
    if sin <= h / (2 * f * b) * cos:  # it meets the bottom
        leg = math.sqrt(2 * f * b * h * cos / sin)
        y, z = b / 2 - leg / 3, leg * sin / cos / 3
    else:  # it meets the bottom and the top
        y, z = b / 2 - f * b / 2 - (h * cos / sin) ** 2 / (24 * f * b), h / 2 - h**2 * cos / sin / (12 * f * b)
    return (fore - aft) * b * h * f * (y * cos + (z - f * h / 2) * sin)


def shifting_moments(names=tuple(TANKS), percents=(0, 2, 10, 30, 50, 70, 90, 98, 100), angles=(5, 10, 20, 30, 40, 60)):
    capacities = {name: (tank[3] - tank[2]) * (tank[5] - tank[4]) * (tank[7] - tank[6]) for name, tank in TANKS.items()}
    rows = [
        (name, capacities[name] * percent / 100, *(shifting_moment(name, percent / 100, angle) for angle in angles))
        for name in names
        for percent in percents
    ]
    return "tank,volume_m3," + ",".join(f"moment_at_{angle}" for angle in angles), rows


def buoyancy_aft(x, draft, trim=0.0):
    """The buoyancy aft of a point in sea water, and its moment about that point."""
    at_ap = draft + trim / 2
    return 1.025 * B * (at_ap * x - trim * x**2 / (2 * L)), 1.025 * B * (at_ap * x**2 / 2 - trim * x**3 / (6 * L))


def buoyancy(book=PLAIN, points=(10, 20, 40, 60, 80, 90), drafts=(2, 3, 4, 5, 6, 7), trims=(-1, 0, 2)):
    rows = [(book.x(x), book.trim(t), d, *buoyancy_aft(x, d, t)) for x in points for t in trims for d in drafts]
    return "x_m,trim_m,draft_m,aft_t,moment_aft_tm", rows
