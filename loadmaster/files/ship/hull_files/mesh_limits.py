"""The limits on a mesh, whatever kind of file it comes in."""

import numpy as np

from loadmaster.formats.csv_file import LARGEST
from loadmaster.model.errors import EntryError
from loadmaster.model.tables import Array

MAX_TRIANGLES = 500_000


def require_triangle_limit(triangles: int) -> None:
    if triangles > MAX_TRIANGLES:
        raise EntryError("", f"has more than the limit of {MAX_TRIANGLES:,} triangles. Export a coarser mesh.")


def require_numbers(polygons: Array) -> Array:
    """The polygons, if every corner of them can be used."""
    if not (np.abs(polygons) <= LARGEST).all():
        raise EntryError("", "has a corner that is not a number, or is far too large. Export it again.")
    return polygons
