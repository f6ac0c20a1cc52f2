"""The syntax of EDIFACT (ISO 9735): a file as segments, in which + parts the elements and : their components."""

import re
from collections.abc import Iterable
from pathlib import Path

from loadmaster.model.errors import LoadmasterError

_MARKS = ":+?'"
_HIDDEN = "\ue000\ue001\ue002\ue003"
"""In a segment, these stand for the marks where they are plain text. So a segment can simply be split."""
_HIDE, _SHOW = str.maketrans(_MARKS, _HIDDEN), str.maketrans(_HIDDEN, _MARKS)
_RELEASE = str.maketrans({hidden: f"?{mark}" for hidden, mark in zip(_HIDDEN, _MARKS, strict=True)})


def is_edifact(text: str) -> bool:
    return re.match(r"\s*(UNA.{6}\s*UN|UN[BH]\W)", text.lstrip("\ufeff")[:200], re.DOTALL) is not None


def split_segments(path: Path, text: str) -> list[str]:
    """The segments of a file, with the usual marks whatever its UNA chose. Line breaks mean nothing."""
    text = re.sub(f"[\x00-\x1f\ufeff{_HIDDEN}]+", "", text).strip()
    marks = _MARKS
    if text.startswith("UNA"):
        marks, text = text[3:5] + text[6:7] + text[8:9], text[9:]
        if len(set(marks)) < 4 or any(map(str.isalnum, marks)):
            raise LoadmasterError(f"{path}: its UNA does not give four different marks. Ask for the file again.")
    if marks[2] != " " and marks[2] in text:
        text = re.sub(f"{re.escape(marks[2])}(.)", lambda found: _released(found[1], marks), text)
    if marks != _MARKS:
        own = {mark: usual for mark, usual in zip(marks, _MARKS, strict=True) if mark != " "}
        text = text.translate(_HIDE | str.maketrans(own) | {0xE010 + at: _plain(mark) for at, mark in enumerate(marks)})
    return [segment for each in text.split("'") if (segment := each.lstrip())]


def _released(char: str, marks: str) -> str:
    return chr(0xE010 + marks.index(char)) if marks != _MARKS and char in marks else _plain(char)


def _plain(text: str) -> str:
    return text.translate(_HIDE)


def value(elements: list[str], at: int, component: int = 0) -> str:
    """One component of a segment that is split at +. It is blank if the segment ends before it."""
    parts = elements[at].split(":") if at < len(elements) else ()
    text = parts[component].strip() if component < len(parts) else ""
    return text if text.isascii() else text.translate(_SHOW)


def segment(*elements: str | Iterable[str]) -> str:
    """A segment from its tag and its elements, each of which is a text or several."""
    parts = ([each] if isinstance(each, str) else each for each in elements)
    return "+".join(":".join(map(_plain, own)).rstrip(":") for own in parts).rstrip("+")


def joined(segments: Iterable[str], line_end: str = "") -> str:
    """Segments as the text of a file."""
    text = "".join(f"{each}'{line_end}" for each in segments)
    return text if text.isascii() else text.translate(_RELEASE)
