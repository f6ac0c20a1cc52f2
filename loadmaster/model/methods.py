"""The methods by which a booklet calculates, where booklets differ."""

from typing import Literal

from loadmaster.model.fields import Record


class Methods(Record):
    """The `[methods]` table of ship.toml."""

    trim: Literal["vertical", "lcb"] = "vertical"
    """Where she rests: with G on the true vertical through B, or with LCB = LCG."""
    free_surface: Literal["inertia", "shift"] = "inertia"
    """How GZ is corrected: by the upright inertia × sin φ, or by the shifting moments of the tanks that have them."""
