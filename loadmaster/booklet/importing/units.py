"""The units that booklets use, each with its conversion factor. Patterns are matched against `normalised` text."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from loadmaster.model.fields import GRAVITY_M_S2

FOOT_M, INCH_M, LONG_TON_T, DEGREE = 0.3048, 0.0254, 1.0160469088, math.pi / 180

_M = r"(?:m|metres?|meters?|mtrs?|米|м)"
_FT = r"(?:ft|feet|foot)"
_T = r"(?:t|mt|te|tonnes?|tons?|tf|metric tons?|吨|т)"
_LT = r"(?:lt|l/t|l ?tons?|long ?tons?)"


class Unit(NamedTuple):
    name: str
    size: float
    """The factor that converts it to the program's unit."""
    pattern: str
    imperial: bool = False
    lpp_power: int = 0
    """The power of Lpp that its size must be multiplied by, as a trim in degrees needs."""


_LENGTHS = (
    Unit("cm", 0.01, "cms?|centimet\\w+|厘米|см"),
    Unit("mm", 0.001, "mm|millimet\\w+|毫米|мм"),
    Unit("ft", FOOT_M, _FT, True),
    Unit("in", INCH_M, r"inch(?:es)?|ins?$", True),
    Unit("m", 1.0, _M),
)
HALF_SECTION = Unit("m2 for one side", 2.0, "(?!)")
UNITS: dict[str, tuple[Unit, ...]] = {
    "length": _LENGTHS,
    "trim": (Unit("deg", DEGREE, r"deg\w*|°", lpp_power=1), *_LENGTHS),
    "mass": (
        Unit("LT", LONG_TON_T, _LT, True),
        Unit("short tons", 0.90718474, "short ?tons?", True),
        Unit("kg", 0.001, "kgs?|kilos?|kilogram\\w*|кг|千克|公斤"),
        Unit("lb", 0.00045359237, "lbs?|pounds?", True),
        Unit("kN", 1 / GRAVITY_M_S2, "kn"),
        Unit("t", 1.0, _T),
    ),
    "volume": (
        Unit("ft3", FOOT_M**3, rf"ft ?3|c(?:u|ub|ubic|b)? ?{_FT}", True),
        Unit("l", 0.001, r"l|ltrs?|litres?|liters?"),
        Unit("bbl", 0.158987294928, "bbls?|barrels?", True),
        Unit("US gal", 0.003785411784, r"us ?gal\w*", True),
        Unit("imp gal", 0.00454609, r"(?:imp\w*|uk) ?gal\w*", True),
        Unit("m3", 1.0, rf"[mм] ?3|cbm|cu\w* ?{_M}|立方米"),
    ),
    "area": (
        Unit("ft2", FOOT_M**2, rf"ft ?2|sq\w* ?{_FT}", True),
        HALF_SECTION,
        Unit("m2", 1.0, rf"[mм] ?2|sq\w* ?{_M}|平方米"),
    ),
    "inertia": (Unit("ft4", FOOT_M**4, "ft ?4", True), Unit("m4", 1.0, "[mм] ?4")),
    "force": (
        Unit("MN", 1000 / GRAVITY_M_S2, "mn"),
        Unit("kN", 1 / GRAVITY_M_S2, "kn|кн"),
        Unit("LT", LONG_TON_T, _LT, True),
        Unit("t", 1.0, _T),
    ),
    "moment": (
        Unit("GNm", 1_000_000 / GRAVITY_M_S2, "gn ?m"),
        Unit("MNm", 1000 / GRAVITY_M_S2, "mn ?m"),
        Unit("kNm", 1 / GRAVITY_M_S2, "kn ?m|кн ?м"),
        Unit("ft-LT", FOOT_M * LONG_TON_T, rf"{_FT} ?(?:{_LT}|{_T})|(?:{_LT}|{_T}) ?{_FT}", True),
        Unit("tm", 1.0, rf"{_T} ?/?{_M}|{_M} ?{_T}"),
    ),
    "mct": (
        Unit("tm/deg", 0.01 / DEGREE, r"deg\w*|°", lpp_power=-1),
        Unit("ft-LT/in", FOOT_M * LONG_TON_T / 2.54, rf"mt ?[1i](?! ?c?m)|{_FT}.*|.*{_FT}|in|inch", True),
        Unit("tm/m", 0.01, rf"mc?tm|(?:mct ?1|1|one|per) ?{_M}|.*/ ?m"),
        Unit("kgm/cm", 0.001, "kg ?m"),
        Unit("kNm/cm", 1 / GRAVITY_M_S2, "kn ?m"),
        Unit("tm/cm", 1.0, rf"{_T} ?{_M}|cm|см|mctc|mtc"),
    ),
    "load": (Unit("kN/m", 1 / GRAVITY_M_S2, "kn ?/ ?m"), Unit("t/m", 1.0, rf"{_T} ?/ ?{_M}")),
    "tpc": (
        Unit("LT/in", LONG_TON_T / 2.54, "tpi|in|inch", True),
        Unit("kg/cm", 0.001, "kg"),
        Unit("t/cm", 1.0, "tpcm?|cm|см"),
    ),
    "density": (Unit("kg/m3", 0.001, "kg ?/ ?m ?3"), Unit("t/m3", 1.0, rf"{_T} ?/ ?m ?3|sg|rd|g ?/ ?cm ?3")),
    "stowage": (Unit("ft3/LT", FOOT_M**3 / LONG_TON_T, r"ft ?3|c(?:u|b)? ?ft", True), Unit("m3/t", 1.0, "m ?3")),
    "power": (
        Unit("MW", 1000.0, "mw"),
        Unit("PS", 0.73549875, "ps|马力"),
        Unit("hp", 0.74569987, "[bs]?hp"),
        Unit("kW", 1.0, "kw|千瓦|квт"),
    ),
    "speed": (Unit("m/s", 3600 / 1852, "m ?/ ?s"), Unit("knots", 1.0, "kn|kts?|knots?|节|уз")),
    "angle": (Unit("rad", 1 / DEGREE, "rad(?:ians?)?"), Unit("deg", 1.0, r"deg\w*|°")),
    "percent": (Unit("fraction", 100.0, "fraction"), Unit("%", 1.0, "%|percent")),
    "plain": (Unit("", 1.0, "(?!)"),),
}
"""The units of each dimension. The first that matches a heading is used, and the last is the program's own."""


ANY_UNIT = re.compile("|".join(unit.pattern for units in UNITS.values() for unit in units if ".*" not in unit.pattern))


def dimension(kind: str) -> str:
    """The key in `UNITS` for a quantity's kind."""
    return {"x": "length", "y": "length", "heel": "angle"}.get(kind, kind)


@lru_cache(maxsize=20_000)
def unit_in(words: str, kind: str) -> Unit | None:
    """The unit that a heading names, including any multiplier printed beside it, as in "kNm x 1000"."""
    for unit in UNITS[dimension(kind)]:
        if re.search(rf"(?<![^\W\d])(?:{unit.pattern})(?![\w])", words):
            scale = re.search(r"\bx ?10 ?(0+|[2-6])\b|\b10(00|[3-6]) ?(?=[km]n|t ?m)", words)
            digits = (scale[1] or scale[2]) if scale else ""
            times = 10 ** (len(digits) + 1 if digits.startswith("0") else int(digits or 0))
            return unit if times == 1 else unit._replace(name=f"{times} {unit.name}", size=unit.size * times)
    return None
