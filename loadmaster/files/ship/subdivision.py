"""damage.toml, which with geometry.toml gives a ship's subdivision. Both are always in the program's own axes."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from loadmaster.files.ship.build_record import source_digest
from loadmaster.files.ship.geometry import (
    GeometryFile,
    Point,
    SpaceShape,
    deck_points,
    read_shapes,
    require_near_ship,
    resolved_shape,
)
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.toml_file import read_toml
from loadmaster.model.damage import USUAL_PERMEABILITY, Case, Compartment, DamageOpening, Subdivision
from loadmaster.model.errors import EntryError, LoadmasterError, naming, suggest
from loadmaster.model.fields import Coordinate, Flag, Name, Number, Record
from loadmaster.model.signing import checksum

DAMAGE = "damage.toml"
MAX_CASES = 500

Permeability = Annotated[Number, Field(ge=0, le=1)]


class CompartmentEntry(SpaceShape):
    """A compartment in damage.toml. Tanks, holds and earlier compartments inside it are not part of it."""

    name: Name
    aft_m: Coordinate
    fore_m: Coordinate
    permeability: Permeability = USUAL_PERMEABILITY
    openings: tuple[Name, ...] = ()
    """The names of the openings in geometry.toml that lead only into this compartment."""

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.aft_m >= self.fore_m:
            raise ValueError("aft_m is not aft of fore_m. Give both from the aft perpendicular")
        return self


class WeathertightEntry(Point):
    space: Name | None = None


class CaseEntry(Record):
    name: Name
    spaces: Annotated[tuple[Name, ...], Field(min_length=1)]
    mirror: Flag = True


class DamageFile(Record):
    weathertight: Annotated[tuple[WeathertightEntry, ...], Field(max_length=1000)] | None = None
    bulkheads_m: Annotated[tuple[Coordinate, ...], Field(max_length=200)] | None = None
    permeabilities: dict[str, Permeability] = Field(default_factory=dict)
    compartments: dict[str, CompartmentEntry] = Field(default_factory=dict)
    cases: Annotated[tuple[CaseEntry, ...], Field(max_length=MAX_CASES)] = ()

    @model_validator(mode="after")
    def _has_what_its_cases_need(self) -> Self:
        if self.cases and self.weathertight is None:
            raise ValueError(
                "weathertight is missing. List her air pipes, doors and hatches, or give [] if she has none"
            )
        return self


def load_subdivision(folder: Path, ship: ShipFile) -> tuple[Subdivision, dict[str, str]]:
    """A ship's subdivision, and the checksum of each file that it comes from.

    Signed records and seals hold those checksums, so their method must never change.
    """
    if not (folder / "geometry.toml").exists():
        raise LoadmasterError(
            f"{ship.name} has no geometry.toml, so flooding cannot be calculated. That needs her hull and"
            " the shape of each space. If she has a limit curve, her booklet covers damage with that curve."
        )
    shapes, hull, _ = read_shapes(folder, ship)
    path = folder / DAMAGE
    file = read_toml(path, DamageFile) if path.exists() else DamageFile()
    with naming(folder / "geometry.toml"):
        if file.cases and not (folder / shapes.hull).resolve().is_relative_to(folder.resolve()):
            raise EntryError("hull", "must be inside the ship's folder, because a signed record keeps a copy of it.")
        spaces = dict(_spaces(shapes, ship, file))
    with naming(path):
        compartments = _with_compartments(spaces, file, ship)
        require_near_ship(
            [(f"weathertight[{at}]", *each.place_m) for at, each in enumerate(file.weathertight or (), 1)], ship
        )
        for key, ids in _named(file):
            if unknown := next((each for each in ids if each not in compartments), None):
                raise EntryError(key, f'no space "{unknown}" has a shape. {suggest(unknown, compartments)}')
        mirrors = {compartment.id: _mirror(compartment, compartments) for compartment in compartments.values()}
        openings, cases = tuple(_openings(shapes, file, mirrors)), tuple(_cases(file, mirrors))
    edge_m = np.array([point.place_m for point in deck_points(ship, shapes, hull, np.linspace(0, 1, 21).tolist())])
    digests = {
        DAMAGE: checksum(file),
        "geometry.toml": checksum(shapes),
        shapes.hull: source_digest(folder, shapes.hull, ship),
    }
    subdivision = Subdivision(
        hull.points,
        hull.faces,
        compartments,
        openings,
        np.concatenate([edge_m, edge_m * (1, -1, 1)]),
        cases,
        file.weathertight is not None,
        tuple(sorted(file.bulkheads_m or _bulkheads_m(compartments, ship))),
        tuple(digests),
    )
    return subdivision, digests


def _named(file: DamageFile) -> Iterator[tuple[str, tuple[str, ...]]]:
    yield "permeabilities", tuple(file.permeabilities)
    yield from ((f"cases[{at}].spaces", case.spaces) for at, case in enumerate(file.cases, 1))
    yield from (
        (f"weathertight[{at}].space", (each.space,)) for at, each in enumerate(file.weathertight or (), 1) if each.space
    )


def _spaces(shapes: GeometryFile, ship: ShipFile, file: DamageFile) -> Iterator[tuple[str, Compartment]]:
    for entry in (entry for entry in (*ship.tanks, *ship.holds) if entry.id in shapes.spaces):
        (aft_m, fore_m), outline = (
            map(ship.axes.x_in, (entry.aft_m, entry.fore_m)),
            resolved_shape(shapes, entry.id).outline,
        )
        yield (
            entry.id,
            Compartment(
                entry.id, entry.name, aft_m, fore_m, outline, file.permeabilities.get(entry.id, USUAL_PERMEABILITY)
            ),
        )


def _with_compartments(spaces: dict[str, Compartment], file: DamageFile, ship: ShipFile) -> dict[str, Compartment]:
    compartments = dict(spaces)
    for compartment_id, entry in file.compartments.items():
        if compartment_id in (space.id for space in (*ship.tanks, *ship.holds)):
            raise EntryError(f"compartments.{compartment_id}", "a tank or hold has that id. Give it another.")
        if entry.mirror_of is not None:
            raise EntryError(
                f"compartments.{compartment_id}.mirror_of",
                "a compartment needs its own shape. Give y_m and z_m, or a section.",
            )
        inside = tuple(
            each.id for each in compartments.values() if each.aft_m < entry.fore_m and each.fore_m > entry.aft_m
        )
        share = file.permeabilities.get(compartment_id, entry.permeability)
        compartments[compartment_id] = Compartment(
            compartment_id, entry.name, entry.aft_m, entry.fore_m, entry.outline, share, inside
        )
    return compartments


def _mirror(compartment: Compartment, compartments: Mapping[str, Compartment]) -> str | None:
    """The id of the compartment with the same ends and the mirror image of this outline. It may be the same one."""

    def shape(each: Compartment, side: int) -> object:
        return (
            round(each.aft_m, 2),
            round(each.fore_m, 2),
            sorted((round(side * y, 2) + 0.0, round(z, 2)) for y, z in each.outline),
        )

    image = shape(compartment, -1)
    return next((each.id for each in (compartment, *compartments.values()) if shape(each, 1) == image), None)


def _cases(file: DamageFile, mirrors: Mapping[str, str | None]) -> Iterator[Case]:
    """The damage cases, each followed by its mirror image unless that is given too."""
    given = {frozenset(case.spaces) for case in file.cases}
    for at, case in enumerate(file.cases):
        if any(each.name == case.name for each in file.cases[:at]):
            raise EntryError(f"cases[{at + 1}].name", f'"{case.name}" is given twice. Give each its own name.')
        yield Case(case.name, spaces := tuple(dict.fromkeys(case.spaces)))
        if case.mirror and (lone := next((each for each in spaces if mirrors[each] is None), None)):
            raise EntryError(
                f"cases[{at + 1}].spaces",
                "no space has the mirror image of the ends and shape"
                f' of "{lone}", so the other side cannot be calculated.'
                " Make them match; or set mirror = false, and give the other side as a case of its own.",
            )
        if case.mirror and frozenset(other := tuple(mirrors[each] or each for each in spaces)) not in given:
            yield Case(f"{case.name}, on the other side", other)


def _openings(shapes: GeometryFile, file: DamageFile, mirrors: Mapping[str, str | None]) -> Iterator[DamageOpening]:
    """The openings, each with a twin on the other side, as in the table of downflooding angles."""
    names, leads = [each.name for each in shapes.openings], {}
    for compartment_id, entry in file.compartments.items():
        for name in entry.openings:
            if name not in names:
                raise EntryError(
                    f"compartments.{compartment_id}.openings", f'geometry.toml has no "{name}". {suggest(name, names)}'
                )
            if names.count(name) > 1:
                raise EntryError(
                    f"compartments.{compartment_id}.openings", f'several are named "{name}". Give each its own name.'
                )
            leads[name] = compartment_id
    given = [
        DamageOpening(each.name or "An opening", each.place_m, False, leads.get(each.name)) for each in shapes.openings
    ]
    given += [
        DamageOpening(each.name or "An air pipe", each.place_m, True, each.space) for each in file.weathertight or ()
    ]
    places = {(each.point_m, each.weathertight) for each in given}
    for each in given:
        yield each
        x_m, y_m, z_m = each.point_m
        if ((x_m, -y_m, z_m), each.weathertight) not in places:
            name = f"{each.name} ({'port' if y_m > 0 else 'starboard'})"
            yield DamageOpening(name, (x_m, -y_m, z_m), each.weathertight, mirrors.get(each.leads_to or ""))


def _bulkheads_m(compartments: Mapping[str, Compartment], ship: ShipFile) -> set[float]:
    """The ends of her holds, cargo tanks and compartments, wherever no space runs through."""
    small = {tank.id for tank in ship.tanks if tank.contents != "cargo"}
    ends_m = {
        round(end_m, 3)
        for compartment in compartments.values()
        if compartment.id not in small
        for end_m in (compartment.aft_m, compartment.fore_m)
    }
    inner_m = (end_m for end_m in ends_m if 0 < end_m < ship.particulars.lpp_m)
    return {
        x_m
        for x_m in inner_m
        if not any(compartment.aft_m + 0.01 < x_m < compartment.fore_m - 0.01 for compartment in compartments.values())
    }
