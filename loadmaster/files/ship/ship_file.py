"""What ship.toml holds, in the booklet's own axes."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from loadmaster.formats.toml_file import read_toml
from loadmaster.model.axes import Axes, Conventions
from loadmaster.model.errors import LoadmasterError, some, suggest
from loadmaster.model.fields import Coordinate, Flag, Length, LiquidDensity, Name, Number, Record
from loadmaster.model.methods import Methods
from loadmaster.model.rule_data import Filling, RuleData, in_program_axes, positions_m
from loadmaster.model.ship import DepartureTolerances, LoadLine, Particulars
from loadmaster.model.spaces import Contents
from loadmaster.rules.rule_sets import LISTED, validate_owner_limit

_GUESSED = {
    "contents": "The contents of {} are guessed, so the greatest free surface counts at any filling.",
    "density_t_m3": "The density in {} is guessed.",
}


class LightshipEntry(Record):
    mass_t: Annotated[Number, Field(ge=0.001, le=10_000_000)]
    lcg_m: Coordinate
    tcg_m: Coordinate
    vcg_m: Length


class DraftMarksEntry(Record):
    aft_x_m: Coordinate
    mid_x_m: Coordinate
    fore_x_m: Coordinate


class PropellerEntry(Record):
    x_m: Coordinate
    z_m: Coordinate
    diameter_m: Length


class SpaceEntry(Record):
    id: Annotated[Name, Field(min_length=1)]
    name: Name
    aft_m: Coordinate
    fore_m: Coordinate
    ends_estimated: Flag = False
    """Whether its ends were estimated from its table. If so, shear and bending cannot pass unless it is empty."""


class TankEntry(SpaceEntry):
    contents: Contents
    density_t_m3: LiquidDensity
    max_filling_percent: Filling | None = None
    free_surface: Literal["actual", "max"] = "actual"
    """With "max", its greatest free surface counts in every condition, even when it is empty or full."""
    unconfirmed: tuple[Literal["contents", "density_t_m3"], ...] = ()
    """The keys whose values an import guessed."""


class HoldEntry(SpaceEntry):
    untrimmed_grain_moment_m4: Annotated[Number, Field(ge=0.1, le=10_000_000)] | None = None
    """Its volumetric heeling moment when it is filled with the ends untrimmed."""
    untrimmed_volume_m3: Annotated[Number, Field(ge=0.1, le=10_000_000)] | None = None
    """The volume of grain that it then holds. By default, its whole capacity."""

    @model_validator(mode="after")
    def _has_a_moment_for_its_volume(self) -> Self:
        if self.untrimmed_volume_m3 and not self.untrimmed_grain_moment_m4:
            raise ValueError("untrimmed_volume_m3 is given, so give untrimmed_grain_moment_m4 too")
        return self


class ShipFile(RuleData):
    name: Name
    rules: tuple[str, ...] | None = None
    conventions: Conventions
    methods: Methods = Field(default_factory=Methods)
    particulars: Particulars
    lightship: LightshipEntry
    load_line: LoadLine | None = None
    departure: DepartureTolerances = Field(default_factory=DepartureTolerances)
    draft_marks: DraftMarksEntry | None = None
    propeller: PropellerEntry | None = None
    tanks: tuple[TankEntry, ...] = ()
    holds: tuple[HoldEntry, ...] = ()
    unconfirmed: dict[str, tuple[Annotated[str, Field(max_length=1000)], ...]] = Field(default_factory=dict)
    """What the import of each table assumed and could not prove, as sentences, by the table's name."""

    @property
    def unconfirmed_words(self) -> tuple[str, ...]:
        """A sentence for each thing that still waits to be confirmed."""
        said = [text for texts in self.unconfirmed.values() for text in texts]
        for key, words in _GUESSED.items():
            if ids := [tank.id for tank in self.tanks if key in tank.unconfirmed]:
                said.append(words.format(some(ids, 4)))
        return tuple(f"Unconfirmed: {text}" for text in said)

    @property
    def axes(self) -> Axes:
        return Axes.of(self.conventions, self.particulars.lpp_m)

    @property
    def rule_data(self) -> RuleData:
        """The limits and rule data, converted to the program's own axes."""
        given = RuleData.model_construct(**{key: getattr(self, key) for key in RuleData.model_fields})
        return in_program_axes(given, self.axes)

    @field_validator("rules")
    @classmethod
    def _names_rule_sets(cls, rules: tuple[str, ...] | None) -> tuple[str, ...] | None:
        if rules == ():
            raise ValueError("is empty, so nothing would be checked. List her rule sets, or remove the key")
        for name in rules or ():
            if name not in LISTED:
                raise ValueError(f'there is no rule set "{name}". {suggest(name, LISTED).rstrip(".")}')
        return rules

    @model_validator(mode="after")
    def _agrees_with_its_conventions(self) -> Self:
        axes, lpp_m = self.axes, self.particulars.lpp_m
        check = f"[conventions] measures {axes.x_words}: check that and the figures"
        seen = set()
        for space in (*self.tanks, *self.holds):
            if space.id in seen:
                raise ValueError(f'two spaces have the id "{space.id}". Give each its own')
            seen.add(space.id)
            if axes.x_in(space.aft_m) >= axes.x_in(space.fore_m):
                raise ValueError(f'aft_m of "{space.id}" is not aft of its fore_m. {check}')
        if not 0.15 < axes.x_in(self.lightship.lcg_m) / lpp_m < 0.85:
            raise ValueError(f"lightship.lcg_m lies at or beyond one end of the ship. {check}")
        if (marks := self.draft_marks) and not axes.x_in(marks.aft_x_m) < axes.x_in(marks.mid_x_m) < axes.x_in(
            marks.fore_x_m
        ):
            raise ValueError(f"draft_marks are not in order from aft to forward. {check}")
        if self.load_line and self.load_line.summer_m > self.particulars.depth_m:
            raise ValueError("load_line.summer_m is more than her depth. Give the draft to the summer mark, in metres")
        return self

    @model_validator(mode="after")
    def _has_consistent_rule_data(self) -> Self:
        data, size = self.rule_data, self.particulars
        check = f"[conventions] measures {self.axes.x_words}: check that and the figures"
        for key, value in data:
            entries = value if isinstance(value, tuple) else [value] if value else []
            if any(abs(x_m / size.lpp_m - 0.5) > 0.7 for entry in entries for x_m in positions_m(entry)):
                raise ValueError(f"{key} has a position outside the ship. {check}")
        if reversed_ends := [deck.name for deck in data.decks if deck.aft_m >= deck.fore_m]:
            raise ValueError(f'aft_m of "{reversed_ends[0]}" is not aft of its fore_m. {check}')
        if any(well.aft_m >= well.fore_m for well in data.wells):
            raise ValueError(f"aft_m of a well is not aft of its fore_m. {check}")
        if data.bridge and data.bridge.bow.x_m < max(0.95 * size.lpp_m, data.bridge.eye.x_m):
            raise ValueError(f"bridge.bow is not at her bow. {check}")
        points = (data.bridge.eye, data.bridge.bow, *data.bridge.obstructions) if data.bridge else ()
        heights_m = [("a z_m of bridge", point.z_m) for point in points]
        heights_m += [("masthead.z_m", data.masthead.z_m)] if data.masthead else []
        heights_m += [("icing.deck_z_m", data.icing.deck_z_m)] if data.icing else []
        if low := [key for key, height_m in heights_m if height_m < size.depth_m]:
            raise ValueError(f"{low[0]} is below her deck. Give it above the baseline")
        if len({(frozenset(each.holds), each.service) for each in data.hold_limits}) < len(data.hold_limits):
            raise ValueError('hold_limits has two curves for the same holds and service. Mark one service = "harbour"')
        if len({each.hold for each in data.shear_factors}) < len(data.shear_factors):
            raise ValueError("shear_factors gives one hold twice. Keep one")
        if len({section.x_m for section in data.sections}) < len(data.sections):
            raise ValueError("two sections have the same x_m. Keep one")
        named = [("hold_limits", each.holds, each.double_bottom) for each in data.hold_limits]
        for key, holds, tanks in named + [("shear_factors", (each.hold,), each.topside) for each in data.shear_factors]:
            for kind, ids, spaces in ("hold", holds, self.holds), ("tank", tanks, self.tanks):
                known = [space.id for space in spaces]
                if unknown := [each for each in ids if each not in known]:
                    raise ValueError(f'{key} has no {kind} "{unknown[0]}". {suggest(unknown[0], known).rstrip(".")}')
                if len(set(ids)) < len(ids):
                    raise ValueError(f"{key} lists one {kind} twice. Keep one")
        for limit in data.owner_limits:
            validate_owner_limit(limit, data)
        return self


def read_ship_file(folder: Path) -> ShipFile:
    if not (folder / "ship.toml").is_file():
        raise LoadmasterError(f"{folder}: has no ship.toml, so it is not a ship's folder.")
    return read_toml(folder / "ship.toml", ShipFile)
