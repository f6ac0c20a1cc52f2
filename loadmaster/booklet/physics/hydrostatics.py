"""The laws that link the columns of a hydrostatic table, and its trims.

Between two drafts lies a layer of water. Its mass is TPC × thickness. Its centre is at the LCF and at its own draft.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from loadmaster.booklet.physics.comparison import (
    Comparison,
    around,
    integral,
    layers,
    rounding_step,
    runs_of,
    trims_of,
    within,
)
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.tables import Array

AFLOAT = 0.15
"""Rows below this share of the greatest displacement are not compared. Only her keel may be wet there."""
TPC_MISMATCH = 0.015
LCF_MISMATCH = 0.005
"""A share of Lpp."""
MCT_MISMATCH = 0.2
"""The greatest difference between the trim that MCT gives and a table's own, as a fraction of it."""
DRAFT_PLACE_MISMATCH = 0.005
"""How far from amidships the drafts may seem to be measured, as a share of Lpp."""

DRAFT_PLACE = "Where the drafts are measured"
LCF_AGAINST_LCB = "LCF against the movement of LCB"


def compare(rows: Rows, ship: ShipFile) -> Iterator[Comparison]:
    displacement_t = rows["displacement_t"]
    afloat = displacement_t >= AFLOAT * np.percentile(displacement_t, 90)
    pages = [page[afloat[page]] for page in runs_of(rows, trims_of(rows), "draft_m")]
    if pages := [page for page in pages if len(page) > 1]:
        table = _Layers(rows, ship, pages)
        for law in _size, _tpc, _kb, _centres, _lcf, _km, _mct:
            yield from law(table)
        yield from _across_trims(rows, ship, pages)


class _Layers:
    """The layers of all the pages. Each lies between a row in `low` and one in `high`."""

    def __init__(self, rows: Rows, ship: ShipFile, pages: list[Index]) -> None:
        self.rows, self.ship, self._pages = rows, ship, pages
        self.low, self.high = (np.concatenate([page[layers(len(page))[end]] for page in pages]) for end in (0, 1))
        self.thickness_m = self.rise(rows["draft_m"])
        self.mass_t = np.where((mass_t := self.rise(rows["displacement_t"])) > 0, mass_t, np.nan)
        self.area_m2 = self.mass_t / self.thickness_m / ship.conventions.table_density_t_m3
        # Some programs print four significant figures, whatever the size of the number.
        step_t = np.maximum(rounding_step(rows["displacement_t"]), 0.0002 * rows["displacement_t"][self.high])
        self.rounding = step_t / self.mass_t + min(rounding_step(rows["draft_m"]), 0.001) / self.thickness_m

    @property
    def is_long(self) -> bool:
        """Whether it has so many rows, over so wide a range, that a wrong column could not pass by chance."""
        drafts_m = self.rows["draft_m"]
        return len(self.low) >= 4 and bool(drafts_m[self.high].max() >= 1.5 * drafts_m[self.low].min())

    def rise(self, values: Array) -> Array:
        rise: Array = values[self.high] - values[self.low]
        return rise

    def mean(self, values: Array, over: str = "displacement_t") -> Array:
        running = np.zeros(len(values))
        for page in self._pages:
            running[page] = integral(values[page], self.rows[over][page])
        return self.rise(running) / self.rise(self.rows[over])

    def coarseness(self, values: Array) -> Array:
        """How far a mean may be out because a curve bends, or has a corner, between two rows."""
        steps = np.zeros(len(values))
        for page in self._pages:
            steps[page] = np.append(0.0, np.cumsum(np.abs(np.diff(values[page]))))
        return self.rise(steps) / self.rise(self._places()) / 2

    def centre(self, values: Array, column: str) -> tuple[Array, Array]:
        """The centre of each layer, from the centres of the whole displacement; and its error from rounding."""
        displacement_t = self.rows["displacement_t"]
        centre_m = self.rise(values * displacement_t) / self.mass_t
        error_m = min(rounding_step(self.rows[column]), 0.1) * displacement_t[self.high] / self.mass_t
        return centre_m, error_m + self.rounding * np.abs(centre_m - values[self.high])

    def _places(self) -> Array:
        places = np.zeros(len(self.rows))
        for page in self._pages:
            places[page] = np.arange(len(page))
        return places


def _size(table: _Layers) -> Iterator[Comparison]:
    rows, hull = table.rows, table.ship.particulars
    box_t = table.ship.conventions.table_density_t_m3 * hull.lpp_m * hull.breadth_m * rows["draft_m"][table.high]
    block = rows["displacement_t"][table.high] / box_t.clip(1e-9)
    yield from within(
        "Displacement against her size",
        rows,
        ("displacement_t", "draft_m"),
        table.high,
        np.where(np.isnan(table.mass_t), 0.0, block),
        (0.12, 1.2),
        lambda at: (
            "displacement_t does not rise with draft_m"
            if np.isnan(table.mass_t[at])
            else f"displacement_t gives a block coefficient of {block[at]:.3g}, with the dimensions in ship.toml"
        ),
    )


