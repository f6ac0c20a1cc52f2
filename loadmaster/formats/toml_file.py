"""TOML files that carry a format version and hold one model."""

import re
import tomllib
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from loadmaster.formats.text_files import read_text
from loadmaster.formats.toml_limits import require_within_limits
from loadmaster.model.about import PROGRAM
from loadmaster.model.containers.container import MAX_CONTAINERS, Container
from loadmaster.model.errors import EntryError, LoadmasterError, naming
from loadmaster.model.validation import Model, validate

FORMAT = 1
LONG_LIST = 200

_ENTRIES: dict[int, tuple[BaseModel, str]] = {}
"""By the id of a record. The record is kept too, so that no other can get its id."""


def read_toml(path: Path, model: type[Model], **defaults: object) -> Model:
    """A TOML file as a validated model, with `defaults` for the keys that it leaves out."""
    return parse_toml(path, read_text(path), model, **defaults)


def parse_toml(path: Path, text: str, model: type[Model], **defaults: object) -> Model:
    """As `read_toml`, for text that has been read already. `path` names it in errors."""
    data = _parse(path, text)
    with naming(path):
        _require_format(data.pop("format", None))
        return validate(model, defaults | data)


def toml_text(record: BaseModel, terse: bool = False) -> str:
    """A record as TOML text. `terse` leaves out values that are at their defaults.

    The record is validated again first, so that nothing is written that could not be read back.
    """
    import tomli_w  # `check` never writes

    long = dict(_long_lists(record))
    left_out: dict[str, Any] = {}
    for *parents, name in long:
        reduce(lambda table, key: table.setdefault(key, {}), parents, left_out)[name] = True
    data = record.model_dump(exclude=left_out, exclude_none=True, exclude_defaults=terse, warnings=False)
    text = tomli_w.dumps({"format": FORMAT} | (data if terse else _without_empty_tables(data)))
    for (*parents, name), records in long.items():
        reduce(lambda table, key: table.setdefault(key, {}), parents, data)[name] = records
    validate(type(record), data)
    return text + "".join(
        f"\n[[{'.'.join(keys)}]]\n{_entry_text(each)}" for keys, records in long.items() for each in records
    )


def _long_lists(record: BaseModel, *keys: str) -> Iterator[tuple[tuple[str, ...], tuple[BaseModel, ...]]]:
    for key, value in record:
        if isinstance(value, BaseModel):
            yield from _long_lists(value, *keys, key)
        elif isinstance(value, tuple) and len(value) > LONG_LIST and isinstance(value[0], Container):
            yield (*keys, key), value


def _entry_text(record: BaseModel) -> str:
    """It is remembered, since a copy of unsaved work is written after every edit, and most boxes are as they were."""
    import tomli_w

    if (known := _ENTRIES.get(id(record))) is None:
        if len(_ENTRIES) > 3 * MAX_CONTAINERS:
            _ENTRIES.clear()
        validate(type(record), data := record.model_dump(exclude_none=True, warnings=False))
        known = _ENTRIES[id(record)] = record, tomli_w.dumps(data)
    return known[1]


def _without_empty_tables(data: dict[str, Any]) -> dict[str, Any]:
    """The data without empty lists and inner tables. An empty top-level table, such as [approved], stays."""
    return {
        key: {name: inner for name, inner in value.items() if inner != {}} if isinstance(value, dict) else value
        for key, value in data.items()
        if value != ()
    }


def _parse(path: Path, text: str) -> dict[str, Any]:
    require_within_limits(path, text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", str(error))
        lines = text.rstrip("\n").split("\n")
        number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
        line, problem = lines[number - 1].strip(), str(error)[: place.start() if place else None]
        raise LoadmasterError(f"{path}, line {number}: {problem}: {line[:80]}. {_fix(line, problem)}") from None
    except (RecursionError, ValueError):
        raise LoadmasterError(
            f"{path}: has too many levels of brackets, or a number that is too large. Is it the right file?"
        ) from None


def _fix(line: str, problem: str) -> str:
    if "overwrite" in problem or "twice" in problem or "Duplicate" in problem:
        return "It is given twice: keep one."
    if re.search("[“”‘’]", line):
        return 'Use straight quotes (").'
    if re.search(r"=\s*[-+]?[\d.]+[, ']\d", line):
        return "Write numbers with a decimal point and no thousands separator, as in 1300.5."
    if odd := next((char for char in line.split('"')[0] if not char.isascii()), None):
        return f"Retype it without the character U+{ord(odd):04X}, or put the name in quotes."
    return 'Write it as key = number or key = "text". If the file is incomplete, restore it from a copy.'


def _require_format(version: object) -> None:
    if version is None:
        raise EntryError("format", f"is missing. Begin the file with the line: format = {FORMAT}")
    if type(version) is not int or not 1 <= version < 1_000_000:
        raise EntryError("format", f"is not a format number. Write: format = {FORMAT}")
    if version > FORMAT:
        raise EntryError(
            "format", f"this file is format {version}, but {PROGRAM} reads up to {FORMAT}. Update the program."
        )
