"""Reading a BAPLIE file: that it is whole, its heading, and its boxes."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from loadmaster.files.baplie.boxes import ReadBox, port_name, read_box
from loadmaster.formats.edifact import split_segments, value
from loadmaster.model.containers.container import MAX_CONTAINERS, ContainerVoyage, cell_from
from loadmaster.model.errors import LoadmasterError

MAX_SEGMENTS = 1_000_000


class Baplie(NamedTuple):
    version: str
    ship_name: str
    voyage: ContainerVoyage
    is_partial: bool
    """Whether it says that it holds only some of her boxes."""
    boxes: list[ReadBox]
    warnings: list[str]


def read_baplie(path: Path, text: str) -> Baplie:
    """Raises if the file is cut short, is no stowage plan or is too large. What is wrong with a box is left in it."""
    if text.count("LOC+147") > 2 * MAX_CONTAINERS or text.count("'") > MAX_SEGMENTS:
        raise _too_large(path)
    message, warnings = _message(path, split_segments(path, text))
    starts = [at for at, each in enumerate(message) if each.startswith("LOC+147+") or each == "LOC+147"]
    if len(starts) > 2 * MAX_CONTAINERS or len(message) > MAX_SEGMENTS:
        raise _too_large(path)
    heading = [each.split("+") for each in message[: starts[0] if starts else None]]
    version = _version(path, heading[0])
    boxes = [box for at, end in pairwise([*starts, len(message)]) for box in _boxes(message[at:end], version >= "3")]
    if len(boxes) > MAX_CONTAINERS:
        raise _too_large(path)
    if boxes and not any(box.keys["cell"] for box in boxes):
        raise LoadmasterError(f"{path}: gives no box a cell, so it is a load list. Ask for the stowage plan.")
    if not starts and any(each[0] == "EQD" for each in heading):
        raise LoadmasterError(f"{path}: has boxes, but no cell (LOC+147). Ask for the stowage plan.")

    def first(*start: str) -> list[str]:
        return next((each for each in heading if tuple(each[: len(start)]) == start), [])

    if (change := value(first("BGM"), 3)) in ("1", "3", "4"):
        what = {"1": "cancels a plan", "3": "lists boxes to take out of a plan", "4": "lists changes to a plan"}[change]
        raise LoadmasterError(f"{path}: only {what}, so it is only a part of one. Ask for the whole plan.")
    transport = first("TDT")
    ship_at, carrier_at = (4, 6) if version < "2" and not value(transport, 8, 3) else (8, 5)
    voyage = ContainerVoyage(
        number=value(transport, 2)[:35] or None,
        departure_port=port_name(value(first("LOC", "5"), 2)),
        ports=tuple(filter(None, [port_name(value(first("LOC", "61"), 2))])),
        carrier=value(transport, carrier_at)[:35] or None,
        ship_id=value(transport, ship_at)[:35] or None,
    )
    is_partial = change == "2" or value(first("BGM"), 1) == "659"
    return Baplie(version, value(transport, ship_at, 3)[:70], voyage, is_partial, boxes, warnings)


def _message(path: Path, segments: list[str]) -> tuple[list[str], list[str]]:
    """The segments from UNH to just before UNT, and warnings."""
    tags = [each[:4] for each in segments]
    if tags.count("UNH+") > 1:
        raise LoadmasterError(f"{path}: holds {tags.count('UNH+')} messages. Ask for the last plan by itself.")
    if "UNH+" not in tags:
        raise LoadmasterError(f"{path}: has no UNH, so its beginning is missing. Ask for the file again.")
    start = tags.index("UNH+")
    if "UNT+" not in tags[start:]:
        raise LoadmasterError(f"{path}: is cut short: it has no UNT, which ends a plan. Ask for the file again.")
    end = tags.index("UNT+", start)
    if {"LOC+", "EQD+", "MEA+"} & {*tags[:start], *tags[end:]}:
        raise LoadmasterError(f"{path}: has boxes outside its message, before UNH or after UNT. Ask for it again.")
    said, count = value(segments[end].split("+"), 1), end - start + 1
    missing = int(said) - count if re.fullmatch("[0-9]{1,9}", said) else -1
    wrong = f"Its UNT counts {said[:12].lstrip('0') or 'no'} segments, and it has {count}."
    if missing > max(20, count / 100):
        raise LoadmasterError(f"{path}: a part of it is missing. {wrong} Ask for the file again.")
    return segments[start:end], [f"{wrong} It was changed by hand, or some lines are lost."] * bool(missing)


def _version(path: Path, header: list[str]) -> str:
    if (kind := value(header, 2)) != "BAPLIE":
        raise LoadmasterError(f'{path}: is a "{kind[:20]}" message, not a stowage plan. Ask for the BAPLIE.')
    if found := re.fullmatch(r"SMDG([123])([0-9])[0-9]?", value(header, 2, 4)):
        return f"{found[1]}.{found[2]}"
    release = value(header, 2, 2)
    return "1.5" if release == "911" else "3.1" if re.fullmatch("[12][0-9][AB]", release) else "2.0"


def _boxes(group: Sequence[str], version_3: bool) -> Iterator[ReadBox]:
    """Those of one cell. From version 3, what is said of a box follows its EQD; before that, its mass comes first."""
    text = value(group[0].split("+"), 2)
    starts = [at for at, each in enumerate(group) if each.startswith("EQD")] or [1]
    for at, end in pairwise([starts[0] if version_3 else 1, *starts[1:], len(group)]):
        box = read_box(cell_from(text) or text, group[at:end], version_3)
        # A cell that an overhang blocks, or that a break-bulk piece reaches into, holds nothing of its own.
        if (
            "mass_t" in box.keys
            or ("size_type" in box.keys and not box.is_break_bulk)
            or (box.is_break_bulk and not any(each.startswith(("RFF+ET", "RFF+AWN")) for each in group))
        ):
            yield box


def _too_large(path: Path) -> LoadmasterError:
    return LoadmasterError(f"{path}: is past the limit of {MAX_CONTAINERS:,} boxes or {MAX_SEGMENTS:,} segments.")
