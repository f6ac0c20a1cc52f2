"""What must be true of a table of offsets: it is as long, as wide and as deep as she is."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.physics.comparison import Comparison, within
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows


def compare(rows: Rows, ship: ShipFile, _: Rows | None) -> Iterator[Comparison]:
    hull = ship.particulars
    for column, what, size_m, least, most in (
        ("half_breadth_m", "half her breadth", hull.breadth_m / 2, 0.9, 1.3),
        ("z_m", "her depth", hull.depth_m, 0.8, 1.6),
        ("x_m", "her length", hull.lpp_m, 0.9, 1.15),
    ):
        # The few greatest are passed over, since one may be a slip.
        at = np.argsort(rows[column])[[-1 - len(rows) // 50]]

        def words(_: int, text: str = f"{column} reaches {rows[column][at[0]]:g}, but {what} is {size_m:g} m") -> str:
            return text

        bounds = least * size_m, most * size_m
        yield from within(f"The offsets against {what}", rows, (column,), at, rows[column][at], bounds, words)
    half_m = rows["half_breadth_m"]
    yield from within(
        "Each offset against her breadth",
        rows,
        ("half_breadth_m",),
        np.arange(len(rows)),
        half_m,
        (-np.inf, 1.3 * hull.breadth_m / 2),
        lambda at: f"half_breadth_m {half_m[at]:g} at z {rows['z_m'][at]:g} lies far outside her breadth",
        absolute=True,
    )
