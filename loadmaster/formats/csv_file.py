"""A table in a CSV file, as a spreadsheet or an editor in any locale saves it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from loadmaster.formats.text_files import read_text
from loadmaster.model.errors import LoadmasterError, suggest
from loadmaster.model.tables import Array

MAX_ROWS = 250_000
MAX_COLUMNS = 250
LARGEST, SMALLEST = 1e10, 1e-10
HEADER_WITHIN_LINES = 20

Index = NDArray[np.intp]

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,]\d{3})+")
_NEVER_THOUSANDS = ("_m", "_deg")
_SWAP_MARKS = str.maketrans(".,", ",.")
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments")
_NOT_NUMERIC = re.compile(r"[^0-9eE+\-. \t]")


class RowError(LoadmasterError):
    """An error on one line of a table."""

    def __init__(self, path: Path, line: int, problem: str) -> None:
        super().__init__(path, line, problem)
        self.path, self.line, self.problem = path, line, problem

    def __str__(self) -> str:
        return f"{self.path}, line {self.line}: {self.problem}"


@dataclass(frozen=True, slots=True)
class Schema:
    """A table's columns. In `required`, "a|b" means exactly one of the two. Any table may have remarks."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    text: tuple[str, ...] = ()
    may_be_blank: tuple[str, ...] = ()
    pattern: str = "(?!)"
    """A regular expression for the names of further columns."""
    sparse: bool = False
    """Whether those further columns may be blank."""
    may_be_absent: tuple[str, ...] = ()
    """Those of `required` that a table of less use can do without."""

    @property
    def names(self) -> list[str]:
        return [name for choice in self.required for name in choice.split("|")] + list(self.optional)

    def accepts(self, name: str) -> bool:
        return name in self.names or re.fullmatch(self.pattern, name) is not None


@dataclass(frozen=True, slots=True, eq=False)
class Rows:
    """A table by columns, with each row's line in the file."""

    path: Path
    lines: list[int]
    numbers: dict[str, Array]
    texts: dict[str, list[str]]

    def __getitem__(self, column: str) -> Array:
        return self.numbers[column]

    def __contains__(self, column: str) -> bool:
        return column in self.numbers

    def __len__(self) -> int:
        return len(self.lines)

    def which(self, *columns: str) -> str:
        """The one of these alternatives that the table has."""
        return next(column for column in columns if column in self)

    def error(self, row: int | np.intp, problem: str) -> RowError:
        return RowError(self.path, self.lines[row], problem)

    def refuse(self, wrong: NDArray[np.bool_], problem: str, rows: Index | None = None) -> None:
        """Raises at the first row where `wrong` holds, of all the rows or of those given."""
        if wrong.any():
            raise self.error(wrong.argmax() if rows is None else rows[wrong.argmax()], problem)

    def require_positive(self, *columns: str, or_zero: bool = False) -> None:
        for column in filter(self.__contains__, columns):
            wrong = self[column] < 0 if or_zero else self[column] <= 0
            self.refuse(
                wrong, f"{column} must be {'zero or more' if or_zero else 'above zero'}. Check it with the booklet."
            )

    def groups(self, values: Array | list[str]) -> Iterator[Index]:
        """The rows that share each value, in rising order of the values."""
        order = np.argsort(values, kind="stable")
        rising = np.asarray(values)[order]
        return iter(np.split(order, np.flatnonzero(rising[1:] != rising[:-1]) + 1))

    def ordered(self, rows: Index, key: str) -> Index:
        """These rows by rising `key`, two at least. A repeated row is dropped; one that disagrees is an error."""
        rows = rows[np.argsort(self[key][rows], kind="stable")]
        repeats = np.flatnonzero(np.diff(self[key][rows]) < 1e-7)
        for first, second in zip(rows[repeats], rows[repeats + 1], strict=True):
            if any(
                not np.array_equal(column[first], column[second], equal_nan=True) for column in self.numbers.values()
            ):
                raise self.error(
                    second,
                    f"{key} {self[key][second]:g} is also on line {self.lines[first]}, with other figures. Keep one.",
                )
        rows = np.delete(rows, repeats + 1) if len(repeats) else rows
        if len(rows) < 2:
            raise self.error(rows[0], f"this row has no other {key} to interpolate with. Are rows missing?")
        return rows


