"""The triangles of an STL file, binary or text."""

import re
from pathlib import Path

import numpy as np

from loadmaster.files.ship.hull_files.mesh_limits import require_numbers, require_triangle_limit
from loadmaster.formats.text_files import MAX_HULL_BYTES, decode, detect_encoding, read_bytes
from loadmaster.model.errors import EntryError
from loadmaster.model.tables import Array

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def read_stl(path: Path) -> Array:
    """The triangles of an STL file. A binary file is known by its length, since it too may begin with "solid"."""
    data = read_bytes(path, MAX_HULL_BYTES)
    count = int.from_bytes(data[80:84], "little")
    if count and 0 <= len(data) - 84 - 50 * count < 50:
        require_triangle_limit(count)
        with np.errstate(invalid="ignore"):
            triangles = np.frombuffer(data, _FACET, count, 84)["corners"].astype(np.float64)
    elif b"facet" in data[:2000].replace(b"\0", b"").lower():
        triangles = _text_triangles(decode(path, data, detect_encoding(data[:400]), lenient=True).lower())
    else:
        raise EntryError("", "is not an STL file, or is incomplete. Export it again.")
    return require_numbers(triangles)


def _text_triangles(text: str) -> Array:
    require_triangle_limit(text.count("endfacet"))
    corners = re.findall(r"vertex\s+(\S+\s+\S+\s+\S+)", text)
    if not corners or len(corners) != 3 * text.count("endfacet") or "endsolid" not in text[-1000:]:
        raise EntryError("", "is incomplete, or has a facet without three corners. Export it again.")
    try:
        return np.array(" ".join(corners).replace(",", ".").split(), dtype=np.float64).reshape(-1, 3, 3)
    except ValueError as error:
        raise EntryError("", f"has a vertex that cannot be read ({error}). Export it again.") from None
