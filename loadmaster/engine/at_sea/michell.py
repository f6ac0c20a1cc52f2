"""Michell's integral for the wave resistance of a thin ship. It is for teaching, and feeds no advice."""

import numpy as np

from loadmaster.engine.at_sea.holtrop import RHO
from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.tables import Array

_STEP = 0.002
_SECANTS = np.cosh(np.arange(_STEP / 2, 4, _STEP))
"""λ = cosh u, which removes the singularity at λ = 1."""


def wave_resistance_kn(x_m: Array, z_m: Array, half_breadths_m: Array, speed_m_s: float) -> float:
    """For offsets with a row for each x, and z rising to 0 at the waterline.

    The hull is bilinear between them, and each cell is integrated exactly. An immersed transom is left open.
    """
    k = GRAVITY_M_S2 / speed_m_s**2
    along, down = k * _SECANTS[:, None], k * _SECANTS[:, None] ** 2
    turns = np.cos(along * x_m) + 1j * np.sin(along * x_m)  # Wine has no complex exp
    phases = np.diff(turns, axis=1) / (1j * along * np.diff(x_m))
    decay = np.exp(down * z_m)
    means = np.diff(decay, axis=1) / (down * np.diff(z_m))
    weights = np.zeros_like(decay)
    weights[:, :-1] += (means - decay[:, :-1]) / down
    weights[:, 1:] += (decay[:, 1:] - means) / down
    amplitudes = (phases * (weights @ np.diff(half_breadths_m, axis=0).T)).sum(axis=1)
    integral = float(((amplitudes.real**2 + amplitudes.imag**2) * _SECANTS**2).sum()) * _STEP
    return 4 * RHO * GRAVITY_M_S2**2 / (np.pi * speed_m_s**2) * integral / 1000
