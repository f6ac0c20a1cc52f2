"""The dangerous goods in a box, and the one line of text in which they are typed and stored."""

import re
from functools import lru_cache
from typing import NamedTuple

_CLASS = r"[1-9](?:\.[1-6][A-S]?)?"
_ENTRY = re.compile(
    rf"(?P<imdg_class>{_CLASS})(?: ?\((?P<subsidiary>{_CLASS}(?:[,+/ ]+{_CLASS})*)\))?"
    r"(?: (?:UN ?)?(?P<un_number>[0-9]{4})\b)?(?: (?:PG ?)?(?P<packing_group>I{1,3})(?= |$))?"
    r"(?: (?P<flash>[-+]?[0-9]{1,3}(?:\.[0-9]+)?) ?°?C(?= |$))?(?: (?P<name>[^\d\s].*|\d.*[A-Za-z]{3}.*))?",
    re.IGNORECASE,
)
CLASSES = "1 1.1 1.2 1.3 1.4 1.5 1.6 2 2.1 2.2 2.3 3 4 4.1 4.2 4.3 5 5.1 5.2 6 6.1 6.2 7 8 9".split()  # noqa: SIM905


class Goods(NamedTuple):
    imdg_class: str
    subsidiary: tuple[str, ...] = ()
    un_number: str = ""
    packing_group: str = ""
    flashpoint_c: float | None = None
    name: str = ""

    @property
    def hazards(self) -> str:
        return self.imdg_class + f"({','.join(self.subsidiary)})" * bool(self.subsidiary)

    @property
    def text(self) -> str:
        """Like "3(8) UN2924 II 23C Flammable liquid"."""
        flash = "" if self.flashpoint_c is None else f"{self.flashpoint_c:g}C"
        name = " ".join(self.name.replace(";", ",").split())
        parts = self.hazards, self.un_number and f"UN{self.un_number}", self.packing_group, flash, name
        return " ".join(filter(None, parts))


def division(hazard: str) -> str:
    """A class or a division without the letter of its compatibility group."""
    return hazard.rstrip("ABCDEFGHIJKLMNOPQRS")


@lru_cache(maxsize=4096)
def goods_in(text: str) -> tuple[Goods, ...]:
    """The entries in a text, which has semicolons between them. Raises `ValueError` for one that cannot be read."""
    found = []
    for entry in filter(None, (" ".join(each.split()) for each in text.split(";"))):
        read = _ENTRY.fullmatch(entry)
        hazards = re.findall(_CLASS, f"{read['imdg_class']} {read['subsidiary'] or ''}".upper()) if read else []
        if read is None or any(division(each) not in CLASSES for each in hazards):
            raise ValueError(
                f'"{entry[:40]}" is not an IMDG class and a UN number. Write it like 3 UN1263; 8(6.1) UN2922'
            )
        group, flash_c = (read["packing_group"] or "").upper(), float(read["flash"]) if read["flash"] else None
        found.append(Goods(hazards[0], tuple(hazards[1:]), read["un_number"] or "", group, flash_c, read["name"] or ""))
    return tuple(found)
