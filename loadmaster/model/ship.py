"""A ship, in the program's own axes and units, with her tables ready to read."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from loadmaster.model.axes import Axes
from loadmaster.model.containers.slots import SlotPlan
from loadmaster.model.cross_curves import CrossCurves
from loadmaster.model.damage import Subdivision
from loadmaster.model.errors import EntryError
from loadmaster.model.fields import Amount, Flag, Length, Number, Record
from loadmaster.model.item import Item
from loadmaster.model.methods import Methods
from loadmaster.model.rule_data import RuleData
from loadmaster.model.spaces import Hold, Tank
from loadmaster.model.structure import Blocks, Bonjean, Buoyancy, Frames, Service, StrengthLimits
from loadmaster.model.tables import Array, Page, Table, bracket
from loadmaster.model.unknown import Unknown, UnknownError

GAUGES_FILE = "gauges.toml"


class Particulars(Record):
    lpp_m: Length
    breadth_m: Length
    depth_m: Length
    loa_m: Length | None = None
    keel_thickness_m: Annotated[Number, Field(ge=0, le=1)] = 0.0
    bilge: Literal["round", "sharp"] | None = None
    bilge_keel_area_m2: Amount = 0.0
    service_speed_kn: Amount | None = None
    no_downflooding: Flag = False
    load_line_length_m: Length | None = None
    stern_deck_m: Length | None = None
    """The height of the deck at the stern."""

    @property
    def rule_length_m(self) -> float:
        """The L of the Load Line Convention, the IS Code and MARPOL."""
        return self.load_line_length_m or self.lpp_m


class LoadLine(Record):
    """Drafts to the marks, measured as the tables' drafts are."""

    summer_m: Length
    winter_m: Length | None = None
    tropical_m: Length | None = None
    winter_north_atlantic_m: Length | None = None
    timber_summer_m: Length | None = None
    fresh_water_allowance_m: Annotated[Number, Field(ge=0, le=1)] | None = None

    @model_validator(mode="after")
    def _has_its_marks_in_order(self) -> Self:
        below, above = (0.9, 1.0), (1.0, 1.05)
        sides = {
            "winter_m": below,
            "winter_north_atlantic_m": below,
            "tropical_m": above,
            "timber_summer_m": (1.0, 1.1),
        }
        for key, (least, most) in sides.items():
            if (mark_m := getattr(self, key)) and not least <= mark_m / self.summer_m <= most:
                raise ValueError(f"{key} must be a little {'below' if most == 1 else 'above'} summer_m. Check it")
        if (self.fresh_water_allowance_m or 0.0) > self.summer_m / 30:
            raise ValueError("fresh_water_allowance_m is too large for summer_m. Give it in metres")
        return self


class DepartureTolerances(Record):
    """How far what is observed may lie from what is calculated."""

    tolerance_t: Annotated[Amount, Field(ge=0.001)] | None = None
    """By default 1 % of the displacement, or 2 cm of draft if that is more."""
    tolerance_trim_m: Length | None = None
    """By default 0.25 % of Lpp."""
    tolerance_roll_gm_percent: Annotated[Number, Field(ge=0, le=50)] = 25.0
    tolerance_heel_gm_percent: Annotated[Number, Field(ge=0, le=50)] = 10.0
    roll_coefficient: Annotated[Number, Field(ge=0.2, le=0.6)] | None = None
    """Her own C in T = 2 C B / √GM, where the booklet gives one."""


class Stations(NamedTuple):
    """Three values: aft, amidships and forward."""

    aft: float
    mid: float
    fore: float


class Propeller(NamedTuple):
    x_m: float
    z_m: float
    diameter_m: float


class Hydrostatics(NamedTuple):
    """One row of the hydrostatic table. LCB and KM are NaN in a draft surveyor's table that lacks them."""

    draft_m: float
    lcb_m: float
    lcf_m: float
    kb_m: float
    km_m: float
    mct_tm_cm: float
    tpc_t_cm: float
    lwl_m: float

    def require(self, name: Literal["lcb_m", "km_m"]) -> float:
        """LCB or KM. Raises `UnknownError` if her table lacks it."""
        value = self.km_m if name == "km_m" else self.lcb_m
        if math.isnan(value):
            raise UnknownError(f"Her hydrostatic table has no {name[:-2].upper()}. It is for draft surveys only.")
        return value


_KB, _KM = Hydrostatics._fields.index("kb_m"), Hydrostatics._fields.index("km_m")


