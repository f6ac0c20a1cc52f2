"""What must be true of the tables for shear and bending."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.physics.comparison import Comparison, around, level_page, runs_of, trims_of, within
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.ship.stability_tables import with_drafts_amidships
from loadmaster.formats.csv_file import Rows
from loadmaster.model.fields import GRAVITY_M_S2

VOLUME_MISMATCH = 0.025
"""The difference in displacement allowed, as a fraction. Bonjean curves leave out the shell and appendages."""
CENTRE_MISMATCH = 0.005
"""The difference in a centre allowed, as a fraction of Lpp."""
LEAST_MIDSHIP_COEFFICIENT = 0.55
"""Half of any section is less than this. It is used only where no displacement can show what is right."""


def bonjean(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    """The sections fit in her breadth, and add up to the hydrostatic table's displacement and LCB."""
    stations, hull = runs_of(rows, rows["x_m"], "draft_m"), ship.particulars
    largest = max(stations, key=lambda station: float(np.median(rows["area_m2"][station])))[1:]
    share = rows["area_m2"][largest] / (hull.breadth_m * rows["draft_m"][largest]).clip(1e-9)
    yield from within(
        "The largest section against her breadth",
        rows,
        ("area_m2", "draft_m"),
        largest,
        share,
        (0.1, 1.2),
        lambda at: f"area_m2 is {share[at]:.3g} times her breadth × draft",
    )
    if hydrostatics is None and len(largest):
        fullest = share.argmax()
        yield from within(
            "The largest section against a whole midship section",
            rows,
            ("area_m2",),
            largest[[fullest]],
            share[[fullest]],
            (LEAST_MIDSHIP_COEFFICIENT, np.inf),
            lambda _: f"area_m2 is at most {share[fullest]:.2f} times her breadth × draft, as if for one side of her",
        )
    if hydrostatics is None or len(stations) < 3:
        return
    hydrostatics = with_drafts_amidships(hydrostatics, ship)
    page = level_page(hydrostatics)
    x_m = rows["x_m"][[station[0] for station in stations]]
    trim_m = ship.axes.trim(float(trims_of(hydrostatics)[page[0]]))
    drafts_m = hydrostatics["draft_m"][page, None] + trim_m * (0.5 - ship.axes.x_in(x_m) / hull.lpp_m)
    areas_m2 = np.column_stack(
        [
            np.interp(drafts_m[:, at], rows["draft_m"][station], rows["area_m2"][station], right=np.nan)
            for at, station in enumerate(stations)
        ]
    )
    volumes_m3, moments_m4 = np.asarray(np.trapezoid([areas_m2, areas_m2 * x_m], x_m))
    known = (volumes_m3 > 0) & (hydrostatics["displacement_t"][page] > 0)
    known &= np.cumsum(known) > known.sum() / 3  # at light drafts a few stations are too coarse
    page, volumes_m3, centres_m = page[known], volumes_m3[known], moments_m4[known] / volumes_m3[known]
    at = largest[np.searchsorted(rows["draft_m"][largest], hydrostatics["draft_m"][page]).clip(max=len(largest) - 1)]
    ratio = volumes_m3 * ship.conventions.table_density_t_m3 / hydrostatics["displacement_t"][page]
    yield from within(
        "The sections against the displacement",
        rows,
        ("area_m2", "x_m"),
        at,
        ratio,
        around(1.0, VOLUME_MISMATCH + 2 / len(stations) ** 2),
        lambda k: f"the areas give {100 * ratio[k]:.1f} % of the hydrostatic table's displacement",
    )
    if "lcb_m" in hydrostatics:
        offset_m = centres_m - hydrostatics["lcb_m"][page]
        yield from within(
            "The sections against LCB",
            rows,
            ("x_m",),
            at,
            offset_m,
            around(0.0, (CENTRE_MISMATCH + 0.5 / len(stations) ** 2) * hull.lpp_m),
            lambda k: f"the areas give an LCB that differs by {abs(offset_m[k]):.2f} m from the hydrostatic table",
        )


def lightship(rows: Rows, ship: ShipFile, _: Rows | None) -> Iterator[Comparison]:
    """The blocks are about the lightship in ship.toml. The audit finds a smaller difference, as from one slip."""
    mass_t, light, first = rows["mass_t"], ship.lightship, np.zeros(1, np.intp)
    total_t = mass_t.sum(keepdims=True)
    yield from within(
        "The blocks against the lightship's mass",
        rows,
        ("mass_t",),
        first,
        total_t,
        (light.mass_t / 1.8, 1.8 * light.mass_t),
        lambda _: f"mass_t adds up to {total_t[0]:.1f} t, but ship.toml gives a lightship of {light.mass_t:g} t",
        proves=bool(abs(total_t[0] / light.mass_t - 1) < 0.01),
    )
    lcg_m = (
        mass_t
        @ (rows["aft_m"] + rows["fore_m"])
        / 2
        / np.where(abs(total_t / light.mass_t - 1) < 0.02, total_t, np.nan)
    )
    yield from within(
        "The blocks against the lightship's LCG",
        rows,
        ("aft_m", "fore_m"),
        first,
        lcg_m,
        around(
            light.lcg_m, 0.02 * ship.particulars.lpp_m + np.abs(rows["fore_m"] - rows["aft_m"]) @ mass_t / total_t / 6
        ),
        lambda _: f"the blocks have an LCG of about {lcg_m[0]:.1f} m, but ship.toml gives {light.lcg_m:g} m",
    )


def strength_limits(rows: Rows, ship: ShipFile, _: Rows | None) -> Iterator[Comparison]:
    """The rule wave moment is about 1.3 L² B kN·m (IACS UR S11.2.2.1), and still-water limits are usually less."""
    hull, hog, every = ship.particulars, rows.which("hog_knm", "hog_tm"), np.arange(len(rows))
    share = np.abs(rows[hog]) * (GRAVITY_M_S2 if hog == "hog_tm" else 1) / (hull.lpp_m**2 * hull.breadth_m)
    yield from within(
        "The bending limits against her size",
        rows,
        ("hog", "sag"),
        every,
        share,
        (0.005, 2.5),
        lambda at: (
            f"{hog} {rows[hog][at]:g} is far too {'large' if share[at] > 1 else 'small'} for a hull of this size"
        ),
    )
    yield from _along_her_length("read-out points", rows, ship)


def frames(rows: Rows, ship: ShipFile, _: Rows | None) -> Iterator[Comparison]:
    return _along_her_length("frames", rows, ship)


def _along_her_length(what: str, rows: Rows, ship: ShipFile) -> Iterator[Comparison]:
    x_m = ship.axes.x_in(rows["x_m"])
    yield from within(
        f"The {what} against her length",
        rows,
        ("x_m",),
        np.arange(len(rows)),
        np.full(len(rows), np.abs(x_m / ship.particulars.lpp_m - 0.5).max()),
        (0.0, 0.65),
        lambda _: "x_m reaches outside the ship",
    )
