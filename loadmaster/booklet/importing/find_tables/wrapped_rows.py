"""Putting together the rows of a print-out that were broken when it was copied from a PDF.

A row is mended only where the whole rows around it show how: by their number of values, and their decimals.
"""

import re
from collections import Counter
from collections.abc import Sequence

MAX_PIECES = 4

_FIGURES = re.compile(r"[-+\d.,\s]+")


def mend_rows(lines: Sequence[str]) -> dict[int, list[str]]:
    """The cells of each line that mending changes, by its index. A line that was joined to one above has none."""
    tables: list[dict[int, list[str]]] = [{}]
    for at, line in enumerate(lines):
        if _FIGURES.fullmatch(line) and re.search(r"\d", line):
            tables[-1][at] = line.split()
        elif line.strip() and tables[-1]:
            tables.append({})
    mended: dict[int, list[str]] = {}
    everywhere = Counter(len(cells) for table in tables for cells in table.values())
    for table in tables:
        sizes = Counter(map(len, table.values()))
        if len(sizes) > 1:
            width = max(sizes, key=lambda size: (size * sizes[size], everywhere[size]))
            mended |= _mend(table, width)
    return mended


def _mend(table: dict[int, list[str]], width: int) -> dict[int, list[str]]:
    lines, rows = list(table), list(table.values())
    whole = [row for row in rows if len(row) == width]
    decimals = Counter(tuple(map(_decimals, row)) for row in whole[:50]).most_common(1)[0][0]
    mended: dict[int, list[str]] = {}
    at = 0
    while at < len(rows):
        found = _joined(rows, at, decimals) or _rest_below(rows, at, decimals) if len(rows[at]) < width else None
        new, count = found or ([], 1)
        if found:
            mended |= {line: new[step] if step < len(new) else [] for step, line in enumerate(lines[at : at + count])}
            rows[at : at + count] = [new[min(step, len(new) - 1)] for step in range(count)]
        at += count
    return mended


def _joined(rows: list[list[str]], at: int, decimals: tuple[int, ...]) -> tuple[list[list[str]], int] | None:
    """One row from this short line and the next few, and the number of lines that it takes."""
    cells: list[str] = []
    for count, row in enumerate(rows[at : at + MAX_PIECES], 1):
        cells += row
        if count > 1 and len(cells) == len(decimals):
            # A page number over a row that has lost a value would also make up the count.
            keys = [_value(each[0]) for each in (*rows[max(at - 1, 0) : at], cells, *rows[at + count :][:1])]
            in_order = len(keys) == 3 and keys in (sorted(keys), sorted(keys, reverse=True))
            return ([cells], count) if in_order or tuple(map(_decimals, cells)) == decimals else None
        if at == 0 and decimals[:-1] != tuple(map(_decimals, cells)) == decimals[1:]:
            return [["", *cells]], count  # the first row has lost its sounding
    return None


def _rest_below(rows: list[list[str]], at: int, decimals: tuple[int, ...]) -> tuple[list[list[str]], int] | None:
    """Rows whose last columns were all copied after them, often with no space from one row to the next."""
    size = len(rows[at])
    end = next((step for step in range(at, len(rows)) if tuple(map(_decimals, rows[step])) != decimals[:size]), at)
    if end == at or not decimals[-1]:
        return None
    one_row = re.compile(" *" + " +".join(rf"(-?\d+{f'[.,][0-9]{{{each}}}' * bool(each)})" for each in decimals[size:]))
    rests: list[list[str]] = []
    for last in range(end, len(rows)):
        text = " ".join(rows[last])
        if one_row.sub("", text).strip():
            return None
        rests += [list(found.groups()) for found in one_row.finditer(text)]
        if len(rests) == end - at:
            return [row + rest for row, rest in zip(rows[at:end], rests, strict=True)], last + 1 - at
    return None


def _decimals(cell: str) -> int:
    return len(cell) - 1 - mark if (mark := max(cell.rfind("."), cell.rfind(","))) >= 0 else 0


def _value(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return float("nan")
