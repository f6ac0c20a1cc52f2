"""Reading the hull that geometry.toml names, from any kind of file."""

from pathlib import Path

from loadmaster.files.ship.hull_files.fit import attitude_warnings
from loadmaster.files.ship.hull_files.hints import mending_hint
from loadmaster.files.ship.hull_files.keys import HullKeys
from loadmaster.files.ship.hull_files.obj import read_obj
from loadmaster.files.ship.hull_files.offset_grid import import_hint
from loadmaster.files.ship.hull_files.offsets import has_a_row_for_each_offset, read_offsets
from loadmaster.files.ship.hull_files.shapes import Mesh, Offsets
from loadmaster.files.ship.hull_files.stl import read_stl
from loadmaster.formats.text_files import MAX_HULL_BYTES, detect_encoding, read_bytes
from loadmaster.hull.solid import Solid
from loadmaster.model.errors import EntryError, naming
from loadmaster.model.ship import Particulars

_MESHES = {".stl": read_stl, ".obj": read_obj}
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def read_hull(folder: Path, keys: HullKeys, size: Particulars) -> tuple[Solid, list[str]]:
    """The hull, and anything about it that its author should look at."""
    with naming(path := folder / keys.hull):
        shape, notes = _read(path, size)
        try:
            hull = shape.hull(keys, size)
        except EntryError as error:
            hint = mending_hint(shape, keys, size).removeprefix(error.problem).strip()
            if isinstance(shape, Offsets):
                hint = f"{hint} {import_hint(path)}".strip()
            hint = hint or "Check ship.toml, and that the file has the whole hull and nothing else."
            raise EntryError("", f"{error.problem} {hint}") from None
    return hull.solid, [*notes, *hull.notes, *attitude_warnings(hull.solid, keys, size)]


def _read(path: Path, size: Particulars) -> tuple[Mesh | Offsets, list[str]]:
    if reader := _MESHES.get(path.suffix.lower()):
        return Mesh(reader(path)), []
    if path.suffix.lower() not in _TABLES:
        start = read_bytes(path, MAX_HULL_BYTES)[:100_000]
        if not has_a_row_for_each_offset(start.decode(detect_encoding(start), "replace").replace("\r", "\n")):
            raise EntryError(
                "",
                "this type of file is not read. Export the hull as a mesh in STL or OBJ,"
                " or as a table of offsets in CSV, xlsx, xls or ods.",
            )
    stations, notes = read_offsets(path, size)
    return Offsets(stations), notes
