"""The segments of one box, as the keys of a container."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from loadmaster.files.baplie.dangerous import celsius, goods_text
from loadmaster.formats.edifact import joined, segment, value
from loadmaster.model.containers.sizes import WIDTH_M, size_of

ORDER = ("GID", "GDS", "FTX", "MEA", "DIM", "TMP", "RNG", "LOC", "RFF", "EQD", "EQA", "NAD")
"""That of a box's segments in version 2.2. Its dangerous goods come last."""
OVERHANGS = {"5": "over_front_m", "6": "over_back_m", "7": "over_starboard_m", "8": "over_port_m", "9": "over_height_m"}
NO_BOOKING = "RFF+BM:1"
FLOOR_M, HALF_HEIGHT_M = 0.65, 1.2
"""The floor of a flat, and the lowest closed box."""

_HEIGHTS = dict.fromkeys(("10", "17", "18", "19"), "height_m") | {"13": "over_height_m"}
_PORTS = {"9": "load_port", "6": "load_port", "11": "discharge_port", "12": "discharge_port"}
_TONNES = {"KGM": 0.001, "LBR": 0.00045359237, "TNE": 1.0}
_METRES = {"CMT": 0.01, "CM": 0.01, "MMT": 0.001, "MTR": 1.0, "INH": 0.0254}
_ALONG = "over_front_m", "over_back_m"
_FIGURE = re.compile(r"\+?[0-9]{1,12}([.,][0-9]*)?")
_KEPT_FROM_3 = re.compile(r"GDS|RNG|EQA|LOC|FTX\+(AAA|AAD|AAC|HAN|CLR)|RFF\+B[MN]")


class ReadBox(NamedTuple):
    keys: dict[str, Any]
    """Those of a container, as far as the file gives them. None has been checked."""
    is_break_bulk: bool
    doubts: list[str]


def port_name(text: str) -> str | None:
    return text[:60] if text.strip("*") else None


def read_box(cell: str, segments: Sequence[str], version_3: bool) -> ReadBox:
    keys: dict[str, Any] = {"cell": cell}
    masses_t: dict[str, float] = {}
    kept, dangerous, doubts, kind = list[str](), list[str](), list[str](), ""
    is_unclear, cargo_m = False, [0.0] * 3
    for text in segments:
        elements, tag = text.split("+"), text[:3]
        if tag == "LOC" and (key := _PORTS.get(value(elements, 1))) and not keys.get(key):
            keys[key] = port_name(value(elements, 2))
        elif tag == "MEA":
            measure = value(elements, 2) if value(elements, 1) == "AAE" else value(elements, 1)
            if measure in ("VGM", "WT", "AET", "G") and not (dangerous and measure == "G"):
                unit, mass = _TONNES.get(value(elements, 3)), _figure(figure := value(elements, 3, 1))
                mass_t = round(mass * (unit or 0.0), 6)
                is_unclear |= bool(figure.strip("0.,")) and (
                    not mass_t or masses_t.setdefault(measure, mass_t) != mass_t
                )
        elif tag == "EQD":
            kind, keys["number"] = value(elements, 1), value(elements, 2).replace(" ", "")[:30] or None
            keys["size_type"] = (value(elements, 3) or value(elements, 3, 3)).upper()
            keys["empty"] = value(elements, 6) == "4" or None
            kept += [segment("EQD", "CN", "", "", "", status)] if (status := value(elements, 5)) else []
        elif tag == "NAD" and value(elements, 1) in ("CA", "CF"):
            keys["operator"] = value(elements, 2)[:35] or None
        elif tag == "TMP":
            degrees = celsius(figure := value(elements, 2), value(elements, 2, 1))
            keys["temperature_c"] = degrees if degrees is not None and -90 <= degrees <= 150 else None
            doubts += ["A temperature cannot be read, so no plug is asked for"] * bool(
                figure and keys["temperature_c"] is None
            )
        elif tag == "DIM" and (key := (OVERHANGS | _HEIGHTS).get(value(elements, 1))):
            sizes_m = _sizes_m(elements, doubts)
            own_m = sizes_m[0 if key in _ALONG else 2 if "height" in key else 1]
            keys[key] = max(own_m or max(sizes_m) * (key != "height_m"), keys.get(key) or 0.0) or None
        elif tag == "DIM" and value(elements, 1) == "1":
            cargo_m = _sizes_m(elements, doubts)
        elif tag == "DGS":
            dangerous.append(re.sub(r"^(DGS\+[^+]*\+[^+:]*)[^+]*", r"\1", text) if version_3 else text)
        elif tag == "ATT" and dangerous and value(elements, 2) in ("PSN", "TNM"):
            dangerous.append(segment("FTX", "AAD", "", "", value(elements, 3, 3)))
        elif text != NO_BOOKING and tag in ORDER and (not version_3 or _KEPT_FROM_3.match(text)):
            (dangerous if dangerous and tag == "FTX" else kept).append(text)
    _require_likely_sizes(keys, cargo_m, doubts)
    if masses_t and not is_unclear:
        keys["mass_t"], keys["verified"] = masses_t.get("VGM") or max(masses_t.values()), "VGM" in masses_t or None
        if max(masses_t.values()) - min(masses_t.values()) > 1.0:
            doubts.append("The verified mass, which is used, is over 1 t from the other mass")
    if kept or dangerous:
        keys["segments"] = joined([*sorted(kept, key=lambda each: ORDER.index(each[:3])), *dangerous])
        keys["dangerous"] = goods_text(dangerous)
    return ReadBox(keys, kind == "BB", doubts)


def _sizes_m(elements: list[str], doubts: list[str]) -> list[float]:
    """The length, width and height in a DIM, with 0 for one that is not given."""
    texts, unit = [value(elements, 2, at) for at in (1, 2, 3)], _METRES.get(value(elements, 2), 0.0)
    sizes_m = [round(unit * _figure(text), 4) for text in texts]
    if any(text.strip("0.,") and not size_m for text, size_m in zip(texts, sizes_m, strict=True)) or elements[3:]:
        doubts.append("A size cannot be read, and is left out. Enter it yourself")
    return sizes_m


def _require_likely_sizes(keys: dict[str, Any], cargo_m: list[float], doubts: list[str]) -> None:
    """Drops a height that no closed box has, and finds the overhangs of cargo whose own size is given."""
    if (size := size_of(keys.get("size_type", ""))) is None:
        return
    if (keys.get("height_m") or HALF_HEIGHT_M) < HALF_HEIGHT_M and not size.is_open:
        keys["height_m"] = None
        doubts.append("Its height is too little for a closed box, so that of its code is used")
    _, width_m, height_m = cargo_m
    over_m = dict.fromkeys(("over_port_m", "over_starboard_m"), (width_m - WIDTH_M) / 2)
    for key, own_m in (over_m | {"over_height_m": height_m + FLOOR_M - size.height_m}).items():
        if size.is_open and own_m > 0 and not keys.get(key):
            keys[key] = round(own_m, 2)
            doubts += {"Its overhangs are estimated from the size of its cargo"} - {*doubts}


def _figure(text: str) -> float:
    return float(text.replace(",", ".")) if _FIGURE.fullmatch(text) else 0.0