def read_rows(path: Path, schema: Schema) -> Rows | None:
    """A table from its CSV file; None if the file is absent, or has a header and no rows."""
    return parse_rows(path, read_text(path), schema) if path.exists() else None


def parse_rows(path: Path, text: str, schema: Schema) -> Rows | None:
    """A table from CSV text; None if it has no rows. `path` is not read: it names the file in messages."""
    delimiter, header_line = _find_header(path, text, schema)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    header: list[str] = []
    lines: list[int] = []
    records: list[list[str]] = []
    try:
        for record in reader:
            if reader.line_num <= header_line:
                header = record
            elif record != header and _is_data_row(record):
                lines.append(reader.line_num)
                records.append(record)
                if len(records) > MAX_ROWS:
                    raise LoadmasterError(f"{path}: has more than the limit of {MAX_ROWS:,} rows.")
    except csv.Error as error:
        raise LoadmasterError(
            f"{path}, line {reader.line_num}: {error}. Look for an extra or missing quotation mark."
        ) from None
    names = [_column_name(cell) for cell in header]
    _check_header(f"{path}, line {header_line}", names, schema)
    if not records:
        return None
    rows = Rows(path, lines, {}, {})
    _read_columns(rows, _by_column(rows, names, records), schema, delimiter)
    return rows


def _is_data_row(record: list[str]) -> bool:
    """Whether a row is neither blank nor a comment. A row that only begins with a hash, like "#REF!", counts."""
    return bool("".join(record[1:]).strip() or (record and record[0].strip() and not record[0].startswith("# ")))


def _column_name(cell: str) -> str:
    return "_".join(cell.strip().strip('"').lower().split())


def _find_header(path: Path, text: str, schema: Schema) -> tuple[str, int]:
    """The delimiter and the line that give most of the table's own column names. Titles may stand above it."""
    lines = [line[:10_000] for line in text.split("\n", HEADER_WITHIN_LINES)[:HEADER_WITHIN_LINES]]
    counts = {
        (delimiter, number): sum(schema.accepts(_column_name(cell)) for cell in line.split(delimiter))
        for number, line in enumerate(lines, 1)
        for delimiter in ",;\t|"
        if delimiter in line
    }
    if any(counts.values()):
        delimiter, header_line = max(counts, key=counts.__getitem__)
        for number, line in enumerate(lines[: header_line - 1], 1):
            figures = sum(bool(re.fullmatch(r'[ "]*[-+−]?[.,]?\d[\d.,]*[ "]*', cell)) for cell in line.split(delimiter))
            if figures >= max(counts[delimiter, header_line] / 2, 2):
                raise LoadmasterError(
                    f"{path}, line {number}: is a row of figures above the column names. Put the names first."
                )
        return delimiter, header_line
    wanted = ", ".join(choice.replace("|", " or ") for choice in schema.required)
    raise LoadmasterError(f"{path}, line 1: no row of column names was found. Begin the table with: {wanted}.")


def _check_header(place: str, names: list[str], schema: Schema) -> None:
    if len(names) > MAX_COLUMNS:
        raise LoadmasterError(f"{place}: has more than the limit of {MAX_COLUMNS} columns.")
    for name in filter(None, names):
        if not schema.accepts(name) and name not in _REMARKS:
            raise LoadmasterError(
                f'{place}: unknown column "{name[:60]}". {suggest(name, schema.names)}'
                " For a booklet's own headings, use loadmaster import."
            )
        if names.count(name) > 1:
            raise LoadmasterError(f"{place}: the column {name} is there twice. Keep one.")
    for choice in schema.required:
        present = [name for name in choice.split("|") if name in names]
        if not present and choice not in schema.may_be_absent:
            raise LoadmasterError(f"{place}: the column {choice.replace('|', ' or ')} is missing. Add it.")
        if len(present) > 1:
            raise LoadmasterError(f"{place}: has both {' and '.join(present)}. Keep one.")


