"""Flooding by lost buoyancy. She is free to sink, trim and heel, and the liquid in a breached tank is lost."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loadmaster.engine.damage.compartment_solids import hull_of, require_no_overlap, solid_of
from loadmaster.engine.damage.geometry_check import DRAFT_SHARE_OF_LPP, HEEL_DEG, BookletValues
from loadmaster.engine.loading.weights import combine
from loadmaster.hull.equilibrium import Floating
from loadmaster.hull.lost_buoyancy import FloodedHull, OpenSpace, afloat, liquid_in, scan_trims
from loadmaster.hull.solid import attitudes
from loadmaster.model.damage import Case, Damage, Flooded, FloodOutcome, Heeling, Subdivision
from loadmaster.model.figures import Figures
from loadmaster.model.item import Item
from loadmaster.model.tables import Array
from loadmaster.model.unknown import need

STAGES = (0.25, 0.5, 0.75)
FINE_DEG = 0.1


class HeelRange(NamedTuple):
    """The heels that are solved, to each side. Values between them are interpolated by a cubic."""

    step_deg: float
    last_deg: float

    @property
    def heels_deg(self) -> Array:
        return np.arange(-self.last_deg, self.last_deg + self.step_deg / 2, self.step_deg, dtype=np.float64)


CRITERIA_HEELS, FULL_HEELS = HeelRange(2.5, 52.5), HeelRange(2.5, 70.0)


class IntactLoading(NamedTuple):
    """The parts of an intact condition that flooding needs. It is hashable, so that results can be cached."""

    total: Item
    tanks: tuple[tuple[str, Item, float], ...]
    """The id, the contents and their volume."""
    density_t_m3: float
    drafts_m: tuple[float, float]
    lpp_m: float
    booklet_values: BookletValues

    @classmethod
    def of(cls, figures: Figures) -> "IntactLoading":
        loading, position = figures.loading, need(figures.position)
        tanks = tuple(
            (state.space.id, state.item, state.volume_m3)
            for state in loading.tanks
            if state.item.mass_t or state.item.fsm_tm
        )
        drafts_m = position.drafts_m.aft, position.drafts_m.fore
        return cls(
            loading.total,
            tanks,
            figures.condition.water_density_t_m3,
            drafts_m,
            position.lpp_m,
            BookletValues.of(figures),
        )

    def without(self, spaces: Sequence[str]) -> Item:
        """The total mass after the liquid in these spaces is lost."""
        lost = (
            item._replace(mass_t=-item.mass_t, fsm_tm=-item.fsm_tm) for each, item, _ in self.tanks if each in spaces
        )
        return combine("Displacement", [self.total, *lost])


@lru_cache(maxsize=8)
def stored_cases(subdivision: Subdivision, load: IntactLoading, cases: tuple[Case, ...]) -> Damage:
    """Cases of damage.toml, calculated. They are cached, so that an undo or a signature needs no second wait."""
    return flood(subdivision, load, cases, {}, CRITERIA_HEELS)


def flood(
    subdivision: Subdivision,
    load: IntactLoading,
    cases: Sequence[Case],
    permeabilities: Mapping[str, float],
    heel_range: HeelRange,
) -> Damage:
    """The final stage of each case. `permeabilities` overrides those of the subdivision."""
    every = [*cases, Case("Intact", ())]
    totals, heels_rad = [load.without(case.spaces) for case in every], np.radians(heel_range.heels_deg)
    volumes_m3 = np.array([total.mass_t / load.density_t_m3 for total in totals])
    centres_m = np.array([(total.lcg_m, total.tcg_m, total.vcg_m) for total in totals])
    body = _flooded_hull(subdivision, every, permeabilities)
    upright, outcomes = _upright(body, volumes_m3, centres_m, load)
    km_m = _km_m(body, upright, centres_m, volumes_m3)

    floating = np.array([at for at, outcome in enumerate(outcomes[:-1]) if outcome == "afloat"], dtype=np.intp)
    heeled, solved = _heeled(body, volumes_m3, centres_m, upright, floating, heels_rad)
    found = []
    for at, (case, total) in enumerate(zip(cases, totals, strict=False)):
        flooded = Flooded(case, total, load.total.mass_t - total.mass_t, outcomes[at])
        if outcomes[at] == "afloat":
            own = int(floating.searchsorted(at)) * len(heels_rad) + np.arange(len(heels_rad))
            flooded = _with_curves(
                subdivision, flooded, load, heel_range, heeled.cases(own), solved[own], centres_m[at], float(km_m[at])
            )
        found.append(flooded)
    whole = np.array([len(cases)])
    inclined, (settled,) = afloat(
        body.only(whole), volumes_m3[whole], centres_m[whole], np.radians([HEEL_DEG]), upright.cases(whole)
    )
    opened = {each for case in cases for each in case.spaces}
    disagreement = next(
        load.booklet_values.differences(subdivision, opened, float(inclined.kn_m[0]) if settled else None), ""
    )
    apart_m = (
        np.abs(_drafts_m(upright, load.lpp_m)[:, -1] - load.drafts_m).max() if outcomes[-1] == "afloat" else np.inf
    )
    if apart_m > DRAFT_SHARE_OF_LPP * load.lpp_m:
        disagreement = f"For the intact ship, her geometry and her tables differ by {apart_m:.2f} m in draft."
    return Damage(tuple(found), disagreement, any(not each.weathertight for each in subdivision.openings))


def stages(
    subdivision: Subdivision, load: IntactLoading, final: Flooded, permeabilities: Mapping[str, float]
) -> Iterator[tuple[float, Flooded]]:
    """The intermediate stages of flooding, each with its share of the final floodwater.

    Each space holds that share, and what is left of its own liquid. They are added weights in an intact hull, and run
    to the low side as she heels.
    """
    if final.drafts_m is None or not final.case.spaces:
        return
    heel_range, (aft_m, fore_m), heel_rad = HeelRange(5.0, 60.0), final.drafts_m, np.radians(final.heel_deg or 0.0)
    own = {each: (volume_m3, item.mass_t) for each, item, volume_m3 in load.tanks}
    frame = attitudes(heel_rad, np.arctan((aft_m - fore_m) * np.cos(heel_rad) / load.lpp_m))
    spaces = []
    for each in final.case.spaces:
        solid, share = (
            solid_of(subdivision, each),
            permeabilities.get(each, subdivision.compartments[each].permeability),
        )
        sea_m3 = float(solid.under(frame, frame[:, 2, 2] * aft_m).volume_m3[0])
        own_m3, own_t = own.get(each, (0.0, 0.0))
        spaces.append((solid, own_m3, own_t, sea_m3, share * sea_m3 * load.density_t_m3))
    heels_rad, dry = np.radians(heel_range.heels_deg), final.total
    body = FloodedHull(hull_of(subdivision), (), np.zeros(len(heels_rad), dtype=np.intp))
    for stage in STAGES:
        liquids = [
            (solid, own_m3 + stage * (sea_m3 - own_m3), own_t + stage * (sea_t - own_t))
            for solid, own_m3, own_t, sea_m3, sea_t in spaces
        ]
        mass_t = dry.mass_t + sum(each[2] for each in liquids)
        heeled, solved = _start(load, len(heels_rad)), np.ones(len(heels_rad), dtype=np.bool_)
        for _ in range(3):  # the liquids move with the trim that they cause
            frames = attitudes(heels_rad, heeled.trim_rad)
            lying = [(t, t / m3, *liquid_in(solid, frames, m3)) for solid, m3, t in liquids if t > 1e-9]
            moments_tm = sum((t * centre_m for t, _, centre_m, _ in lying), np.zeros((len(frames), 3)))
            centres_m = (dry.mass_t * np.array([dry.lcg_m, dry.tcg_m, dry.vcg_m]) + moments_tm) / mass_t
            heeled, solved = afloat(
                body, np.full(len(frames), mass_t / load.density_t_m3), centres_m, heels_rad, heeled
            )
        x_m, y_m, z_m = centres_m[level := len(heels_rad) // 2].tolist()
        km_m = _km_m(body, heeled, centres_m, mass_t / load.density_t_m3)[level]
        km_m -= sum(density * inertia_m4[level] for _, density, _, inertia_m4 in lying) / mass_t
        flooded = Flooded(
            final.case, dry._replace(mass_t=mass_t, lcg_m=x_m, tcg_m=y_m, vcg_m=z_m), final.lost_t * stage, "afloat"
        )
        yield stage, _with_curves(subdivision, flooded, load, heel_range, heeled, solved, centres_m, float(km_m))


def _km_m(body: FloodedHull, floating: Floating, centres_m: Array, volumes_m3: Array | float) -> Array:
    """KM as KG + GM, with GM along the true vertical."""
    frames = attitudes(floating.heel_rad, floating.trim_rad)
    wet = body.under(frames, floating.level_m)
    above_g_m = wet.centre_m[:, 2] - np.einsum("ij,ij->i", frames[:, 2], centres_m)
    km_m: Array = centres_m[:, 2] + above_g_m + wet.inertia_m4[:, 1] / volumes_m3
    return km_m


def _flooded_hull(subdivision: Subdivision, cases: Sequence[Case], permeabilities: Mapping[str, float]) -> FloodedHull:
    open_spaces = []
    for case in cases:
        require_no_overlap(subdivision, case.spaces)
    for each in dict.fromkeys(each for case in cases for each in case.spaces):
        share = permeabilities.get(each, subdivision.compartments[each].permeability)
        open_spaces.append(
            OpenSpace(solid_of(subdivision, each), np.array([share * (each in case.spaces) for case in cases]))
        )
    return FloodedHull(hull_of(subdivision), open_spaces, np.arange(len(cases)))


def _start(load: IntactLoading, count: int) -> Floating:
    """The solver's first guess: the intact floating position from her tables."""
    aft_m, fore_m = load.drafts_m
    middle_m, zeros = np.tile([load.lpp_m / 2, 0.0, (aft_m + fore_m) / 2], (count, 1)), np.zeros(count)
    return Floating(zeros, zeros + np.arctan((aft_m - fore_m) / load.lpp_m), zeros, middle_m, zeros)


