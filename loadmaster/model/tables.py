"""Booklet tables, prepared once for reading. They interpolate, and never extrapolate in their key."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.model.unknown import Unknown

Array = NDArray[np.float64]
Key = Literal["draft_m", "displacement_t"]

ROUNDING = 1e-9
"""Differences smaller than this come from floating-point arithmetic, not from the ship."""


def bracket(keys: Sequence[float], key: float) -> tuple[int, float]:
    """The interval of rising `keys` for `key`, and the share of the way along it: outside 0 to 1 beyond the ends."""
    row = bisect_right(keys, key, 1, len(keys) - 1) - 1
    return row, (key - keys[row]) / (keys[row + 1] - keys[row])


def read_line(keys: Sequence[float], values: Sequence[float], key: float) -> float:
    """The value at `key` by linear interpolation, or by extrapolation beyond the ends."""
    row, share = bracket(keys, key)
    return values[row] * (1 - share) + values[row + 1] * share


@dataclass(frozen=True, slots=True, eq=False)
class Page:
    """Rows of figures against one rising key: what a booklet prints for one trim."""

    keys: tuple[float, ...]
    rows: Array
    labels: tuple[str, ...] = ()
    dips: Array | None = None
    """How far below the straight line to read at the middle of each interval, if at all."""

    def at(self, key: float) -> Array | None:
        row, share = bracket(self.keys, key)
        if not -ROUNDING <= share <= 1 + ROUNDING:
            return None
        figures: Array = np.dot((1 - share, share), self.rows[row : row + 2])
        return figures if self.dips is None else figures - 4 * share * (1 - share) * self.dips[row]

    def with_convex_interpolation(self) -> "Page":
        """The page, read on parabolas where its curve is convex (hollow).

        It is for figures that are unsafe when too high, which a straight line across such a curve would overstate. An
        interval follows the flatter of the parabolas through its neighbours, and only where both are convex. So it
        never reads higher than by hand, and a single corner in the table bends nothing.
        """
        widths = np.diff(self.keys)[:, None]
        bends = np.diff(np.diff(self.rows, axis=0) / widths, axis=0) / (widths[1:] + widths[:-1])
        if len(bends) < 2:
            return self
        bends = np.vstack([bends[1], bends, bends[-2]])
        return replace(self, dips=np.minimum(bends[:-1], bends[1:]).clip(min=0) * widths**2 / 4)


class Reading(NamedTuple):
    """One page's part in an interpolation, for showing the calculation steps."""

    trim_m: float
    weight: float
    keys: tuple[float, ...]
    rows: Array
    """The two rows that the key lies between."""
    share: float
    read: Array


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """A booklet table, with a page for each trim, in increasing trim by the stern. A single page serves every trim."""

    title: str
    key: Key
    trims_m: tuple[float, ...]
    pages: tuple[Page, ...]
    for_any_trim: bool = False
    """Whether the booklet gives it for no particular trim, so that no trim is outside it."""
    at_lcf: bool = False
    """Whether its drafts are at the LCF, and not amidships."""

    def at(self, key: float, trim_m: float) -> Array | Unknown:
        """The row at this key and trim, extended linearly beyond the first and last trims."""
        figures = []
        for page, weight in self._weighted_pages(trim_m):
            row = page.at(key)
            if row is None:
                return self.outside(key, page)
            figures.append(row if weight == 1 else weight * row)
        return figures[0] + figures[1] if figures[1:] else figures[0]

    def readings(self, key: float, trim_m: float) -> list[Reading]:
        """The steps of `at`, for a key that it can read."""
        found = []
        for page, weight in self._weighted_pages(trim_m):
            (row, share), read = bracket(page.keys, key), page.at(key)
            assert read is not None
            page_m, pair = self.trims_m[self.pages.index(page)], slice(row, row + 2)
            found.append(Reading(page_m, weight, page.keys[pair], page.rows[pair], share, read))
        return found

    def with_convex_interpolation(self) -> "Table":
        return replace(self, pages=tuple(page.with_convex_interpolation() for page in self.pages))

    def label_at(self, key: float, trim_m: float) -> str:
        """The text on the nearest row."""
        page, _ = max(self._weighted_pages(trim_m), key=lambda pair: pair[1])
        row, share = bracket(page.keys, key)
        return page.labels[row + (share > 0.5)] if page.labels else ""

    def nearest_trim_m(self, trim_m: float) -> float:
        """The trim itself where the table spans it, or else the table's nearer end."""
        return trim_m if self.for_any_trim else min(max(trim_m, self.trims_m[0]), self.trims_m[-1])

    def outside(self, key: float, page: Page) -> Unknown:
        """The `Unknown` for a key that is outside a page."""
        name, unit, digits = ("draft", "m", 3) if self.key == "draft_m" else ("displacement", "t", 1)
        return Unknown(
            f"A {name} of {key:.{digits}f} {unit} is outside the {self.title}"
            f" ({page.keys[0]:.{digits}f} to {page.keys[-1]:.{digits}f} {unit})."
        )

    def _weighted_pages(self, trim_m: float) -> list[tuple[Page, float]]:
        if len(self.pages) == 1:
            return [(self.pages[0], 1.0)]
        row, share = bracket(self.trims_m, trim_m)
        pairs = (self.pages[row], 1 - share), (self.pages[row + 1], share)
        return [(page, weight) for page, weight in pairs if abs(weight) > ROUNDING]
