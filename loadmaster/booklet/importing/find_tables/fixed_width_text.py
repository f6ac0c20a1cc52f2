"""Splitting text copied from a PDF, whose columns are lined up with spaces or have one space between them."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from loadmaster.booklet.importing.find_tables.number_parsing import is_blank, is_direction, is_error, is_number
from loadmaster.booklet.importing.find_tables.wrapped_rows import mend_rows
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.units import ANY_UNIT, unit_in
from loadmaster.booklet.importing.vocabulary import QUANTITIES, normalised, quantity_named
from loadmaster.formats.workbooks import Cell

PAGE_NUMBER = re.compile(r"\b(page|pg|seite|стр)\b\.? ?:? ?\d|第.*页|^\W*\d+( ?(/|of) ?\d+)?\W*$", re.IGNORECASE)

# A minus sign may fill the gap between two columns, as in "7.20-17.83".
_WORD, _PHRASE = re.compile(r"-?\d+\.\d+(?=-\d+\.\d)|\S+"), re.compile(r"\S+(?: \S+)*")
_RULE = re.compile(r"[-=_─━═*]{4,}|(?<=[^\W\d])-{2,}|(?<=\))-{2,}|[│║]")
_QUALIFIER = re.compile(
    r"mld|moulded|molded|ext|extreme|[sf]w|net|full|of|from|above|ap|bl|base|length|area|1 ?cm|keel|no"
)


class Token(NamedTuple):
    """A word or phrase, with its start and end in the line."""

    text: str
    start: int
    end: int

    def joined(self, other: "Token") -> "Token":
        return Token(f"{self.text} {other.text}", self.start, other.end)


def split_fixed_width(lines: list[str], spec: Spec) -> list[list[Cell]]:
    """The cells of each line.

    A line of numbers is split at its spaces. Any other line is fitted to the next line of numbers, or left whole.
    """
    lines = _without_rules([re.sub("[\xa0\u2007\u2009\u202f]", " ", line.expandtabs()) for line in lines])
    mended = mend_rows(lines)
    figures = [
        [Token(cell, 0, 0) for cell in mended[at]] if at in mended else _figures(line, spec)
        for at, line in enumerate(lines)
    ]
    usual = Counter(len(tokens) for tokens in figures if tokens).most_common(1)
    rows: list[list[Cell]] = []
    below: list[Token] = []
    for line, tokens in zip(reversed(lines), reversed(figures), strict=True):
        if tokens == []:
            pass  # it was joined to the line above
        elif tokens and (len(tokens) >= len(below) or len(tokens) >= usual[0][0]):
            below = tokens
        elif line.strip() and not (tokens and tokens[0].start <= below[0].end and "°" not in line):
            rows.append(_heading(line, below, spec))
            continue
        rows.append([token.text for token in tokens or []])
    rows.reverse()
    for at in range(1, len(rows)):
        if len(rows[at]) == 1 < len(rows[at - 1]) and len(words := _tokens(_WORD, lines[at])) > 1 and _all_units(words):
            rows[at] = _under_headings([word.text for word in words], list(map(str, rows[at - 1])), spec) or rows[at]
        elif spec.across and len(rows[at - 1]) == 1 and 2 < len(rows[at]) == sum(map(len, rows[at + 1 : at + 2])) - 1:
            # Trims or angles stand alone on their line, and the line above heads both the first column and them.
            key, *rest = [each.text for each in _named(_tokens(_WORD, lines[at - 1]), spec)] or [""]
            if quantity_named(key, spec.keys) and rest and all(map(is_number, rows[at])):
                rows[at - 1 : at + 1] = ["", " ".join(rest)], [key, *rows[at]]
    return rows


def _under_headings(units: list[str], headings: list[str], spec: Spec) -> list[Cell] | None:
    """A line of units with blanks for the headings that have none. A unit whose heading is in doubt is left out."""

    def fits(unit: str, heading: str) -> bool:
        name = None if re.search(r"\d", heading) else quantity_named(heading, spec.quantities)
        return name is None or unit_in(normalised(unit), QUANTITIES[name].kind) is not None

    def placed(way: int) -> list[str]:
        left, cells = units[::way], []
        for heading in headings[::way]:
            cells.append(left.pop(0) if left and fits(left[0], heading) else "")
        return [] if left else cells[::way]

    return [first if first == last else "" for first, last in zip(placed(1), placed(-1), strict=False)] or None


def _without_rules(lines: list[str]) -> list[str]:
    """The lines with spaces for their ruled lines. A word at the end of a long rule is the next line's first."""
    for at in [at for at, line in enumerate(lines) if _RULE.search(line)]:
        glued = re.fullmatch(r"\s*[-=_─]{20,}([^\W\d]\S*)\s*", lines[at])
        if glued and lines[at + 1 :] and not re.match(r"\s*(-?\d|$)", lines[at + 1]):
            lines[at : at + 2] = "", f"{glued[1]} {lines[at + 1]}"
        elif not re.search(r"\d\s+\*{4}|\*{4}\s+-?\d", lines[at]):  # stars among numbers are one that did not fit
            lines[at] = _RULE.sub(lambda found: " " * len(found[0]), lines[at])
    return lines


def _tokens(pattern: re.Pattern[str], line: str) -> list[Token]:
    return [Token(found[0], *found.span()) for found in pattern.finditer(line)]


