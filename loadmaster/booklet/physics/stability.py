"""What must be true of the cross curves, the angles of immersion, the windage and the limit curve."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.physics.comparison import (
    Comparison,
    around,
    layers,
    level_page,
    rounding_step,
    runs_of,
    trims_of,
    within,
)
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows
from loadmaster.model.tables import Array

SMALL_ANGLE_DEG = 15
NEAR_TRIM = 0.01
"""A hydrostatic page stands for trims within this share of Lpp of its own."""

KN_AGAINST_KM = "KN against KM"


def upright(rows: Rows, ship: ShipFile, hydrostatics: Rows | None, column: str) -> Array:
    """A column of the hydrostatic table at each row's draft or displacement and trim; NaN where there is none."""
    values, key, trims_m = np.full(len(rows), np.nan), rows.which("displacement_t", "draft_m"), trims_of(rows)
    if hydrostatics is None:
        return values
    known = ({"kb_m": 0.53 * hydrostatics["draft_m"]} | hydrostatics.numbers).get(column)
    for own in rows.groups(trims_m) if known is not None else ():
        page = level_page(hydrostatics, trims_m[own[0]])
        if known is not None and (
            abs(trims_of(hydrostatics)[page[0]] - trims_m[own[0]]) <= NEAR_TRIM * ship.particulars.lpp_m
        ):
            values[own] = np.interp(rows[key][own], hydrostatics[key][page], known[page], np.nan, np.nan)
    return values


def kn_columns(rows: Rows) -> dict[float, str]:
    """The name of each column of the cross curves, by rising angle, without the one for upright."""
    return dict(sorted((float(name[3:]), name) for name in rows.numbers if name[:3] == "kn_" and float(name[3:]) > 0))


def wall_sided_m(rows: Rows, ship: ShipFile, hydrostatics: Rows | None, angle_deg: float) -> tuple[Array, Array]:
    """What KN / sin φ must be on each row, and how far flare may change that. NaN where it is not known.

    While the bilge is under water and the deck is dry, KN = (KM + ½ BM tan² φ) sin φ, or very nearly.
    """
    km_m, kb_m, draft_m = (upright(rows, ship, hydrostatics, name) for name in ("km_m", "kb_m", "draft_m"))
    hull, tan = ship.particulars, np.tan(np.radians(angle_deg))
    wedge_m = 1.5 * hull.breadth_m / 2 * tan
    holds = (draft_m > wedge_m) & (hull.depth_m - draft_m > wedge_m) & (angle_deg <= SMALL_ANGLE_DEG)
    rise_m = (km_m - kb_m) * tan**2 / 2
    flare_m = 0.07 * (km_m - kb_m) * (wedge_m / draft_m) ** 2
    return np.where(holds, km_m + rise_m - ship.conventions.cross_curves_kg_m, np.nan), flare_m


