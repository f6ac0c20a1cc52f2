"""Dangerous goods that the class table keeps apart (49 CFR 176.83, which follows IMDG Code 7.2.4 and 7.4.3).

It can only warn. The entry for a substance overrules the table, and she has no data on her bulkheads.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from loadmaster.model.container_stow import Stowed
from loadmaster.model.containers.dangerous_goods import Goods, division, goods_in
from loadmaster.model.containers.sizes import LENGTHS_M, WIDTH_M
from loadmaster.model.identity import Same

TERMS = {
    1: "away from",
    2: "separated from",
    3: "separated by a compartment from",
    4: "separated lengthwise by a compartment from",
}
SPACE_ALONG_M, SPACE_ACROSS_M = 6.0, 2.4
MOST_LISTED = 200

_TABLE = {
    "1.1": "---4224444442424-",
    "1.3": "---4224334442422-",
    "1.4": "---211222222-422-",
    "2.1": "442---212222-421-",
    "2.2": "221---1-1--1-21--",
    "2.3": "221---2-2--2-21--",
    "3": "442212--2222-32--",
    "4.1": "4321----1-12-321-",
    "4.2": "43221221-1221321-",
    "4.3": "4422--2-1-22-221-",
    "5.1": "4422--2122-21312-",
    "5.2": "44221222222-1322-",
    "6.1": "22------1-11-1---",
    "6.2": "4444223332331-33-",
    "7": "222211222212-3-2-",
    "8": "4221---11122-32--",
    "9": "-----------------",
}
_ROWS = {"1.2": ("1.1",), "1.5": ("1.1",), "1.6": ("1.3",)}
_SPACES = {1: ((0, 0), (0, 0), (1, 1)), 2: ((1, 1), (1, 2), (1, 2)), 3: ((1, 2), (1, 2), (2, 3))}
"""The container spaces along or else across that must lie between two boxes on deck, with none, one or both open."""
_FAR = 4, np.inf
"""The same for the strictest term, and in the holds for any that needs a bulkhead."""


class Conflict(NamedTuple):
    first: Stowed
    second: Stowed
    goods: tuple[Goods, Goods]
    term: int

    @property
    def words(self) -> str:
        one, other = (each.hazards for each in self.goods)
        if self.first is self.second:
            return f"{self.first.box.cell} holds both class {one} and class {other}"
        return f"{self.first.box.cell} (class {one}) must be {TERMS[self.term]} {self.second.box.cell} (class {other})"


def class_term(one: str, other: str) -> int:
    """The number of the table's term for two classes, or 0. A class with no division counts as its worst one."""
    rows, columns = (_table_rows(division(each)) for each in (one, other))
    return max(int(_TABLE[row][[*_TABLE].index(column)].replace("-", "0")) for row in rows for column in columns)


def conflicts(dangerous: Sequence[Stowed]) -> tuple[Conflict, ...]:
    """The pairs that lie too close, up to `MOST_LISTED`."""
    return _conflicts(Same(dangerous))


@lru_cache(maxsize=4)
def _conflicts(same: Same[Stowed]) -> tuple[Conflict, ...]:
    boxes = sorted(same.objects, key=lambda each: each.slot.lcg_m)
    x_m = np.array([each.slot.lcg_m for each in boxes])
    reach = x_m.searchsorted(x_m + _FAR[0] * SPACE_ALONG_M + max(LENGTHS_M.values()))
    found: list[Conflict] = []
    for at, first in enumerate(boxes):
        term, goods = _worst(tuple(combinations(first.box.goods, 2)))
        found += [Conflict(first, first, goods, term)] if goods else []
        for second in boxes[at + 1 : reach[at]]:
            term, goods = _between(first.box.dangerous, second.box.dangerous)
            if goods and _too_close(first, second, term):
                found.append(Conflict(first, second, goods, term))
        if len(found) >= MOST_LISTED:
            break
    return tuple(found[:MOST_LISTED])


def _too_close(first: Stowed, second: Stowed, term: int) -> bool:
    opened = first.box.size.is_open + second.box.size.is_open
    below_deck = first.slot.level == second.slot.level == "hold"
    along, across = _FAR if term == 4 or (below_deck and term + (opened == 2) > 2) else _SPACES[term][opened]
    half_lengths_m = (LENGTHS_M[first.slot.length_ft] + LENGTHS_M[second.slot.length_ft]) / 2
    along_m = abs(first.slot.lcg_m - second.slot.lcg_m) - half_lengths_m
    across_m = abs(first.slot.tcg_m - second.slot.tcg_m) - WIDTH_M
    if not along:  # only a box on top of an open one is wrong
        return along_m < -1 and across_m < -1 and min(first, second, key=lambda each: each.base_m).box.size.is_open
    return bool(along_m < along * SPACE_ALONG_M and across_m < across * SPACE_ACROSS_M)


@lru_cache(maxsize=65_536)
def _between(one: str, other: str) -> tuple[int, tuple[Goods, Goods] | None]:
    return _worst(tuple(product(goods_in(one), goods_in(other))))


def _worst(pairs: Sequence[tuple[Goods, Goods]]) -> tuple[int, tuple[Goods, Goods] | None]:
    """The strictest term among these pairs of goods, with its pair. A substance is never kept from itself."""
    worst: tuple[int, tuple[Goods, Goods] | None] = 0, None
    for one, other in (pair for pair in pairs if not pair[0].un_number or pair[0].un_number != pair[1].un_number):
        term = _hazards_term((one.imdg_class, *one.subsidiary), (other.imdg_class, *other.subsidiary))
        worst = (term, (one, other)) if term > worst[0] else worst
    return worst


@lru_cache(maxsize=4096)
def _hazards_term(some: tuple[str, ...], others: tuple[str, ...]) -> int:
    return max(class_term(*pair) for pair in product(some, others))


def _table_rows(hazard: str) -> tuple[str, ...]:
    return _ROWS.get(hazard) or tuple(each for each in _TABLE if each == hazard or each.startswith(f"{hazard}."))
