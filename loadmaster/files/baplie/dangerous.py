"""Dangerous goods as DGS segments, each with the FTX segments that follow it."""

import re
from collections.abc import Iterator, Sequence

from loadmaster.formats.edifact import segment, value
from loadmaster.model.containers.dangerous_goods import CLASSES, Goods, division

_GROUPS = {"1": "I", "2": "II", "3": "III"}
_NUMBER = re.compile(r"[-+]?[0-9]{1,3}([.,][0-9]+)?")


def celsius(figure: str, unit: str) -> float | None:
    if not _NUMBER.fullmatch(figure):
        return None
    degrees = float(figure.replace(",", "."))
    return round((degrees - 32) / 1.8 if unit == "FAH" else degrees, 1) + 0.0


def hazard(text: str) -> str:
    """A class as it is written now. Class 3 had divisions until 2002."""
    return re.sub(r"^3\.[123]$|(?<=^[3789])\.0$", lambda found: found[0][:-2], text.upper().replace(",", "."))


def goods_text(segments: Sequence[str]) -> str | None:
    """The goods that these segments declare, as a container holds them. A class that is missing shows as ?."""
    found: list[Goods] = []
    for elements in (each.split("+") for each in segments):
        if elements[0] == "DGS":
            own, un_number, group = hazard(value(elements, 2)), value(elements, 3), value(elements, 5).upper()
            labels = (hazard(value(elements, 10, at)) for at in range(3))
            found.append(
                Goods(
                    own or "?",
                    tuple(dict.fromkeys(each for each in labels if each != own and division(each) in CLASSES)),
                    un_number.zfill(4) if re.fullmatch("[0-9]{1,4}", un_number) else "",
                    _GROUPS.get(group, group if group in _GROUPS.values() else ""),
                    celsius(value(elements, 4), value(elements, 4, 1)),
                )
            )
        elif found and elements[:2] == ["FTX", "AAD"] and re.search("[A-Za-z]{3}", name := value(elements, 4)):
            found[-1] = found[-1]._replace(name=found[-1].name or name[:70])
    return "; ".join(each.text for each in found) or None


def goods_segments(goods: Sequence[Goods]) -> Iterator[str]:
    for each in goods:
        flash = () if each.flashpoint_c is None else (f"{each.flashpoint_c:03g}", "CEL")
        group = str(len(each.packing_group) or "")
        yield segment("DGS", "IMD", each.imdg_class, each.un_number, flash, group, *[""] * 4, each.subsidiary[:3])
        yield from [segment("FTX", "AAD", "", "", each.name[:70])] * bool(each.name)
