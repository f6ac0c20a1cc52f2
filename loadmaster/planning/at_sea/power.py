"""Her power at a speed, from the best source that she has."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from loadmaster.engine.at_sea import holtrop, michell
from loadmaster.engine.at_sea.power_table import PowerTable, on_curve
from loadmaster.engine.at_sea.waves import sections_at
from loadmaster.model.fields import KNOT_M_S
from loadmaster.model.figures import Figures
from loadmaster.model.passage import PassageData
from loadmaster.model.structure import Bonjean
from loadmaster.model.tables import Array
from loadmaster.model.unknown import known, need

SHAFT_EFFICIENCY = 0.99
FAR_FROM_TRIAL = 0.2


class PowerSource(NamedTuple):
    data: PassageData
    table: PowerTable | None

    @property
    def name(self) -> Literal["table", "trial", "holtrop"]:
        return "table" if self.table else "trial" if self.data.trial else "holtrop"

    def power_kw(self, figures: Figures, speed_kn: float, trim_m: float | None = None) -> float:
        """With her sea margin. Only her table knows the effect of another trim."""
        position, trial, engine = need(figures.position), self.data.trial, self.data.engine
        if self.table:
            calm_kw = self.table.power_kw(
                position.draft_mid_m, position.trim_by_stern_m if trim_m is None else trim_m, speed_kn
            )
        elif trial:  # by the Admiralty coefficient
            calm_kw = on_curve((np.array(trial.speed_kn), np.array(trial.power_kw)), speed_kn, "Her trial curve")
            calm_kw *= (figures.loading.total.mass_t / trial.displacement_t) ** (2 / 3)
        else:
            towing_kw = holtrop.resistance(form_of(figures, self.data), speed_kn * KNOT_M_S).total * speed_kn * KNOT_M_S
            calm_kw = towing_kw / engine.propulsive_efficiency / SHAFT_EFFICIENCY
        return calm_kw * (1 + engine.sea_margin_percent / 100)

    def speeds_kn(self, near_kn: float) -> list[float]:
        """Those for a table of power against speed."""
        own = self.table.speeds_kn if self.table else self.data.trial.speed_kn if self.data.trial else None
        low, high = (own[0], own[-1]) if own else (max(round(0.6 * near_kn), 1), round(1.2 * near_kn))
        return sorted({low, high, near_kn, *map(float, np.arange(np.ceil(low), high))})

    def cautions(self, figures: Figures, speed_kn: float) -> Iterator[str]:
        if self.table:
            yield from filter(None, [self.data.note])
        elif trial := self.data.trial:
            if abs(figures.loading.total.mass_t / trial.displacement_t - 1) > FAR_FROM_TRIAL:
                yield f"Her trial was at {trial.displacement_t:.0f} t. So far from that, her power is uncertain."
        else:
            form = form_of(figures, self.data)
            yield "Her power is an estimate by Holtrop's method, good to about 10 %. She has no power table or trial."
            if not form.is_in_range(speed_kn * KNOT_M_S):
                ratios = f"L/B {form.length_m / form.breadth_m:.1f}, B/T {form.breadth_m / form.draft_m:.1f}"
                fn = form.froude(speed_kn * KNOT_M_S)
                yield f"She is outside the range of that method, with CP {form.cp:.2f}, {ratios} and Fn {fn:.2f}."
            if (parts := holtrop.resistance(form, speed_kn * KNOT_M_S)).bulb > 0.1 * parts.total:
                yield "Her bulb is near the surface, where that method is poor."


def form_of(figures: Figures, data: PassageData) -> holtrop.Form:
    """Her waterline is taken to end at the forward perpendicular. With no Bonjean curves, CM is Kerlen's estimate."""
    ship, position = figures.ship, need(figures.position)
    hull, row, draft_m = ship.particulars, position.hydrostatics, position.draft_mid_m
    volume_m3 = figures.loading.total.mass_t / figures.condition.water_density_t_m3
    cb = volume_m3 / (row.lwl_m * hull.breadth_m * draft_m)
    cm = 1.006 - 0.0056 * cb**-3.56
    if bonjean := known(ship.bonjean):
        cm = float(bonjean.at(np.full(len(bonjean.x_m), draft_m))[0].max()) / (hull.breadth_m * draft_m)
    return holtrop.Form(
        length_m=row.lwl_m,
        breadth_m=hull.breadth_m,
        draft_fore_m=position.drafts_m.fore,
        draft_aft_m=position.drafts_m.aft,
        volume_m3=volume_m3,
        lcb_percent=100 * (figures.loading.total.lcg_m - hull.lpp_m + row.lwl_m / 2) / row.lwl_m,
        cm=min(max(cm, cb, 0.3), 1.0),
        cwp=100 * row.tpc_t_cm / (ship.table_density_t_m3 * row.lwl_m * hull.breadth_m),
        details=data.hull,
    )


def michell_curves(figures: Figures, sections: Bonjean, data: PassageData) -> tuple[Array, Array, Array]:
    """Speeds in knots, with Michell's wave resistance and the friction at each in kN. She is on an even keel."""
    form, draft_m = form_of(figures, data), need(figures.position).draft_mid_m
    z_m = np.linspace(max(sections.keys[1], -draft_m) + 1e-6, draft_m, 21)
    half_m = np.array([sections_at(sections, sections.x_m, np.full(len(sections.x_m), z))[1] / 2 for z in z_m]).T
    half_m[-1] = 0.0
    speeds_m_s = np.linspace(0.1, 0.5, 41) / form.froude(1.0)
    waves_kn = [michell.wave_resistance_kn(sections.x_m, z_m - draft_m, half_m, each) for each in speeds_m_s]
    coefficients = np.array([holtrop.friction_coefficient(each, form.length_m) for each in speeds_m_s])
    return speeds_m_s / KNOT_M_S, np.array(waves_kn), holtrop.RHO * speeds_m_s**2 / 2000 * form.wetted_m2 * coefficients
