"""The triangles of a Wavefront OBJ file. Groups, materials, textures, normals and lines make no difference."""

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from loadmaster.files.ship.hull_files.mesh_limits import require_numbers, require_triangle_limit
from loadmaster.formats.csv_file import RowError
from loadmaster.formats.text_files import MAX_HULL_BYTES, decode, detect_encoding, read_bytes
from loadmaster.hull.polygons import triangulated
from loadmaster.model.errors import EntryError
from loadmaster.model.tables import Array

MAX_CORNERS = 2_000
"""The limit on the corners of one face."""


def read_obj(path: Path) -> Array:
    data = read_bytes(path, MAX_HULL_BYTES)
    vertices: list[tuple[float, float, float]] = []
    faces_by_size: dict[int, list[list[int]]] = {}
    triangles, highest, highest_line = 0, -1, 0
    for line, (kind, *words) in _statements(decode(path, data, detect_encoding(data[:400]), lenient=True)):
        if kind == "v":
            vertices.append(_vertex(path, line, words))
            require_triangle_limit(len(vertices) // 3)
        elif kind in ("f", "fo"):
            faces_by_size.setdefault(len(words), []).append(face := _face(path, line, words, len(vertices)))
            require_triangle_limit(triangles := triangles + len(face) - 2)
            if max(face) > highest:
                highest, highest_line = max(face), line
        elif kind == "surf":
            raise RowError(path, line, "is a curved surface, which is not read. Export the hull as a polygon mesh.")
    if not triangles:
        raise EntryError("", "has no faces. Export the hull as a polygon mesh.")
    if highest >= len(vertices):
        raise RowError(
            path, highest_line, f"uses vertex {highest + 1}, but there are {len(vertices)}. Export it again."
        )
    points = np.array(vertices)
    return np.concatenate([triangulated(require_numbers(points[faces])) for faces in faces_by_size.values()])


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """The line on which each statement ends, and its words. A backslash at the end of a line joins it to the next."""
    words: list[str] = []
    for number, line in enumerate(io.StringIO(text + "\n\n"), 1):
        code = line.partition("#")[0].rstrip()
        words += code.removesuffix("\\").split(maxsplit=MAX_CORNERS + 1)
        if words and (not code.endswith("\\") or len(words) > MAX_CORNERS + 1):
            yield number, words
            words = []


def _vertex(path: Path, line: int, words: list[str]) -> tuple[float, float, float]:
    """x, y and z. A weight or a colour may follow them."""
    try:
        x, y, z = (float(word.replace(",", ".")) for word in words[:3])
    except ValueError:
        raise RowError(path, line, "is a vertex without three numbers. Export it again.") from None
    return x, y, z


def _face(path: Path, line: int, words: list[str], vertices: int) -> list[int]:
    """The indexes of a face's corners, from 0. The file counts from 1, or back from the last vertex so far."""
    if not 3 <= len(words) <= MAX_CORNERS:
        raise RowError(path, line, f"a face must have 3 to {MAX_CORNERS:,} corners. Export the mesh as triangles.")
    try:
        numbers = [int(word.partition("/")[0]) for word in words]
    except ValueError:
        raise RowError(path, line, "is a face with a corner that is not a whole number. Export it again.") from None
    if 0 in numbers or min(numbers) < -vertices:
        raise RowError(path, line, "uses a vertex that is not there. Export it again.")
    return [number - 1 if number > 0 else vertices + number for number in numbers]
