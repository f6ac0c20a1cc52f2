"""Finding the origin and signs of a file's positions and trims, and converting them to the ship's conventions."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import QuestionError, one_of
from loadmaster.model.axes import Axes
from loadmaster.model.tables import Array

ORIGINS = {"ap": "From the aft perpendicular", "midship": "From midships", "fp": "From the forward perpendicular"}
POSITIVE_DIRECTIONS = {
    "x": {"forward": "Positive forward", "aft": "Positive aft"},
    "y": {"starboard": "Positive to starboard", "port": "Positive to port"},
    "trim": {"stern": "Positive by the stern", "bow": "Positive by the bow"},
}
"""A label for each positive direction of each axis. The first of each pair is the program's own."""

_ORIGIN_WORDS = {
    "ap": r"\b(app?|aft perp\w*|after perp\w*)\b|[尾艉]垂线",
    "midship": r"\ba?midships?\b|\bmid( g)?\b|\bms\b|⊗|距船?[中舯]|мидел",
    "fp": r"\b(fpp?|(fore|forward|fwd) perp\w*)\b|[首艏]垂线",
}
_DIRECTION_WORDS = {
    "x": (r"fwd|fore?|forward", r"aft"),
    "y": (r"stbd?|starboard|sb", r"port|ps"),
    "trim": (r"stern|aft", r"bow|head|fwd|fore?|forward"),
}
_ABOUT = {
    "x": r"\b(lc[bfg]|mid [bfg]|long\w*|x|(of|from) a?midships?)\b",
    "y": r"\b(tcg|trans\w*|y|heel|list)\b",
    "trim": r"\btrim|\b(stern|head|bow)\b",
}
_LINK = (
    r"(?: (?:is|are|to|by|the|for|when|means|shows?|indicates?|denotes?|values?|sign|mark|trim|with"
    r"|of (?:mid \w|\w+)|and (?:mid \w|lc\w)|-ve))* ?"
)
_PLUS, _MINUS = r"(?:\+(?:ve)?|\bpos(?:itive)?\b|\bplus\b)(?!\.?\d)", r"(?:-ve|\bneg\w*|\bminus)\b"
SIGN_WORDS = re.compile(f"{_PLUS}|{_MINUS}")
_IN_ENGLISH = {
    r"[首艏]倾|на нос": " trim by head ",
    r"[尾艉]倾|на корму": " trim by stern ",
    r"纵倾|吃水差|дифферент": " trim ",
    r"[为取]正|(со знаком )?плюс|положител\w+": " positive ",
    r"[为取]负|(со знаком )?минус|отрицател\w+": " negative ",
}
_FORE_DRAFT, _AFT_DRAFT = (
    rf"(?:[td] ?{end[0]}p?|(?:dra\w+ |[td] )?(?:{end})(?: dra\w+)?|{chinese}吃水)"
    for end, chinese in (("fwd|fore?|forward", "[首艏]"), ("aft", "[尾艉]"))
)
_DEFINED_TRIM = {
    "bow": rf"\btrim +{_FORE_DRAFT} (minus )?{_AFT_DRAFT}\b",
    "stern": rf"\btrim +{_AFT_DRAFT} (minus )?{_FORE_DRAFT}\b",
}
"""A trim given as one draft less the other. `normalised` text has lost the minus between them."""


