"""Fuel, CO₂ and the carbon intensity indicator (MEPC.352(78) to 354(78), 364(79) and 400(83))."""

from bisect import bisect_right
from typing import NamedTuple

from loadmaster.model.passage import CiiType, Engine
from loadmaster.model.unknown import UnknownError

USUAL_SFOC_G_KWH = 175.0
CO2_PER_TONNE = {"diesel": 3.206, "light": 3.151, "heavy": 3.114, "lng": 2.750, "methanol": 1.375}
_REDUCTIONS = dict(zip(range(2023, 2031), (5, 7, 9, 11, 13.625, 16.25, 18.875, 21.5), strict=True))
_LINES = {
    "bulk-carrier": (4745, 0.622),
    "tanker": (5247, 0.610),
    "container": (1984, 0.489),
    "general-cargo": (31_948, 0.792),
}
_BOUNDS = {
    "bulk-carrier": (0.86, 0.94, 1.06, 1.18),
    "tanker": (0.82, 0.93, 1.08, 1.28),
    "container": (0.83, 0.94, 1.07, 1.19),
    "general-cargo": (0.83, 0.94, 1.06, 1.19),
}


class Cii(NamedTuple):
    """In grams of CO₂ for each tonne of deadweight and mile."""

    attained: float
    required: float
    rating: str


def fuel_t_day(engine: Engine, power_kw: float) -> float:
    """With her MCR known, the engine burns more for each kW at a low load, by the Third IMO GHG Study's curve."""
    load = power_kw / engine.mcr_kw if engine.mcr_kw else None
    factor = 1.0 if load is None else 0.455 * load**2 - 0.71 * load + 1.28
    return power_kw * (engine.sfoc_g_kwh or USUAL_SFOC_G_KWH) * factor * 24 / 1e6 + engine.auxiliary_t_day


def cii(kind: CiiType, deadweight_t: float, co2_t: float, miles: float, year: int) -> Cii:
    if year not in _REDUCTIONS:
        raise UnknownError(f"The required CII is known only for 2023 to 2030, and not for {year}.")
    a, c = (588, 0.3885) if kind == "general-cargo" and deadweight_t < 20_000 else _LINES[kind]
    capacity_t = min(deadweight_t, 279_000) if kind == "bulk-carrier" else deadweight_t
    attained, required = 1e6 * co2_t / (deadweight_t * miles), (1 - _REDUCTIONS[year] / 100) * a * capacity_t**-c
    return Cii(attained, required, "ABCDE"[bisect_right(_BOUNDS[kind], attained / required)])