def _tpc(table: _Layers) -> Iterator[Comparison]:
    if "tpc_t_cm" not in table.rows:
        return
    tpc, layer = table.rows["tpc_t_cm"], table.mass_t / table.thickness_m / 100
    printed = table.mean(tpc, "draft_m")
    tolerance = layer * (TPC_MISMATCH + table.rounding) + table.coarseness(tpc) + min(rounding_step(tpc), 0.1) / 2
    yield from within(
        "Displacement against TPC",
        table.rows,
        ("displacement_t", "tpc_t_cm", "draft_m"),
        table.low,
        printed,
        around(layer, tolerance),
        lambda at: f"tpc_t_cm is {printed[at]:.4g}, but displacement_t rises by {layer[at]:.4g} t a centimetre",
        proves=table.is_long,
    )


def _kb(table: _Layers) -> Iterator[Comparison]:
    if "kb_m" not in table.rows:
        return
    rows, ship = table.rows, table.ship
    height_m, error_m = table.centre(rows["kb_m"], "kb_m")
    draft_m, trim_m = table.mean(rows["draft_m"]), np.abs(trims_of(rows)[table.low])
    yield from within(
        "KB against the drafts",
        rows,
        ("kb_m", "draft_m"),
        table.low,
        height_m,
        around(draft_m, 0.06 * draft_m + 0.01 * ship.particulars.depth_m + trim_m / 2 + error_m),
        lambda at: f"kb_m puts the water at a draft of {draft_m[at]:.2f} m at a height of {height_m[at]:.2f} m",
    )


def _centres(table: _Layers) -> Iterator[Comparison]:
    rows, axes, lpp_m = table.rows, table.ship.axes, table.ship.particulars.lpp_m
    for column in filter(rows.__contains__, ("lcb_m", "lcf_m")):
        x_m = axes.x_in(rows[column][table.high])

        def words(at: int, column: str = column, x_m: Array = x_m) -> str:
            return f"{column} is {axes.place(x_m[at])}, which is far from amidships"

        title = f"{column[:3].upper()} against her length"
        yield from within(title, rows, (column,), table.high, x_m, around(lpp_m / 2, lpp_m / 4), words)


def _lcf(table: _Layers) -> Iterator[Comparison]:
    if "lcb_m" not in table.rows:
        return
    rows, lcf_m = table.rows, table.rows["lcf_m"]
    (centre_m, error_m), printed_m = table.centre(rows["lcb_m"], "lcb_m"), table.mean(lcf_m)
    tolerance_m = LCF_MISMATCH * table.ship.particulars.lpp_m + error_m + table.coarseness(lcf_m)
    tolerance_m += np.abs(trims_of(rows)[table.low])  # some booklets print the even-keel LCF at every trim

    def words(at: int) -> str:
        reversed_sign = abs(printed_m[at] + centre_m[at]) < tolerance_m[at]
        return f"lcf_m is {printed_m[at]:.2f}, but the movement of lcb_m puts it at {centre_m[at]:.2f}" + (
            ", so one of them has the wrong sign" * bool(reversed_sign)
        )

    bounds = around(centre_m, tolerance_m)
    yield from within(
        LCF_AGAINST_LCB, rows, ("lcf_m", "lcb_m"), table.low, printed_m, bounds, words, runs=True, proves=table.is_long
    )


def _km(table: _Layers) -> Iterator[Comparison]:
    """BM is the waterplane's inertia over the volume.

    A waterplane has the least inertia as a rectangle as long as the ship, and the most at her two sides.
    """
    if "km_m" not in table.rows:
        return
    rows, hull, area_m2 = table.rows, table.ship.particulars, table.area_m2
    kb_m = table.mean(rows.numbers.get("kb_m", 0.53 * rows["draft_m"]))
    volume_m3 = table.mean(rows["displacement_t"]) / table.ship.conventions.table_density_t_m3
    length_m = 1.1 * hull.lpp_m
    strip_m = np.minimum(area_m2 / length_m, hull.breadth_m)
    most_m4 = 1.2 * length_m * (hull.breadth_m**3 - (hull.breadth_m - strip_m) ** 3) / 12
    slack_m = 0.0 if "kb_m" in rows else 0.15 * kb_m
    low_m = kb_m - slack_m + 0.9 * area_m2**3 / (12 * length_m**2) / volume_m3
    high_m, km_m = kb_m + 2 * slack_m + most_m4 / volume_m3, table.mean(rows["km_m"])
    yield from within(
        "KM against her waterplane",
        rows,
        ("km_m",),
        table.low,
        km_m,
        (low_m, high_m),
        lambda at: (
            f"km_m is about {km_m[at]:.4g}, but her waterplane allows only {low_m[at]:.3g} to {high_m[at]:.3g} m"
        ),
        runs=True,
        proves=table.is_long,
    )


