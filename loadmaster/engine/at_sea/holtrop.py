"""Resistance by Holtrop and Mennen (Int. Shipbuilding Progress 29, 1982, and 31, 1984), with the ITTC-57 line.

The symbols are those of the papers, in SI units.
"""

import math
from typing import Literal, NamedTuple

from loadmaster.model.fields import GRAVITY_M_S2 as G
from loadmaster.model.passage import HullDetails
from loadmaster.model.unknown import UnknownError

RHO, VISCOSITY = 1025.0, 1.1883e-6
RANGES = {
    "tanker or bulk carrier": (0.24, (0.73, 0.85), (5.1, 7.1), (2.4, 3.2)),
    "general cargo ship": (0.30, (0.56, 0.75), (5.3, 8.0), (2.4, 4.0)),
    "container ship": (0.45, (0.55, 0.67), (6.0, 9.5), (3.0, 4.0)),
    "ro-ro": (0.35, (0.55, 0.67), (5.3, 8.0), (3.2, 4.0)),
    "coaster": (0.38, (0.55, 0.65), (3.9, 6.3), (2.1, 3.0)),
}
"""The greatest Froude number, and the ranges of CP, L/B and B/T, for each kind of ship behind the method."""


class Form(NamedTuple):
    length_m: float
    """On the waterline."""
    breadth_m: float
    draft_fore_m: float
    draft_aft_m: float
    volume_m3: float
    lcb_percent: float
    """Of that length, forward of its middle."""
    cm: float
    cwp: float
    details: HullDetails

    @property
    def draft_m(self) -> float:
        return (self.draft_fore_m + self.draft_aft_m) / 2

    @property
    def cb(self) -> float:
        return self.volume_m3 / (self.length_m * self.breadth_m * self.draft_m)

    @property
    def cp(self) -> float:
        return self.cb / self.cm

    @property
    def wetted_m2(self) -> float:
        length, b, t = self.length_m, self.breadth_m, self.draft_m
        shape = 0.453 + 0.4425 * self.cb - 0.2862 * self.cm - 0.003467 * b / t + 0.3696 * self.cwp
        return length * (2 * t + b) * math.sqrt(self.cm) * shape + 2.38 * self.details.bulb_area_m2 / self.cb

    def froude(self, speed_m_s: float) -> float:
        return speed_m_s / math.sqrt(G * self.length_m)

    def is_in_range(self, speed_m_s: float) -> bool:
        own = self.cp, self.length_m / self.breadth_m, self.breadth_m / self.draft_m
        return any(
            self.froude(speed_m_s) <= most
            and all(low <= each <= high for each, (low, high) in zip(own, ranges, strict=True))
            for most, *ranges in RANGES.values()
        )


class Resistance(NamedTuple):
    """In kN."""

    friction: float
    form_factor: float
    appendages: float
    waves: float
    bulb: float
    transom: float
    correlation: float

    @property
    def total(self) -> float:
        return self.friction * self.form_factor + sum(self[2:])


def friction_coefficient(speed_m_s: float, length_m: float) -> float:
    return 0.075 / (math.log10(speed_m_s * length_m / VISCOSITY) - 2) ** 2


