"""What a container's size-type code and its number mean (ISO 6346, in its 1984 and 1995 forms)."""

import re
from functools import lru_cache
from typing import NamedTuple

WIDTH_M, STANDARD_HEIGHT_M, HIGH_CUBE_M = 2.438, 2.591, 2.896
LENGTHS_M = {10: 2.991, 20: 6.058, 24: 7.43, 30: 9.125, 40: 12.192, 43: 13.106, 45: 13.716, 48: 14.63, 53: 16.154}
"""By the nominal length in feet."""

_FEET = {"1": 10, "2": 20, "3": 30, "4": 40, "5": 45, "L": 45, "B": 24, "C": 24, "D": 24, "H": 43, "M": 48, "P": 53}
_HEIGHTS_M = {"0": 2.438, **dict.fromkeys("2CL", 2.591), **dict.fromkeys("4DM", 2.743), **dict.fromkeys("5EN", 2.896)}
_HEIGHTS_M |= {"8": 1.295, "9": 1.219}
_OLD_FEET = {"1": 10, "2": 20, "3": 30, "4": 40, "9": 45}
_OLD_HEIGHTS_M = dict(zip("01234567", (2.438, 2.438, 2.591, 2.591, 2.896, 2.896, 1.295, 1.295), strict=True))
_OLD_TYPES = dict(zip("01234567", "GGGRRUPT", strict=True))
_KINDS = {"R": "reefer", "U": "open top", "P": "flat", "T": "tank", "K": "tank"}

# Lists and some terminals use the trade's own codes. Read as ISO codes, 40HC would be 8 ft high, and 45HC 40 ft long.
_TRADE = {"GP DV DC ST SD": "2G", "HC HQ": "5G", "RF RE": "2R", "RH HR RQ": "5R", "OT": "2U", "FR FL": "2P", "TK": "2T"}
_TRADE_CODES = {
    f"{feet}{name}": f"{length}{rest}1"
    for feet, length in (("20", "2"), ("40", "4"), ("45", "L"))
    for names, rest in _TRADE.items()
    for name in names.split()
    if feet != "45" or rest[0] == "5"
}
_AMBIGUOUS = {f"45{name}" for names, rest in _TRADE.items() if rest[0] != "5" for name in names.split()}
"""Either a 45 ft box in the trade's words, or a 40 ft high cube in ISO's."""
_LETTER_VALUES = dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", (n for n in range(10, 39) if n % 11), strict=True))


class Size(NamedTuple):
    length_ft: int
    height_m: float
    kind: str
    """dry, reefer, open top, flat or tank."""

    @property
    def teu(self) -> float:
        """A 45 ft box counts as 2, as a 40 ft one does."""
        return 2 if self.length_ft >= 40 else 1 if self.length_ft == 24 else self.length_ft / 20

    @property
    def is_open(self) -> bool:
        return self.kind in ("open top", "flat")

    @property
    def most_tare_t(self) -> float:
        """About the most that an empty box of this size weighs."""
        return (2.5 if self.length_ft < 30 else 4.2 if self.length_ft < 45 else 5.0) + 0.8 * (self.kind != "dry")


@lru_cache(maxsize=2048)
def size_of(code: str) -> Size | None:
    """The size that a code such as 22G1, 4530 or 40HC gives. None unless it gives the length and the height."""
    if not re.fullmatch(r"[0-9A-Z]{4}", code) or code in _AMBIGUOUS:
        return None
    code = iso_code(code)
    if code.isdecimal():
        feet, height_m, kind = _OLD_FEET.get(code[0]), _OLD_HEIGHTS_M.get(code[1]), _OLD_TYPES.get(code[2], "G")
    elif code[2].isalpha() and (code[3].isdecimal() or code[1] != "0"):
        feet, height_m, kind = _FEET.get(code[0]), _HEIGHTS_M.get(code[1]), code[2]
    else:
        return None
    return Size(feet, height_m, _KINDS.get(kind, "dry")) if feet and height_m else None


def iso_code(code: str) -> str:
    return _TRADE_CODES.get(code, code)


def has_wrong_check_digit(number: str) -> bool:
    """Whether a number of the usual form, such as CSQU3054383, has a last digit that does not fit the others."""
    if not re.fullmatch(r"[A-Z]{4}[0-9]{7}", number):
        return False
    total = sum((_LETTER_VALUES.get(char) or int(char)) << place for place, char in enumerate(number[:10]))
    return total % 11 % 10 != int(number[10])