def _mct(table: _Layers) -> Iterator[Comparison]:
    """A waterplane's radius of gyration is from about 0.2 to 0.33 of Lpp, and 100 MCT Lpp = 100 TPC r²."""
    tpc, lpp_m = table.mass_t / table.thickness_m / 100, table.ship.particulars.lpp_m
    mct, (low, high) = table.mean(table.rows["mct_tm_cm"]), (tpc * lpp_m * radius**2 for radius in (0.16, 0.36))
    yield from within(
        "MCT against her waterplane",
        table.rows,
        ("mct_tm_cm",),
        table.low,
        mct,
        (low, high),
        lambda at: f"mct_tm_cm is about {mct[at]:.4g}, but her waterplane allows only {low[at]:.4g} to {high[at]:.4g}",
    )


def at_equal_displacement(rows: Rows, first: Index, second: Index, column: str) -> Array:
    """The second page's column at each displacement of the first; NaN where it does not reach."""
    displacement_t = rows["displacement_t"]
    values: Array = np.interp(displacement_t[first], displacement_t[second], rows[column][second], np.nan, np.nan)
    return values


def trim_shown_m(rows: Rows, ship: ShipFile, first: Index, second: Index) -> Array:
    """For each row of the first page, the change of trim that MCT gives for the move of LCB to the second page."""
    moved_aft_m = ship.axes.x_sign * (rows["lcb_m"][first] - at_equal_displacement(rows, first, second, "lcb_m"))
    mct = (rows["mct_tm_cm"][first] + at_equal_displacement(rows, first, second, "mct_tm_cm")).clip(1e-9) / 2
    by_stern_m: Array = rows["displacement_t"][first] * moved_aft_m / (100 * mct)
    return ship.axes.trim(by_stern_m)


def _across_trims(rows: Rows, ship: ShipFile, pages: list[Index]) -> Iterator[Comparison]:
    """At one displacement, a change of trim moves LCB as MCT gives, and turns the waterline about the LCF.

    One false page among many disagrees on few rows. The audit names it.
    """
    pairs, trims_m, lpp_m = list(pairwise(pages)), trims_of(rows), ship.particulars.lpp_m
    if not pairs:
        return
    at = np.concatenate([first for first, _ in pairs])
    steps_m = np.concatenate([trims_m[second[0]] - trims_m[first] for first, second in pairs])

    def next_page(column: str) -> Array:
        return np.concatenate([at_equal_displacement(rows, first, second, column) for first, second in pairs])

    if "lcb_m" in rows:
        shown_m = np.concatenate([trim_shown_m(rows, ship, first, second) for first, second in pairs])
        error_m = rounding_step(rows["lcb_m"]) * rows["displacement_t"][at] / (100 * rows["mct_tm_cm"][at].clip(1e-9))
        yield from within(
            "The trims against MCT and the movement of LCB",
            rows,
            ("trim_m", "mct_tm_cm", "lcb_m"),
            at,
            np.where(shown_m == 0, np.nan, shown_m),  # a page that is a copy shows nothing
            around(steps_m, MCT_MISMATCH * steps_m + 0.02 + np.minimum(error_m, steps_m / 2)),
            lambda k: f"the next trim is {steps_m[k]:+.3g} m away, but lcb_m moves as for {shown_m[k]:+.3g} m",
        )
    lcf_m = ship.axes.x_in((rows["lcf_m"][at] + next_page("lcf_m")) / 2)
    deeper_m = next_page("draft_m") - rows["draft_m"][at]
    place_m = lcf_m - deeper_m * lpp_m / ship.axes.trim(steps_m)
    at_lcf = ship.conventions.draft_at == "lcf"
    own = "at the LCF" if at_lcf else "amidships"
    yield from within(
        DRAFT_PLACE,
        rows,
        ("draft_m", "trim_m", "lcf_m"),
        at,
        place_m,
        around(lcf_m if at_lcf else lpp_m / 2, lpp_m * (DRAFT_PLACE_MISMATCH + 0.002 / steps_m)),
        lambda k: f"from trim to trim, draft_m changes as if measured {ship.axes.place(place_m[k])}, not {own}",
    )