def resistance(form: Form, speed_m_s: float, edition: Literal[1982, 1984] = 1984) -> Resistance:
    length, b, t, tf, cp, lcb, own = (
        form.length_m,
        form.breadth_m,
        form.draft_m,
        form.draft_fore_m,
        form.cp,
        form.lcb_percent,
        form.details,
    )
    abt, at, hb = own.bulb_area_m2, own.transom_area_m2, min(own.bulb_centre_m, 0.6 * tf)
    run = length * (1 - cp + 0.06 * cp * lcb / (4 * cp - 1)) if cp > 0.3 else 0.0
    if cp >= 0.95 or 1 - cp <= 0.0225 * abs(lcb) or run <= 0 or not 0 < form.cwp < 1 or length <= 2 * b or tf <= 0:
        raise UnknownError(
            f"Holtrop's method cannot be used for her form (CP {cp:.2f}, CWP {form.cwp:.2f}, LCB {lcb:.1f} %)."
            " Give her power table, or a trial curve."
        )
    if abt and tf - hb - 0.25 * math.sqrt(abt) <= 0:
        raise UnknownError("Holtrop's method cannot be used while her bulb is out of the water.")
    q, cf = RHO * speed_m_s**2 / 2000, friction_coefficient(speed_m_s, length)
    c2 = math.exp(-1.89 * math.sqrt(0.56 * abt**1.5 / (b * t * (0.31 * math.sqrt(abt) + tf - hb))))
    c5 = 1 - 0.8 * at / (b * t * form.cm)
    bulb = 0.0
    if abt:
        fni = speed_m_s / math.sqrt(G * (tf - hb - 0.25 * math.sqrt(abt)) + 0.15 * speed_m_s**2)
        emergence = math.exp(-3 * ((tf - 1.5 * hb) / (0.56 * math.sqrt(abt))) ** 2)
        bulb = 0.11 * emergence * fni**3 * abt**1.5 * RHO * G / (1 + fni**2) / 1000
    transom = q * at * 0.2 * max(1 - 0.2 * speed_m_s / math.sqrt(2 * G * at / (b + b * form.cwp)), 0.0) if at else 0.0
    ca = 0.006 * (length + 100) ** -0.16 - 0.00205
    ca += 0.003 * math.sqrt(length / 7.5) * form.cb**4 * c2 * (0.04 - min(tf / length, 0.04))
    return Resistance(
        friction=q * form.wetted_m2 * cf,
        form_factor=_form_factor(form, run, edition),
        appendages=q * cf * own.appendage_area_m2 * own.appendage_factor,
        waves=c2 * c5 * form.volume_m3 * RHO * G / 1000 * _wave_term(form, run, form.froude(speed_m_s), edition),
        bulb=bulb,
        transom=transom,
        correlation=q * (form.wetted_m2 + own.appendage_area_m2) * ca,
    )


def _form_factor(form: Form, run: float, edition: int) -> float:
    length, b, cp, stern = form.length_m, form.breadth_m, form.cp, form.details.stern
    ratio = form.draft_m / length
    if edition == 1984:
        shape = (b / length) ** 1.06806 * ratio**0.46106 * (length / run) ** 0.121563
        return float(
            0.93
            + 0.487118 * (1 + 0.011 * stern) * shape * (length**3 / form.volume_m3) ** 0.36486 * (1 - cp) ** -0.604247
        )
    c12 = ratio**0.2228446 if ratio > 0.05 else 48.20 * max(ratio - 0.02, 0.0) ** 2.078 + 0.479948
    shape = (b / run) ** 0.92497 * (0.95 - cp) ** -0.521448 * (1 - cp + 0.0225 * form.lcb_percent) ** 0.6906
    return float((1 + 0.003 * stern) * (0.93 + c12 * shape))


def _wave_term(form: Form, run: float, fn: float, edition: int) -> float:
    length, b, t, cp, volume = form.length_m, form.breadth_m, form.draft_m, form.cp, form.volume_m3
    fineness = (length / b) ** 0.80856 * (1 - form.cwp) ** 0.30484 * (1 - cp - 0.0225 * form.lcb_percent) ** 0.6367
    entrance = form.details.entrance_deg or 1 + 89 * math.exp(
        -fineness * (run / b) ** 0.34574 * (100 * volume / length**3) ** 0.16302
    )
    c7 = (
        0.229577 * (b / length) ** 0.33333
        if b / length < 0.11
        else 0.5 - 0.0625 * length / b
        if b / length > 0.25
        else b / length
    )
    c1 = 2223105 * c7**3.78613 * (t / b) ** 1.07961 * (90 - entrance) ** -1.37565
    c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
    m1 = 0.0140407 * length / t - 1.75254 * volume ** (1 / 3) / length - 4.79323 * b / length - c16
    slender = length**3 / volume
    c15 = -1.69385 if slender < 512 else 0.0 if slender > 1726.91 else -1.69385 + (slender ** (1 / 3) - 8) / 2.36
    lam = 1.446 * cp - 0.03 * min(length / b, 12)
    c17 = 6919.3 * form.cm**-1.3346 * slender**-2.00977 * (length / b - 2) ** 1.40692
    m3 = -7.2035 * (b / length) ** 0.326869 * (t / b) ** 0.605375

    def term(c: float, m: float, at: float) -> float:
        humps = c15 * (cp**2 * math.exp(-0.1 / at**2) if edition == 1982 else 0.4 * math.exp(-0.034 * at**-3.29))
        return c * math.exp(m * at**-0.9 + humps * math.cos(lam / at**2))

    if edition == 1982 or fn <= 0.4:
        return term(c1, m1, fn)
    if fn >= 0.55:
        return term(c17, m3, fn)
    return term(c1, m1, 0.4) + (10 * fn - 4) * (term(c17, m3, 0.55) - term(c1, m1, 0.4)) / 1.5