def to_ship_axes(
    kind: str, values: Array, signs: Array, name: str, headings: Sequence[str], place: str, job: ImportJob
) -> tuple[Array, str]:
    """The values in the ship's conventions, and a phrase that says how they were read.

    `headings` is the heading and then the titles. `signs` is 1 or -1 where a letter gives the direction, else 0.
    """
    kind = "y" if kind == "heel" else kind
    own, axes = job.ship.conventions, job.ship.axes
    titles = [title for title in map(_in_english, headings[1:]) if re.search(_ABOUT[kind], title)]
    texts = [_in_english(headings[0]), *titles]
    origin, _, measured = job.choices.pairs("measured").get(name, "").partition(":")
    printed = next(filter(None, (_direction_in(text, kind) for text in texts)), None)
    way = measured or job.settled(f"{kind}-positive", printed)
    if printed or signs.any():
        job.summary.stated.add(f"{kind}-positive")
    unlettered = (signs == 0) & (np.nan_to_num(values) != 0)
    unread = [text for text in texts if SIGN_WORDS.search(text) and re.search(r"\btrim|stern|\bbow\b", text)]
    if kind == "trim" and unread and unlettered.any() and way is None:
        problem = f'{place}: "{unread[0][:80]}" may give the sign of the trims. Which trim is positive in this file?'
        raise QuestionError(problem, *one_of("trim-positive", POSITIVE_DIRECTIONS[kind], trial="adopt"), cause="sign")
    if signs.any() and unlettered.any() and way is None:
        problem = (
            f"{place}: some values of {name} have a letter for their direction, and {values[unlettered][0]:g} has none."
        )
        raise QuestionError(
            f"{problem} Add the letter, or say which direction is positive.",
            *one_of(f"{kind}-positive", POSITIVE_DIRECTIONS[kind], trial="adopt"),
        )
    origin = origin or (_origin(values * signs, name, texts, place, job) if kind == "x" else own.x_origin)
    if way is None and origin != own.x_origin and not signs.any() and unlettered.any():
        if origin != "ap":
            problem = f"{place}: {name} is measured {ORIGINS[origin].lower()}. Which way is positive?"
            raise QuestionError(problem, *one_of("x-positive", POSITIVE_DIRECTIONS["x"], trial="adopt"))
        way = "forward"
    way = way or getattr(own, f"{kind}_positive")
    inside = values * np.where(signs == 0, 1.0 if way == next(iter(POSITIVE_DIRECTIONS[kind])) else -1.0, signs)
    how = "direction by its letter" if signs.any() else POSITIVE_DIRECTIONS[kind][way].lower()
    if kind != "x":
        return (axes.y(inside) if kind == "y" else axes.trim(inside)), how
    inside += Axes.of(own.model_copy(update={"x_origin": origin}), job.ship.particulars.lpp_m).origin_m
    return axes.x_out(inside), f"{ORIGINS[origin].lower()}, {how}"


def _origin(lettered_m: Array, name: str, texts: Sequence[str], place: str, job: ImportJob) -> str:
    if said := job.said("x-origin", _ORIGIN_WORDS, texts):
        return said
    own, lpp_m = job.ship.conventions.x_origin, job.ship.particulars.lpp_m
    lettered_m = lettered_m[np.nan_to_num(lettered_m) != 0] / lpp_m
    if not len(lettered_m):
        return own
    # Letters mostly go with distances from midships, whatever the rest of the booklet measures from.
    if name in ("lcb_m", "lcf_m"):
        middle = float(np.median(lettered_m))
        return "midship" if abs(middle) < 0.25 else "ap" if middle > 0 else "fp"
    if own == "midship" or (lettered_m.min() < -0.1 and lettered_m.max() > 0.1):
        return "midship"
    raise QuestionError(
        f"{place}: {name} is marked forward or aft. Where is it measured from?",
        *one_of("x-origin", ORIGINS, trial="adopt"),
    )


@lru_cache(maxsize=5_000)
def _in_english(text: str) -> str:
    """A `normalised` text with its words for trims and signs in English."""
    for pattern, words in _IN_ENGLISH.items():
        text = re.sub(pattern, words, text)
    return " ".join(text.split())


@lru_cache(maxsize=5_000)
def _direction_in(text: str, kind: str) -> str | None:
    """The positive direction that a text states, as in "+ve fwd", "by the stern (-)" or "aft of midships"."""
    if kind == "trim" and (ways := [way for way, pattern in _DEFINED_TRIM.items() if re.search(pattern, text)]):
        return ways[0]
    text = re.sub(r"\b(aft|after|fore|forward|fwd) (perp\w*|end|limit|bhd|bulkhead)", "", text)
    found = set()
    first = re.search(rf"({SIGN_WORDS.pattern})|\b(?:{'|'.join(_DIRECTION_WORDS[kind])})\b", text)
    for same, other, words in zip(
        POSITIVE_DIRECTIONS[kind], reversed(POSITIVE_DIRECTIONS[kind]), _DIRECTION_WORDS[kind], strict=True
    ):
        for sign, way in (_PLUS, same), (_MINUS, other):
            pattern = rf"{sign}{_LINK}\b(?:{words})\b" if first and first[1] else rf"\b(?:{words})\b{_LINK}{sign}"
            if re.search(pattern, text):
                found.add(way)
    if not found and kind == "x":
        found = {
            way
            for way, words in zip(POSITIVE_DIRECTIONS[kind], _DIRECTION_WORDS[kind], strict=True)
            if re.search(rf"\b({words}) of\b", text)
        }
    if not found and kind == "trim" and not re.search(r"\d", text) and not SIGN_WORDS.search(text):
        found = {
            way
            for way, words in zip(POSITIVE_DIRECTIONS[kind], _DIRECTION_WORDS[kind], strict=True)
            if re.search(rf"\bby (the )?({words})\b", text)
        }
    return found.pop() if len(found) == 1 else None