def _figures(line: str, spec: Spec) -> list[Token] | None:
    """The cells of a line of numbers, which may have a name before or after them. None for any other line."""
    tokens = _tokens(_WORD, line)
    plain = re.fullmatch(r"(\s*-?\d+(\.\d+)?(?=[\s-]|$))+\s*", line)
    if len(tokens) < 2 or (not plain and not re.fullmatch(r"[-+\d.,\s]+", line) and PAGE_NUMBER.search(line)):
        return None
    if re.search(r"\d \d{3}\b", line) and all(map(_is_data, phrases := _tokens(_PHRASE, line))) and phrases[1:]:
        return phrases  # with wide gaps between the columns, a single space is one between thousands
    if plain:
        return tokens
    merged: list[Token] = []
    for token in tokens:
        lettered = token.text[-1].isalpha() and merged and is_direction(token.text) and merged[-1].text[-1].isdigit()
        if lettered or (merged and _ends_a_name(merged[-1], token, line)):
            merged[-1] = merged[-1].joined(token)
        else:
            merged.append(token)
    names = [at for at, token in enumerate(merged) if not _is_data(token)]
    if not names:
        return merged if any(is_number(token.text) for token in merged) else None
    named = any(QUANTITIES[name].kind == "text" for name in spec.quantities)
    if len(names) == 1 and len(merged) > 3 and re.search(r"\d", merged[names[0]].text) and not named:
        return merged  # a mistyped figure, which must be refused and not skipped
    if len(names) > 2 or len(merged) - len(names) < 1 + (not spec.is_list):
        return None
    headed = [quantity_named(merged[at].text, spec.quantities) for at in names]
    if any(name and QUANTITIES[name].kind != "text" for name in headed) and not spec.is_list:
        return None
    return merged if (named and len(merged) - len(names) > (0 if spec.is_list else 2)) or names[0] > 1 else None


def _is_data(token: Token) -> bool:
    return is_number(token.text) or is_error(token.text) or is_blank(token.text)


def _ends_a_name(name: Token, word: Token, line: str) -> bool:
    """Whether a word continues the name before it, as in "No. 1 hold", "Hold 2", or anything before a wide gap."""
    if word.start - name.end > 1 or _is_data(name):
        return False
    return (
        not _is_data(word)
        or bool(re.match(r"\s{3,}\S", line[word.end :]))
        or bool(re.fullmatch(r"\d{1,2}[A-Z]?", word.text) and re.search(r"(?i)(no\.?|hold|tank|tk\.?)$", name.text))
    )


def _heading(line: str, below: list[Token], spec: Spec) -> list[Cell]:
    phrases, words = _tokens(_PHRASE, line), _tokens(_WORD, line)
    for tokens in phrases, words if len(phrases) == 1 else [], _named(words, spec):
        if len(tokens) == len(below) > 1 and (
            tokens is not words or tokens == _named(words, spec) or _all_units(words)
        ):
            return [token.text for token in tokens]
    listed = re.split(r"\s*[-,;/]\s*", line.strip().strip("()[]"))
    if len(listed) == len(below) > 2 and all(re.search(r"[^\W\d]", name) for name in listed):
        return list(listed)
    listed = re.split(r"\s*[,;]\s*", line.strip("# "))
    if (
        len(listed) > 1
        and len(below) % len(listed) == 0
        and all(quantity_named(each, spec.quantities) for each in listed)
    ):
        return [*listed, *[""] * (len(below) - len(listed))]  # the same columns may come again to the right
    lined_up = any(second.start - first.end > 1 for first, second in pairwise(below))
    if not lined_up or (len(phrases) == 1 and phrases[0].start <= below[0].end):
        return [line.strip()]
    cells = [""] * len(below)
    for phrase in phrases:
        inside = [word for word in words if phrase.start <= word.start < phrase.end]
        for token in _named(inside, spec) if sum(_overlap(phrase, column) > 0 for column in below) > 1 else [phrase]:
            at = max(range(len(below)), key=lambda at: _overlap(token, below[at]))
            cells[at] = f"{cells[at]} {token.text}".strip()
    return list(cells)


def _overlap(first: Token, second: Token) -> int:
    """The number of characters by which two tokens overlap; negative for a gap."""
    return min(first.end, second.end) - max(first.start, second.start)


def _all_units(words: list[Token]) -> bool:
    return all(_is_unit(word.text) or is_blank(word.text.strip("()[]")) for word in words)


def _is_unit(text: str) -> bool:
    return all(ANY_UNIT.fullmatch(part.strip()) for part in normalised(text).split("/"))


def _named(words: list[Token], spec: Spec) -> list[Token]:
    """Words joined into headings: a unit, a bracket or a qualifier goes with the name before it."""
    headings: list[Token] = []
    for word in words:
        last = headings[-1].text if headings else ""
        open_bracket = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        coefficient = re.fullmatch(r"\(?C[bpmwBPMW]\)?", word.text) and "cb" in spec.quantities
        follows = word.text[0] in "([" or _is_unit(word.text) or _QUALIFIER.fullmatch(normalised(word.text))
        is_name = word.text[0].isupper() and normalised(word.text) in ("tpc", "mtc", "mctc", "tpi", "sg", "kn", "kg")
        numbered = is_number(word.text) and normalised(last) in ("kn", "trim", "tr", "heel", "wl")
        if (
            last
            and word.start - headings[-1].end < 2
            and (open_bracket or numbered or (follows and not coefficient and not is_name))
        ):
            headings[-1] = headings[-1].joined(word)
        else:
            headings.append(word)
    return headings
