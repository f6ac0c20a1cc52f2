"""What the engine calculates, stage by stage. The rules check these figures, and the reports show them."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from loadmaster.model.cargo import Grade, Parcel
from loadmaster.model.condition import Condition, Weight, Zone
from loadmaster.model.container_stow import Stow
from loadmaster.model.damage import Damage
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.item import Item
from loadmaster.model.levers import LeverCurve
from loadmaster.model.shifting import GREATEST, Shift
from loadmaster.model.ship import Hydrostatics, Ship, Stations
from loadmaster.model.spaces import Attitude, Hold, Tank
from loadmaster.model.structure import StrengthLimits
from loadmaster.model.tables import Array
from loadmaster.model.unknown import Unknown

FULL_STOW_PERCENT = 98.0
"""The share of the length of her wells that a full stow covers. The rest allows for rounding of the ends."""


class TankState(NamedTuple):
    space: Tank
    item: Item
    volume_m3: float
    percent: float
    sounding_m: float
    ullage_m: float | None
    density_t_m3: float
    slack: bool
    surface_m3: float
    """The filling whose free surface is counted: 0 for none, or `GREATEST`."""
    grade: Grade | None = None
    water_m3: float = 0.0
    """The part of its volume that is free water. `density_t_m3` is that of the rest."""

    def mass_left_t(self, volume_m3: float) -> float:
        """Its mass at another volume. The free water is the last to go."""
        return volume_m3 * self.density_t_m3 + min(volume_m3, self.water_m3) * (SEA_WATER_T_M3 - self.density_t_m3)

    def volume_left_m3(self, mass_t: float) -> float:
        water_m3 = min(self.water_m3, mass_t / SEA_WATER_T_M3)
        return water_m3 + (mass_t - water_m3 * SEA_WATER_T_M3) / self.density_t_m3

    @property
    def surface_word(self) -> str:
        return "max" if self.surface_m3 == GREATEST else "slack" if self.slack else ""


class StowedParcel(Weight):
    """A parcel as a weight, at the position and the height that its place gives it."""

    parcel: Parcel
    hold: str | None
    floor_m: float
    """The height of the tank top, deck or hatch that bears it."""
    base_m: float
    height_m: float
    beneath: tuple[Parcel, ...]
    """The parcels that it lies on."""


class HoldState(NamedTuple):
    """A hold. `item`, `volume_m3` and `depth_m` are for its bulk cargo. `percent` and the grain count parcels too."""

    space: Hold
    item: Item
    volume_m3: float
    percent: float
    depth_m: float
    grain: bool
    grain_moment_tm: float | None
    """None for grain in a hold whose table gives no heeling moments."""
    missing_grain_data: Unknown | None = None
    """Set if the true grain moment is not known, and can only be greater."""
    parcels_m3: float = 0.0

    @property
    def free_m3(self) -> float:
        return self.space.capacity_m3 - self.volume_m3 - self.parcels_m3


@dataclass(frozen=True, slots=True)
class Loading:
    """The table of moments. Every tank and hold that has a calibration table is here, empty or not."""

    tanks: tuple[TankState, ...]
    holds: tuple[HoldState, ...]
    weights: tuple[Item, ...]
    entries: tuple[Weight, ...]
    """Each of `weights` as it was entered, but with the kind that it counts as. Then parcels, and then bays."""
    allowances: tuple[Item, ...]
    """Ice, and water in deck cargo."""
    deadweight: Item
    total: Item
    attitude: Attitude
    """The trim and heel at which the soundings were read."""
    shift: Shift | None = None
    """None if no tank is corrected by shifting moments."""
    stow: Stow | None = None
    """None if she has no containers."""

    @property
    def items(self) -> list[Item]:
        """Everything aboard but the lightship."""
        holds, tanks = (state.item for state in self.holds), (state.item for state in self.tanks)
        return [*holds, *self.weights, *self.allowances, *tanks]

    @property
    def parcels(self) -> list[tuple[StowedParcel, Item]]:
        pairs = zip(self.entries, self.weights, strict=True)
        return [(each, item) for each, item in pairs if isinstance(each, StowedParcel)]

    @property
    def free_surface_correction_m(self) -> float:
        return self.total.fsm_tm / self.total.mass_t

    @property
    def kg_fluid_m(self) -> float:
        return self.total.vcg_m + self.free_surface_correction_m

    def shift_correction_m(self, heel_deg: float) -> float:
        """What GZ loses to shifting moments at this heel, beyond what the fluid KG takes off."""
        return float(self.shift.extra_tm(np.array([heel_deg]))[0]) / self.total.mass_t if self.shift else 0.0


@dataclass(frozen=True, slots=True)
class FloatingPosition:
    """The upright floating position. Drafts are moulded."""

    table_displacement_t: float
    """What the same volume would weigh in the water that the tables are for."""
    hydrostatics: Hydrostatics
    """With MCT and TPC for the water she is in."""
    trim_by_stern_m: float
    draft_mid_m: float
    lpp_m: float

    def draft_at(self, x_m: float) -> float:
        return self.draft_mid_m + self.trim_by_stern_m * (0.5 - x_m / self.lpp_m)

    @property
    def drafts_m(self) -> Stations:
        return Stations(self.draft_at(0.0), self.draft_mid_m, self.draft_at(self.lpp_m))


@dataclass(frozen=True, slots=True)
class InitialStability:
    km_m: float
    gm_solid_m: float
    gm_fluid_m: float
    roll_period_s: float | None


@dataclass(frozen=True, slots=True)
class Righting:
    """The GZ curve, towards the side she lists to."""

    gz: LeverCurve
    side: float
    """The side she lists to: 1 for starboard, and when upright; -1 for port."""


class TimberStow(NamedTuple):
    """A stow of timber on deck that is claimed to be a full one, as measured."""

    covered_percent: float | None
    """The percentage of the length of her wells that it covers. None if it is not known where they are."""
    standard_height_m: float
    missing_data: Unknown | None
    """What is not given, and was assumed in the stow's favour."""

    @property
    def is_full(self) -> bool:
        """Whether it is a full stow. Only then may she use the timber criteria and her timber marks."""
        return self.missing_data is None and (self.covered_percent or 0.0) >= FULL_STOW_PERCENT


