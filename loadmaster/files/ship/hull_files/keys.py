"""The keys of geometry.toml that name the hull's file, and say how to read it."""

from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator

from loadmaster.model.fields import Coordinate, Flag, Name, Number, Record
from loadmaster.model.tables import Array

UNITS_M = {"m": 1.0, "mm": 0.001, "cm": 0.01, "dm": 0.1, "ft": 0.3048, "in": 0.0254}

Axis = Literal["x", "y", "z", "-x", "-y", "-z"]


def _unit_in_metres(scale: object) -> object:
    if isinstance(scale, str) and scale not in UNITS_M:
        raise ValueError("must be a number without quotes, or one of " + ", ".join(f'"{unit}"' for unit in UNITS_M))
    return UNITS_M[scale] if isinstance(scale, str) else scale


def _is_a_point(place: tuple[float, ...]) -> tuple[float, ...]:
    if len(place) != 3:
        raise ValueError("must be three figures: x, y and z, as in [50.0, 0.0, 6.25]")
    return place


class HullKeys(Record):
    """The hull is turned, scaled, moved, mirrored and closed, in that order."""

    hull: Annotated[Name, AfterValidator(lambda name: name.replace("\\", "/"))]
    hull_forward: Axis = "x"
    hull_up: Annotated[Axis, Field(validate_default=True)] = "z"
    hull_scale: Annotated[Number, Field(ge=1e-6, le=1e6), BeforeValidator(_unit_in_metres)] = 1.0
    """The metres of the ship in one unit of the file."""
    hull_origin_m: Annotated[tuple[Coordinate, ...], AfterValidator(_is_a_point)] = (0.0, 0.0, 0.0)
    """Where the file's origin lies in the ship."""
    mirror_hull: Flag = False
    close_deck: Flag = False
    close_transom: Flag = False

    @field_validator("hull_up")
    @classmethod
    def _is_not_forward(cls, up: Axis, info: ValidationInfo) -> Axis:
        if up[-1] == info.data.get("hull_forward", " ")[-1]:
            raise ValueError(f"{up[-1]} cannot point both forward and up. Give hull_forward and hull_up different axes")
        return up

    def placed(self, points: Array) -> Array:
        """Points of the file, in metres on the ship's axes."""
        forward, up = (
            np.eye(3)["xyz".index(axis[-1])] * (-1 if axis[0] == "-" else 1)
            for axis in (self.hull_forward, self.hull_up)
        )
        turned = points.reshape(-1, 3) @ np.column_stack([forward, np.cross(up, forward), up])
        placed: Array = (turned * self.hull_scale + self.hull_origin_m).reshape(points.shape)
        return placed
