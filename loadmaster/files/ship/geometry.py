"""geometry.toml: a ship's shape, always in the program's own axes whatever her booklet's are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from loadmaster.files.ship.hull_files.keys import HullKeys
from loadmaster.files.ship.hull_files.read_hull import read_hull
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.toml_file import read_toml
from loadmaster.hull.cutting import Outline, crosses_itself, fan, part_within, sections, signed_area
from loadmaster.hull.mesh import extent_words
from loadmaster.hull.solid import Solid
from loadmaster.model.errors import EntryError, LoadmasterError, naming, suggest
from loadmaster.model.fields import Coordinate, Length, Name, Number, Record

FAR_M = 1000.0


def _rising(bounds: tuple[float, ...]) -> tuple[float, ...]:
    if len(bounds) != 2 or bounds[0] >= bounds[1]:
        raise ValueError("must be two figures with the lower first, as in [-10.0, 0.0]")
    return bounds


def _simple(outline: Outline) -> Outline:
    if len(outline) < 3 or crosses_itself(outline) or abs(signed_area(outline)) < 1e-6:
        raise ValueError("is not an outline. List three or more corners in order around it, so that no sides cross")
    return outline


Bounds = Annotated[tuple[Coordinate, ...], AfterValidator(_rising)]
Shape = Annotated[tuple[tuple[Coordinate, Coordinate], ...], Field(max_length=200), AfterValidator(_simple)]


class Point(Record):
    name: Name = ""
    x_m: Coordinate
    y_m: Coordinate
    z_m: Coordinate

    @property
    def place_m(self) -> tuple[float, float, float]:
        return self.x_m, self.y_m, self.z_m


class SpaceShape(Record):
    y_m: Bounds | None = None
    z_m: Bounds | None = None
    section: Shape | None = None
    """Corners in y and z, for a hopper or a wing."""
    mirror_of: str | None = None
    usable_share: Annotated[Number, Field(ge=0.5, le=1)] = 1.0
    """The fraction of the moulded volume that is left after frames and stiffeners."""
    grain_void_m: Annotated[Number, Field(ge=0.1, le=3)] = 0.6

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        if self.mirror_of is not None and self.model_fields_set != {"mirror_of"}:
            raise ValueError("mirror_of copies everything from the other space. Remove the other keys")
        if self.section and (self.y_m or self.z_m):
            raise ValueError("give either a section, or y_m and z_m, not both")
        return self

    @property
    def outline(self) -> Outline:
        (port_m, starboard_m), (low_m, high_m) = self.y_m or (-FAR_M, FAR_M), self.z_m or (-FAR_M, FAR_M)
        return self.section or [(port_m, low_m), (starboard_m, low_m), (starboard_m, high_m), (port_m, high_m)]


class Ranges(Record):
    """The rows and columns of the tables to build. Those left out are chosen to cover her service."""

    drafts_m: Bounds | None = None
    draft_step_m: Length | None = None
    trims_m: Annotated[tuple[Coordinate, ...], Field(min_length=1, max_length=50)] | None = None
    angles_deg: Annotated[tuple[Annotated[Number, Field(ge=1, le=90)], ...], Field(max_length=90)] | None = None


class GeometryFile(HullKeys):
    openings: Annotated[tuple[Point, ...], Field(max_length=1000)] = ()
    deck_edge: Annotated[tuple[Point, ...], Field(max_length=1000)] = ()
    superstructure: Annotated[tuple[Shape, ...], Field(max_length=200)] | None = None
    spaces: dict[str, SpaceShape] = Field(default_factory=dict)
    tables: Ranges = Field(default_factory=Ranges)


@dataclass(frozen=True, slots=True)
class SpaceGeometry:
    solid: Solid
    shape: SpaceShape


@dataclass(frozen=True, slots=True)
class Geometry:
    path: Path
    file: GeometryFile
    hull: Solid
    compartments: Mapping[str, SpaceGeometry]
    notes: list[str]


def load_geometry(folder: Path, ship: ShipFile) -> Geometry:
    file, hull, notes = read_shapes(folder, ship)
    with naming(path := folder / "geometry.toml"):
        return Geometry(path, file, hull, _compartments(file, ship, hull), notes)


def read_shapes(folder: Path, ship: ShipFile) -> tuple[GeometryFile, Solid, list[str]]:
    """The contents of geometry.toml, the hull, and notes about the hull. No space is cut from the hull yet."""
    path = folder / "geometry.toml"
    if not path.exists():
        raise LoadmasterError(f"{folder}: has no geometry.toml. Add one that names her hull: see docs/building.md.")
    file = read_toml(path, GeometryFile)
    hull, notes = read_hull(folder, file, ship.particulars)
    points = [
        (f"{key}[{at}]", point.x_m, point.y_m, point.z_m)
        for key in ("openings", "deck_edge")
        for at, point in enumerate(getattr(file, key), 1)
    ]
    points += [
        (f"superstructure[{at}]", x_m, 0.0, z_m)
        for at, shape in enumerate(file.superstructure or (), 1)
        for x_m, z_m in shape
    ]
    with naming(path):
        require_near_ship(points, ship)
    return file, hull, notes


def deck_points(ship: ShipFile, file: GeometryFile, hull: Solid, shares: Sequence[float]) -> Sequence[Point]:
    """The deck edge that geometry.toml gives, or else the side at the moulded depth, at these fractions of Lpp."""
    if file.deck_edge:
        return file.deck_edge
    places_m, points = np.array(shares).clip(1e-4, 1 - 1e-4) * ship.particulars.lpp_m, []
    plane, starts, ends = sections(hull.triangles, np.array([1.0, 0, 0]), places_m)
    for at in sorted(set(plane.tolist())):
        (y0, z0), (y1, z1) = starts[plane == at].T[1:], ends[plane == at].T[1:]
        z_m = min(ship.particulars.depth_m, float(z0.max()))
        crossing = (z0 < z_m) != (z1 < z_m)
        y_m = y0[crossing] + (y1 - y0)[crossing] * (z_m - z0[crossing]) / (z1 - z0)[crossing]
        points += [Point(x_m=float(places_m[at]), y_m=float(np.abs(y_m).max()), z_m=z_m)] if len(y_m) else []
    return points


def require_near_ship(points: Sequence[tuple[str, float, float, float]], ship: ShipFile) -> None:
    """Raises for a point that is far outside the ship. Each point is its key, x, y and z."""
    size = ship.particulars
    for key, x_m, y_m, z_m in points:
        if abs(x_m / size.lpp_m - 0.5) > 0.7 or abs(y_m) > 0.75 * size.breadth_m or not 0 <= z_m < 2 * size.lpp_m:
            raise EntryError(
                key, "lies outside the ship. Give metres: x from the aft perpendicular, z from the baseline."
            )


def _compartments(file: GeometryFile, ship: ShipFile, hull: Solid) -> dict[str, SpaceGeometry]:
    entries, axes = {space.id: space for space in (*ship.tanks, *ship.holds)}, ship.axes
    triangles, compartments = hull.triangles, {}
    for space_id in file.spaces:
        if space_id not in entries:
            raise EntryError(f"spaces.{space_id}", f"ship.toml has no such tank or hold. {suggest(space_id, entries)}")
        shape, entry = resolved_shape(file, space_id), entries[space_id]
        aft_m, fore_m = axes.x_in(entry.aft_m), axes.x_in(entry.fore_m)
        # The top of a space that ends in an edge is read from its corners. So a fan is always used here: with other
        # corners, building a sealed ship again would change her tables by millimetres, and break her seal.
        part = part_within(triangles, aft_m, fore_m, shape.outline, fan)
        if not len(part) or (solid := Solid.of_triangles(part)).volume_m3 < 1e-8 * hull.volume_m3:
            reach = extent_words(hull.points)
            raise EntryError(
                f"spaces.{space_id}",
                f"lies outside the hull, which spans {reach}. ship.toml puts it at x {aft_m:g} to {fore_m:g}."
                " Check its ends, and that y and z are in metres from the centreline and the baseline.",
            )
        compartments[space_id] = SpaceGeometry(solid, shape)
    return compartments


def resolved_shape(file: GeometryFile, space_id: str) -> SpaceShape:
    """The shape of a space, with `mirror_of` resolved."""
    shape = file.spaces[space_id]
    if shape.mirror_of is None:
        return shape
    originals = {name: other for name, other in file.spaces.items() if other.mirror_of is None}
    if shape.mirror_of not in originals:
        raise EntryError(
            f"spaces.{space_id}.mirror_of", f"names no space with a shape. {suggest(shape.mirror_of, originals)}"
        )
    original = originals[shape.mirror_of]
    return original.model_copy(
        update={"y_m": None, "z_m": None, "section": tuple((-y, z) for y, z in original.outline)}
    )