class Windage(NamedTuple):
    """Her windage, including the deck cargo."""

    area_m2: float
    centre_z_m: float
    underwater_centre_z_m: float
    cargo_area_m2: float
    hull_only: bool


class Opening(NamedTuple):
    """The downflooding angle and its opening. A ship without one has an infinite angle."""

    angle_deg: float
    name: str


@dataclass(frozen=True, slots=True)
class Marks:
    """The load line that applies, in the water she is in."""

    zone: Zone
    mark_m: float
    dock_water_allowance_m: float
    tonnes_to_marks_t: float | None
    surely_overloaded: bool
    """She is heavier than the mark allows at any trim, which can be known even beyond the end of her tables."""

    @property
    def greatest_draft_m(self) -> float:
        return self.mark_m + self.dock_water_allowance_m


@dataclass(frozen=True, slots=True, eq=False)
class Girder:
    """Still-water loads along the whole length. Hogging is positive (IACS UR S11.2.1.1)."""

    x_m: Array
    weight_aft_t: Array
    """The mass aft of each point."""
    buoyancy_aft_t: Array
    shear_kn: Array
    bending_knm: Array
    draft_aft_m: float
    """The waterline at which her buoyancy balances the weights."""
    draft_fore_m: float
    corrected_shear_kn: Array | None = None
    """Where a bulk carrier's correction applies."""
    amended: "Girder | None" = None
    """The loads with her amended buoyancy, if its data has a flaw."""

    @property
    def judged_shear_kn(self) -> Array:
        return self.shear_kn if self.corrected_shear_kn is None else self.corrected_shear_kn


@dataclass(frozen=True, slots=True)
class DraftCheck:
    """The observed drafts, compared with the entries."""

    drafts_m: Stations
    """Observed; moulded, at the perpendiculars."""
    sag_m: float | None
    """Negative for a hog. None without a reading amidships."""
    displacement_t: float
    expected: FloatingPosition
    """The floating position that the entries give in the observed water."""
    unexplained_t: float
    """Positive where more is aboard than was entered."""
    unexplained_x_m: float | None
    """None where no one mass within her length explains both the drafts and the trim."""
    worst_height_m: float
    worst_gm_m: float
    """Her fluid GM if the unexplained mass is, or is missing, at that height."""

    @property
    def trim_by_stern_m(self) -> float:
        return self.drafts_m.aft - self.drafts_m.fore


Change = Literal["no-ice", "timber-soaked", "sea-water", "consumables-slack", "load-lost"]


class State(NamedTuple):
    """A variation of the condition as entered, in which she must also pass."""

    changes: frozenset[Change]
    words: str
    """Like "with the timber soaked"."""
    figures: "Figures"


@dataclass(frozen=True, slots=True, eq=False)
class Figures:
    """Everything that the engine calculates for one condition. What it could not calculate is an `Unknown`."""

    ship: Ship
    condition: Condition
    loading: Loading
    position: FloatingPosition | Unknown
    stability: InitialStability | Unknown
    righting: Righting | Unknown
    downflooding: Opening | Unknown
    deck_edge_deg: float | Unknown
    windage: Windage | Unknown
    marks: Marks | Unknown
    girder: Girder | Unknown
    strength_limits: StrengthLimits | Unknown
    draft_check: DraftCheck | Unknown
    trim_out_of_range: Unknown | None
    """Set if her trim is so far outside her tables that no stability check may pass."""
    missing_data: Unknown | None
    """Set if a mass aboard could not be calculated, or her tables are out of date. No check then passes."""
    timber_stow: TimberStow | None
    damage: Damage | Unknown | None = None
    """Her stored cases. None where they do not apply, or are left out of a search."""
    states: tuple[State, ...] = ()
    before_loss: "Figures | None" = None
    """In a state with the hook load lost: her figures while it still hung."""
    working_cargo: bool = False
    """Whether this is a moment of loading or discharging, before the end of the work."""

    @property
    def has_full_timber_stow(self) -> bool:
        return self.timber_stow is not None and self.timber_stow.is_full

    def state(self, change: Change) -> State | None:
        """The state that differs from this one in just that way."""
        return next((state for state in self.states if state.changes == {change}), None)

    @property
    def in_port(self) -> "Figures":
        """The figures without the allowances for ice and trapped water, to compare with observations."""
        return state.figures if (state := self.state("no-ice")) else self