def _upright(
    body: FloodedHull, volumes_m3: Array, centres_m: Array, load: IntactLoading
) -> tuple[Floating, list[FloodOutcome]]:
    """The upright position and the outcome of each case.

    She founders only if a scan shows that no trim holds her. Any other failure is reported as unsolved.
    """
    zeros = np.zeros(len(volumes_m3))
    upright, solved = afloat(body, volumes_m3, centres_m, zeros, _start(load, len(zeros)))
    outcomes: list[FloodOutcome] = ["sinks" if sunk else "afloat" for sunk in (body.volumes_m3 <= volumes_m3).tolist()]
    for at in (at for at, outcome in enumerate(outcomes) if outcome == "afloat" and not solved[at]):
        one = np.array([at])
        near = scan_trims(body.only(one), float(volumes_m3[at]), centres_m[at])
        if isinstance(near, float):
            outcomes[at] = "founders by the stern" if near > 0 else "founders by the head"
            continue
        again, (settled,) = afloat(body.only(one), volumes_m3[one], centres_m[one], zeros[one], near)
        outcomes[at] = "afloat" if settled else "unsolved"
        for values, value in zip(upright, again, strict=True):
            values[at] = value[0]
    return upright, outcomes


def _heeled(
    body: FloodedHull, volumes_m3: Array, centres_m: Array, upright: Floating, which: np.ndarray, heels_rad: Array
) -> tuple[Floating, np.ndarray]:
    """Each case at every heel, and whether it was solved. Every third heel is solved first, as a start for the rest."""
    count, coarse = len(heels_rad), np.arange(len(heels_rad) // 2 % 3, len(heels_rad), 3)
    if not len(which):
        return upright, np.zeros(0, dtype=np.bool_)

    def solve(heels: np.ndarray, start: Floating) -> tuple[Floating, np.ndarray]:
        rows = np.repeat(which, len(heels))
        return afloat(body.only(rows), volumes_m3[rows], centres_m[rows], np.tile(heels_rad[heels], len(which)), start)

    level = upright.cases(np.repeat(which, len(coarse)))
    rough, solved = solve(coarse, level)
    start = np.column_stack([rough.trim_rad, rough.flotation_m])
    start[~solved] = np.column_stack([level.trim_rad, level.flotation_m])[~solved]
    rest = np.delete(np.arange(count), coarse)
    start = (_cubic(len(coarse), (rest - coarse[0]) / 3) @ start.reshape(len(which), len(coarse), 4)).reshape(-1, 4)
    near = upright.cases(np.repeat(which, len(rest)))._replace(trim_rad=start[:, 0], flotation_m=start[:, 1:])
    between, solved_between = solve(rest, near)
    places = [(count * np.arange(len(which))[:, None] + heels).ravel() for heels in (coarse, rest)]
    order = np.concatenate(places).argsort()
    both = Floating(*map(np.concatenate, zip(rough, between, strict=True)))
    return both.cases(order), np.concatenate([solved, solved_between])[order]


def _with_curves(
    subdivision: Subdivision,
    flooded: Flooded,
    load: IntactLoading,
    heel_range: HeelRange,
    heeled: Floating,
    solved: np.ndarray,
    centres_m: Array,
    km_m: float,
) -> Flooded:
    """The case with its curves against heel, which run from upright to the first heel that was not solved."""
    middle = len(solved) // 2
    first, last = (middle + way * (int(np.append(solved[middle::way], False).argmin()) - 1) for way in (-1, 1))
    if min(middle - first, last - middle) < 2:
        return Flooded(flooded.case, flooded.total, flooded.lost_t, "unsolved")
    kept, total = np.arange(first, last + 1), flooded.total
    heeled, centres_m = heeled.cases(kept), np.broadcast_to(centres_m, (len(solved), 3))[kept]
    raised_m = centres_m[:, 2] + total.fsm_tm / total.mass_t
    gz_m = heeled.kn_m - centres_m[:, 1] * np.cos(heeled.heel_rad) - raised_m * np.sin(heeled.heel_rad)
    openings = tuple(each for each in subdivision.openings if each.leads_to not in flooded.case.spaces)
    heights_m = heeled.heights_m(np.array([each.point_m for each in openings]).reshape(-1, 3)).T
    steps = round(heel_range.step_deg / FINE_DEG)
    places = np.arange((len(kept) - 1) * steps + 1)
    fine = _fine(len(kept), steps)
    deck_m = (heeled.heights_m(subdivision.deck_edge_m).T @ fine).min(axis=0)
    heel_deg = (places + (first - middle) * steps).astype(np.float64) * FINE_DEG
    curves = Heeling(heel_deg, gz_m @ fine, _drafts_m(heeled, load.lpp_m) @ fine, heights_m @ fine, deck_m)
    return Flooded(
        flooded.case, total, flooded.lost_t, "afloat", openings, curves, km_m, subdivision.knows_weathertight
    )


def _drafts_m(floating: Floating, lpp_m: float) -> Array:
    up = attitudes(floating.heel_rad, floating.trim_rad)[:, 2]
    return np.array([(floating.level_m - up[:, 0] * x_m) / up[:, 2] for x_m in (0.0, lpp_m)])


@lru_cache(maxsize=16)
def _fine(count: int, steps: int) -> Array:
    return np.ascontiguousarray(_cubic(count, np.arange((count - 1) * steps + 1) / steps).T)


def _cubic(count: int, places: Array) -> Array:
    """The weights that read evenly spaced values at these places, each by the cubic through the four nearest."""
    first = np.clip(np.floor(places).astype(np.intp) - 1, 0, count - 4)
    weights, along = np.zeros((len(places), count)), places - first
    for knot in range(4):
        factors = [(along - other) / (knot - other) for other in range(4) if other != knot]
        weights[np.arange(len(places)), first + knot] = np.prod(factors, axis=0)
    return weights