class HydrostaticPage(Page):
    """The hydrostatic table for one trim, by displacement.

    BM is the waterplane's inertia over the volume, so a straight line between two rows overstates KM at light drafts.
    The inertia, BM × displacement, is read on a straight line instead, which is exact for a wall-sided hull. Where that
    would give more than the straight line does, or both rows print the same KM, the straight line is used.
    """

    __slots__ = ()

    def at(self, key: float) -> Array | None:
        figures = super().at(key)
        if figures is not None:
            row, share = bracket(self.keys, key)
            below, above = self.rows[row : row + 2].tolist()
            fall_m = max(below[_KM] - below[_KB] - above[_KM] + above[_KB], 0.0) if below[_KM] != above[_KM] else 0.0
            figures[_KM] -= share * (1 - share) * fall_m * (self.keys[row + 1] - self.keys[row]) / key
        return figures


class LimitCurve(NamedTuple):
    table: Table
    measure: Literal["min_gm_m", "max_kg_m"]


SealState = Literal["unsealed", "sealed", "changed"]


class Seal(NamedTuple):
    state: SealState
    words: str


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Ship:
    """Made by `load_ship`. A table that she lacks is an `Unknown` that says so."""

    name: str
    folder: Path
    sha256: str
    """The checksum of her data as read. It changes with a figure, but not with a comment or a line ending."""
    file_sha256: Mapping[str, str]
    """The same for each file."""
    seal: Seal
    rules: tuple[str, ...]
    axes: Axes
    methods: Methods
    draft_at: Literal["midship", "lcf"]
    """Where her booklet's drafts are. Those of `hydrostatics` and `displacements` have been brought amidships."""
    table_density_t_m3: float
    particulars: Particulars
    lightship: Item
    load_line: LoadLine | Unknown
    departure: DepartureTolerances
    data: RuleData
    draft_marks_x_m: Stations | None
    propeller: Propeller | None
    tanks: Mapping[str, Tank]
    holds: Mapping[str, Hold]
    hydrostatics: Table
    """By displacement; the columns of `Hydrostatics`."""
    displacements: Table
    """The same table by draft; one column."""
    cross_curves: CrossCurves | Unknown
    flooding_angles: Table | Unknown
    deck_edge_angles: Table | Unknown
    windage: Table | Unknown
    """Area, the height of its centre, the height of the underwater centre, and 1 if it is of the bare hull alone."""
    limit_curve: LimitCurve | Unknown
    bonjean: Bonjean | Unknown
    """Her real sections, for drawing her."""
    buoyancy: Buoyancy | Unknown
    lightship_blocks: Blocks | Unknown
    strength_limits: Mapping[Service, StrengthLimits]
    force_unit: Literal["kN", "t"]
    """The unit of the booklet's shear forces, in which people are shown them."""
    frames: Frames | None
    unconfirmed: tuple[str, ...]
    """A sentence for each thing that an import guessed, and that nobody has confirmed."""
    slots: SlotPlan | None = None
    has_torsion_limits: bool = False
    subdivision: Subdivision | None = None
    """Read with her only if she has a damage.toml."""
    file_times: frozenset[tuple[str, int, int]] | None = None
    """The name, size and time of each of her files, from just before they were read."""
    outdated: Unknown | None = None
    """Set when her tables were built from files that have been edited since. No check then passes."""

    def __repr__(self) -> str:
        return f"<Ship {self.name}>"

    @property
    def has_gauges(self) -> bool:
        return any(name == GAUGES_FILE for name, _, _ in self.file_times or ())

    @property
    def drafts_read_x_m(self) -> Stations:
        """Where her drafts are read: at her marks, or at the perpendiculars and amidships if she gives none."""
        return self.draft_marks_x_m or Stations(0.0, self.particulars.lpp_m / 2, self.particulars.lpp_m)

    def hydrostatics_at(self, table_displacement_t: float, trim_m: float) -> Hydrostatics | Unknown:
        row = self.hydrostatics.at(table_displacement_t, trim_m)
        return row if isinstance(row, Unknown) else Hydrostatics(*row.tolist())

    def resting_lcg_m(self, row: Hydrostatics, trim_m: float, kg_m: float) -> float:
        """The LCG at which she rests at this trim, by her booklet's method. `row` is for that trim."""
        tilt_m = 0.0 if self.methods.trim == "lcb" else (kg_m - row.kb_m) * trim_m / self.particulars.lpp_m
        return row.lcb_m + tilt_m

    def require_name(self, name: str | None) -> None:
        """Raises `EntryError` if a file names a different ship."""
        if name not in (None, self.name):
            raise EntryError("ship", f"this was made for {name}, not for {self.name}.")

    def place(self, x_m: float) -> str:
        """A position along the ship in words: by frame where she has a table of them."""
        frame = self.frames.frame_at(x_m) if self.frames else None
        return self.axes.place(x_m) if frame is None else f"frame {round(frame)}"
