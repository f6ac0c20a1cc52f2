"""The hull and its compartments as solids. Each is cut on first use, since intact checks need none."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from loadmaster.hull.cutting import between, part_within, within_section
from loadmaster.hull.solid import Solid
from loadmaster.model.damage import Subdivision
from loadmaster.model.tables import Array
from loadmaster.model.unknown import UnknownError


@lru_cache(maxsize=4)
def hull_of(subdivision: Subdivision) -> Solid:
    return Solid(subdivision.points_m, subdivision.faces)


@lru_cache(maxsize=512)
def solid_of(subdivision: Subdivision, space_id: str) -> Solid:
    triangles = _triangles(subdivision, space_id)
    if not len(triangles) or (solid := Solid.welded(triangles)).volume_m3 < 1e-8 * hull_of(subdivision).volume_m3:
        raise UnknownError(
            f"{subdivision.compartments[space_id].name} lies outside her hull, or wholly inside other spaces."
        )
    return solid


def require_no_overlap(subdivision: Subdivision, space_ids: Sequence[str]) -> None:
    """Raises `UnknownError` if two spaces overlap.

    The shared part would be flooded twice, or subtracted twice from the compartment around them.
    """
    compartments = subdivision.compartments
    for group in space_ids, *(compartments[each].surrounds for each in space_ids):
        for first, second in combinations(sorted(group), 2):
            if _overlap(subdivision, first, second):
                raise UnknownError(
                    f"The shapes of {compartments[first].name} and {compartments[second].name} overlap. Correct them."
                )


@lru_cache(maxsize=4096)
def _overlap(subdivision: Subdivision, first: str, second: str) -> bool:
    one, other = subdivision.compartments[first], subdivision.compartments[second]
    lows = np.max([[each.aft_m, *np.min(each.outline, axis=0)] for each in (one, other)], axis=0)
    highs = np.min([[each.fore_m, *np.max(each.outline, axis=0)] for each in (one, other)], axis=0)
    if first in other.surrounds or second in one.surrounds or (highs - lows).min() < 0.01:
        return False
    own = _triangles(subdivision, first)
    shared = part_within(own, other.aft_m, other.fore_m, other.outline) if len(own) else own
    return bool(np.linalg.det(shared).sum() > 0.01 * np.linalg.det(own).sum())


@lru_cache(maxsize=512)
def _triangles(subdivision: Subdivision, space_id: str) -> Array:
    """The triangles of a compartment. The spaces inside it are added inside out, so that they cancel."""
    space = subdivision.compartments[space_id]
    bounds = space.aft_m, space.fore_m, space.outline
    inner = (part_within(_triangles(subdivision, each), *bounds)[:, ::-1] for each in space.surrounds)
    return np.concatenate([within_section(_slab(subdivision, space.aft_m, space.fore_m), space.outline), *inner])


@lru_cache(maxsize=64)
def _slab(subdivision: Subdivision, aft_m: float, fore_m: float) -> Array:
    """Her hull between two bulkheads, which several spaces share."""
    return between(hull_of(subdivision).triangles, aft_m, fore_m)