def _by_column(rows: Rows, names: list[str], records: list[list[str]]) -> dict[str, tuple[str, ...]]:
    width, needed = len(names), max(at for at, name in enumerate(names, 1) if name)
    for row, record in enumerate(records):
        if len(record) == width:
            continue
        if len(record) < needed:
            raise rows.error(row, f"has {len(record)} of the {needed} values. Complete the row.")
        if "".join(record[width:]).strip():
            raise rows.error(row, f"has {len(record)} values for {width} columns. Is a comma used inside a number?")
        records[row] = (record + [""] * width)[:width]
    columns = {}
    for name, cells in zip(names, zip(*records, strict=True), strict=True):
        if name:
            columns[name] = cells
        elif stray := [row for row, cell in enumerate(cells) if cell.strip()]:
            raise rows.error(stray[0], f'"{cells[stray[0]][:40]}" is in a column with no name. Name it or clear it.')
    return columns


def _read_columns(rows: Rows, columns: dict[str, tuple[str, ...]], schema: Schema, delimiter: str) -> None:
    columns = {name: cells for name, cells in columns.items() if name not in _REMARKS}
    for name in schema.text:
        if name in columns:
            rows.texts[name] = [cell.strip() for cell in columns.pop(name)]
    optional = *schema.optional, *schema.may_be_absent
    columns = {name: cells for name, cells in columns.items() if name not in optional or "".join(cells).strip()}
    decimal_mark = _decimal_mark(rows, columns, delimiter)
    for name, cells in columns.items():
        may_be_blank = name in schema.may_be_blank or (schema.sparse and name not in schema.names)
        rows.numbers[name] = _numbers(rows, name, cells, decimal_mark, may_be_blank)


def _decimal_mark(rows: Rows, columns: dict[str, tuple[str, ...]], delimiter: str) -> str:
    """The decimal mark of the whole file. Raises if it could be a thousands separator."""
    everything = "".join("".join(cells) for cells in columns.values())
    if "," not in everything and delimiter != ";":
        return "."
    marked = [
        (row, cell.strip(), name.endswith(_NEVER_THOUSANDS) or name.startswith(("kn_", "add_m_")))
        for name, cells in columns.items()
        for row, cell in enumerate(cells)
        if "," in cell or "." in cell
    ]
    plainly_decimal = {
        max(".,", key=cell.rfind)
        for _, cell, small in marked
        if small or not _GROUPED.fullmatch(cell) or ("," in cell and "." in cell)
    }
    mark = "," if plainly_decimal == {","} else "."
    mixed = any("," in cell and "." in cell for _, cell, _ in marked)
    ambiguous = [(row, cell) for row, cell, _ in marked if not plainly_decimal or not (mixed or mark in cell)]
    if ambiguous:
        row, cell = ambiguous[0]
        raise rows.error(
            row,
            f'the mark in "{cell[:40]}" may be a decimal mark or a thousands separator.'
            " Save the table with one decimal mark throughout and no thousands separators.",
        )
    return mark


def _numbers(rows: Rows, name: str, cells: tuple[str, ...], decimal_mark: str, may_be_blank: bool) -> Array:
    cleaned = [cell.translate(_SWAP_MARKS) for cell in cells] if decimal_mark == "," else cells
    if not _NOT_NUMERIC.search("".join(cleaned)):
        try:
            values = np.array(list(map(float, cleaned)))
        except ValueError:
            pass
        else:
            if np.abs(values).max() <= LARGEST:
                return np.where(np.abs(values) < SMALLEST, 0.0, values)
    values = np.full(len(cells), np.nan)
    for row, cell in enumerate(cleaned):
        text = cell.strip().replace("−", "-")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}([, \u00a0\u202f'’]\d{3})+(\.\d*)?", text):
            text = re.sub("[, \u00a0\u202f'’]", "", text)
        if not text and not may_be_blank:
            raise rows.error(row, f"{name} is blank. Fill it in: a blank is never taken as zero.")
        if not text:
            continue
        if not re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", text) or abs(float(text)) > LARGEST:
            raise rows.error(row, f'{name} is "{cells[row][:40]}", which cannot be used. Give a plain number.')
        values[row] = float(text) if abs(float(text)) >= SMALLEST else 0.0
    return values
