"""Writing her containers as BAPLIE 2.2, for the next terminal."""

import unicodedata
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from loadmaster.files.baplie.boxes import NO_BOOKING, ORDER, OVERHANGS
from loadmaster.files.baplie.dangerous import goods_segments, goods_text
from loadmaster.files.locations import is_protected
from loadmaster.formats.edifact import joined, segment, split_segments, value
from loadmaster.formats.text_files import write_atomically
from loadmaster.model.condition import Condition
from loadmaster.model.containers.container import Container, ContainerVoyage
from loadmaster.model.containers.sizes import iso_code
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import Ship

_UNKNOWN = "UNKNOWN"


def write_baplie(path: Path, ship: Ship, condition: Condition, time: datetime) -> None:
    require_baplie_path(path)
    write_atomically(path, baplie_bytes(ship, condition, time))


def require_baplie_path(path: Path) -> None:
    if path.suffix.lower() in (".toml", ".csv") or is_protected(path):
        raise LoadmasterError(f"{path}: give a name such as plan.edi, outside a ship's own data and signed records.")


def baplie_bytes(ship: Ship, condition: Condition, time: datetime) -> bytes:
    voyage, data = condition.voyage or ContainerVoyage(), ship.data.containers
    ship_id, reference = data.call_sign or data.imo_number or voyage.ship_id or "", f"{time:%y%m%d%H%M%S}"
    kind = "146" if len(ship_id) == 7 and ship_id.isdecimal() else "103"
    carrier = (voyage.carrier, "172", "20") if voyage.carrier else ()
    message = [
        segment("UNH", reference, ("BAPLIE", "D", "95B", "UN", "SMDG22")),
        segment("BGM", "", reference, "9"),
        segment("DTM", ("137", f"{time:%y%m%d%H%M}", "201")),
        segment(
            "TDT", "20", voyage.number or "", "", "", carrier, "", "", (ship_id, kind, "ZZZ", ship.name.upper()[:35])
        ),
        *_port("5", voyage.departure_port),
        *_port("61", next(iter(voyage.ports), None)),
        segment("DTM", ("136", f"{time:%y%m%d%H%M}", "201")),
        *(each for box in condition.containers for each in _box(box)),
    ]
    message.append(segment("UNT", str(len(message) + 1), reference))

    def text(syntax: str) -> str:
        header = segment(
            "UNB", (syntax, "2"), ship_id or _UNKNOWN, _UNKNOWN, (reference[:6], reference[6:10]), reference
        )
        return unicodedata.normalize("NFC", joined([header, *message, segment("UNZ", "1", reference)], "\r\n"))

    # UNOA has only capitals, UNOC is Latin-1, and UNOW is UTF-8.
    plain = text("UNOA")
    if plain.isascii():
        return (plain if plain == plain.upper() else text("UNOC")).encode("ascii")
    return text("UNOW").encode("utf-8", "replace")


def _port(qualifier: str, port: str | None) -> list[str]:
    return [segment("LOC", qualifier, (port, "139", "6"))] if port else []


def _box(box: Container) -> Iterator[str]:
    kept = split_segments(Path(box.cell), box.segments) if box.segments else []
    first = next((at for at, each in enumerate(kept) if each.startswith("DGS")), len(kept))
    own, dangerous = [each for each in kept[:first] if each[:3] in ORDER], kept[first:]
    status = next((value(each.split("+"), 5) for each in own if each.startswith("EQD")), "")
    made = [
        segment("MEA", "VGM" if box.verified else "WT", "", ("KGM", f"{round(1000 * box.mass_t, 3):.10g}")),
        *_sizes(box),
        *_port("9", box.load_port),
        *_port("11", box.discharge_port),
        *[NO_BOOKING] * (not any(each.startswith("RFF") for each in own)),
        segment("EQD", "CN", box.number or "", iso_code(box.size_type), "", status, "4" if box.empty else "5"),
        *([segment("NAD", "CA", (box.operator, "172", "20"))] if box.operator else []),
    ]
    if (degrees := box.temperature_c) is not None:
        made.append(segment("TMP", "2", (f"{'-' * (degrees < 0)}{abs(degrees):04.1f}", "CEL")))
    yield segment("LOC", "147", (box.cell, "", "5"))
    yield from sorted([*made, *(each for each in own if each[:3] != "EQD")], key=lambda each: ORDER.index(each[:3]))
    is_as_read = goods_text(dangerous) == box.dangerous
    yield from (each for each in dangerous if each[:3] in ("DGS", "FTX")) if is_as_read else goods_segments(box.goods)


def _sizes(box: Container) -> Iterator[str]:
    for code, key in (OVERHANGS | {"10": "height_m"}).items():
        if size_m := getattr(box, key):
            before = [""] * (0 if code in "56" else 1 if code in "78" else 2)
            yield segment("DIM", code, ("CMT", *before, f"{round(100 * size_m, 2):.10g}"))