def cross_curves(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    columns, hull, every = kn_columns(rows), ship.particulars, np.arange(len(rows))
    if not columns:
        return
    yield from _key_in_range(rows, ship, hydrostatics)
    yield from within(
        "The angles against those that the criteria need",
        rows,
        ("angle_deg",),
        every,
        np.full(len(rows), max(columns)),
        (np.pi + 0.01, np.inf),
        lambda _: f"the angles end at {max(columns):g}°, so they may be in radians",
    )
    assumed_m = ship.conventions.cross_curves_kg_m
    levers_m = np.array([rows[name] + assumed_m * np.sin(np.radians(angle)) for angle, name in columns.items()])
    greatest_m = levers_m.max(axis=0)
    least_m = 0.25 * min(hull.depth_m, hull.breadth_m / 2) * np.sin(np.radians(min(max(columns), 90)))
    yield from within(
        "KN against her size",
        rows,
        ("kn_m",),
        every,
        greatest_m,
        (least_m, np.hypot(0.6 * hull.breadth_m, 2 * hull.depth_m)),
        lambda at: f"the greatest KN is {greatest_m[at]:.4g} m, which her breadth and depth do not allow",
        absolute=True,
    )
    angle_deg, name = next(iter(columns.items()))
    sin, (expected_m, flare_m) = np.sin(np.radians(angle_deg)), wall_sided_m(rows, ship, hydrostatics, angle_deg)
    errors_m = rows[name] / sin - expected_m
    tolerance_m = (
        (0.008 + 0.001 * angle_deg) * (expected_m + assumed_m)
        + flare_m
        + min(rounding_step(rows[name]), 0.01) / 2 / sin
    )
    for found in within(
        KN_AGAINST_KM,
        rows,
        ("kn_m", rows.which("displacement_t", "draft_m")),
        every,
        errors_m,
        around(0.0, tolerance_m),
        lambda at: f"KN at {angle_deg:g}° gives a KM that differs by {errors_m[at]:+.2f} m from the hydrostatic table",
    ):
        usual_m = float(np.nanmedian(errors_m))
        if found.problem and np.nanmedian(np.abs(errors_m - usual_m)) < abs(usual_m) / 5 and usual_m < assumed_m + 0.5:
            more = f" The cross curves seem to assume a KG of {assumed_m - usual_m:.2f} m, not {assumed_m:g} m."
            yield found._replace(problem=found.problem + more, implied=assumed_m - usual_m)
        else:
            yield found


def angles(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    """A deeper ship puts an opening or her deck edge under water sooner."""
    yield from _key_in_range(rows, ship, hydrostatics)
    pages, angle_deg = runs_of(rows, trims_of(rows), "draft_m"), rows["angle_deg"]
    first = np.array([page[0] for page in pages])
    freeboard = (ship.particulars.depth_m - rows["draft_m"][first]) / ship.particulars.breadth_m
    yield from within(
        "The angles against her freeboard",
        rows,
        ("angle_deg",),
        first,
        angle_deg[first],
        (np.degrees(np.arctan(freeboard)) / 4, 180.0),
        lambda at: f"angle_deg is {angle_deg[first[at]]:g}, which her freeboard does not allow",
    )
    low, high = (np.concatenate([page[layers(len(page))[end]] for page in pages]) for end in (0, 1))
    yield from within(
        "The angles against the drafts",
        rows,
        ("angle_deg", "draft_m"),
        low,
        angle_deg[high] - angle_deg[low],
        (-np.inf, 0.0 if len(low) > 2 else np.nan),
        lambda _: "angle_deg grows as she floats deeper",
    )


def windage(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    """As she sinks, she loses a strip as long as she is, which lies at the waterline."""
    yield from _key_in_range(rows, ship, hydrostatics)
    hull, (page,) = ship.particulars, runs_of(rows, trims_of(rows), "draft_m")
    draft_m, area_m2, centre_m = (rows[name][page] for name in ("draft_m", "area_m2", "centre_z_m"))
    side_m2 = hull.lpp_m * (hull.depth_m - draft_m)
    yield from within(
        "The windage area against her size",
        rows,
        ("area_m2",),
        page,
        area_m2,
        (0.6 * side_m2, hull.lpp_m * (hull.depth_m + 2 * hull.breadth_m + 10)),
        lambda at: f"area_m2 is {area_m2[at]:g}, but the side of her hull alone has about {side_m2[at]:.0f} m²",
        absolute=True,
    )
    lowest_m = draft_m + area_m2 / (2 * 1.3 * hull.lpp_m)
    yield from within(
        "The windage centre against the waterline and the area",
        rows,
        ("centre_z_m",),
        page,
        centre_m,
        (lowest_m, hull.depth_m + 2 * hull.breadth_m + 10),
        lambda at: f"centre_z_m is {centre_m[at]:.4g}, but that area needs {lowest_m[at]:.2f} m or more",
        runs=True,
    )
    low, high = layers(len(page))
    lost_m2 = np.where(area_m2[low] > area_m2[high], area_m2[low] - area_m2[high], np.nan)
    height_m = ((area_m2 * centre_m)[low] - (area_m2 * centre_m)[high]) / lost_m2
    waterline_m = (draft_m[low] + draft_m[high]) / 2
    error_m = (min(rounding_step(centre_m), 0.02) * area_m2[low] + rounding_step(area_m2) * centre_m[low]) / lost_m2
    yield from within(
        "The windage centre against the area that she loses with draft",
        rows,
        ("centre_z_m",),
        page[low],
        height_m,
        around(waterline_m, 0.04 * hull.depth_m + error_m),
        lambda at: f"centre_z_m puts the area lost at a draft of {waterline_m[at]:.2f} m at {height_m[at]:.2f} m",
        runs=True,
    )


def limit_curve(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    """The highest KG that is allowed lies below M, and not down at her keel."""
    yield from _key_in_range(rows, ship, hydrostatics)
    column, depth_m = rows.which("max_kg_m", "min_gm_m"), ship.particulars.depth_m
    limit_m, km_m = rows[column], upright(rows, ship, hydrostatics, "km_m")
    # A built curve has 0 where no KG passes.
    kg_m = km_m - limit_m if column == "min_gm_m" else np.where(limit_m > 0, limit_m, np.nan)

    def words(at: int) -> str:
        against = "" if np.isnan(km_m[at]) else f" and a KM of {km_m[at]:.2f} m"
        return (
            f"{column} {limit_m[at]:g} allows a KG of {kg_m[at]:.2f} m."
            f" That is not likely with a depth of {depth_m:g} m{against}"
        )

    bounds = 0.3 * depth_m, np.where(np.isnan(km_m), depth_m + 2 * ship.particulars.breadth_m, km_m + 0.1)
    title = f"The limit against {'her depth' if np.isnan(km_m).all() else 'KM'}"
    yield from within(title, rows, (column,), np.arange(len(rows)), kg_m, bounds, words, absolute=True)


def _key_in_range(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    """A table's drafts or displacements reach at least some way up her side, and not far above it."""
    key, hull = rows.which("displacement_t", "draft_m"), ship.particulars
    full = hull.depth_m * (hull.lpp_m * hull.breadth_m if key == "displacement_t" else 1.0)
    least = 0.02 * full if hydrostatics is None else max(float(hydrostatics[key].min()) / 2, 0.02 * full)
    middle = np.argsort(rows[key])[[2 * len(rows) // 3]]
    yield from within(
        f"The {key.partition('_')[0]}s against her size",
        rows,
        (key,),
        middle,
        rows[key][middle],
        (least, 1.5 * full),
        lambda _: f"{key} is outside all that she can float at",
    )
