"""Reading any file as rows of cells: each sheet of a workbook, or text with any column separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from loadmaster.booklet.importing.choices import Choices, matches_name
from loadmaster.booklet.importing.find_tables.fixed_width_text import split_fixed_width
from loadmaster.booklet.importing.find_tables.number_parsing import as_text, is_number
from loadmaster.booklet.importing.questions import Answer, leaving_out, ranges
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.vocabulary import quantity_named
from loadmaster.formats.code_pages import CODE_PAGES
from loadmaster.formats.csv_file import MAX_COLUMNS, MAX_ROWS
from loadmaster.formats.text_files import WORKBOOK_SIGNATURES, decode, detect_encoding, read_bytes
from loadmaster.formats.workbooks import Cell, Sheet, read_workbook
from loadmaster.model.errors import LoadmasterError, suggest

MAX_FILE_BYTES = 50_000_000
LONGEST_LINE = 20_000
MAX_TRANSPOSED_ROWS = 10_000

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


@dataclass(frozen=True, slots=True, eq=False)
class Grid:
    """The cells of one sheet or one text file."""

    file: Path
    sheet: str | None
    rows: list[list[Cell]]
    lines: Sequence[int]
    """The number of each row, as an editor or a spreadsheet shows it."""
    separator: str | None = None
    transposed: bool = False
    """Whether it was transposed, so that its rows are the file's columns."""
    has_namesake: bool = False
    """Whether another file in the import has a sheet of the same name."""

    @property
    def name(self) -> str:
        if self.sheet is None:
            return self.file.name
        return f"{self.file.name}/{self.sheet}" if self.has_namesake else self.sheet

    @property
    def names(self) -> tuple[str, ...]:
        """The names by which an option may refer to it."""
        return self.name, self.sheet or self.name, f"{self.file.name}/{self.sheet}", self.file.name, self.file.stem

    def place(self, line: int | None = None) -> str:
        """The file, sheet and row, as a message gives them."""
        where = self.file.name + ("" if self.sheet is None else f', sheet "{self.sheet}"')
        if self.transposed and line:
            return f"{where}, column {line}"
        return where if line is None else f"{where}, {'line' if self.sheet is None else 'row'} {line}"

    def rows_named(self, lines: Iterable[int]) -> str:
        """These rows as an option gives them, such as "Sheet1!12-15"."""
        return f"{self.name}!{ranges(lines, MAX_ROWS).replace(' ', '')}"

    def leaving_out(self, lines: Sequence[int]) -> Answer:
        """The answer that leaves out these rows."""
        return leaving_out({self.name: lines})

    def report(self, lines: Sequence[int], cause: str, problem: str, summary: ImportSummary, *answers: Answer) -> None:
        """Records that these rows cannot be read. `problem` describes the first of them."""
        summary.problems.add(cause, f"{self.place(lines[0])}: {problem}", self.name, lines, answers)


class Files:
    """The files of one import. Each is read once, however many readings of it are tried."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = paths
        self._contents: dict[Path, bytes | list[Sheet]] = {}
        self._grids: dict[tuple[str, str | None, int | None], tuple[list[tuple[Grid, bool]], list[str]]] = {}

    def grids(
        self, spec: Spec, choices: Choices, summary: ImportSummary, rows: int | None = None
    ) -> list[tuple[Grid, bool]]:
        """A grid for each text file or sheet that the user has not left out, and whether it is hidden.

        With `rows`, each has only that many.
        """
        key = spec.title, choices.one("encoding"), rows
        if key not in self._grids:
            self._grids[key] = self._read_all(spec, key[1], rows)
        grids, about = self._grids[key]
        summary.files += about
        summary.sheets += [grid.name for grid, _ in grids]
        wanted, unwanted, kept = choices.all("sheet"), choices.all("skip-sheet"), []
        for grid, hidden in grids:
            names = grid.names[:3]
            if any(matches_name(each, names) for each in unwanted) or (
                wanted and not any(matches_name(each, names) for each in wanted)
            ):
                summary.leave_out(grid.place(), "it is not among the sheets that were chosen")
            else:
                kept.append((grid, hidden and not wanted))
        self.require_sheets((*wanted, *unwanted, *(place.sheet for place in choices.skipped if place.sheet)), summary)
        return kept

    def count_rows(self) -> int:
        """The size of the files that have been read, in rows. A column takes about as long to read as six rows."""
        sizes = (
            sum(len(each.rows) + 6 * max(map(len, each.rows[:50]), default=0) for each, _ in grids)
            for grids, _ in self._grids.values()
        )
        return max(sizes, default=0)

    def require_sheets(self, names: Iterable[str], summary: ImportSummary) -> None:
        """Raises if an option names a sheet or file that is not in this import."""
        known = [name for grids, _ in self._grids.values() for grid, _ in grids for name in grid.names]
        for name in names:
            if not matches_name(name, known):
                raise LoadmasterError(f'There is no sheet "{name}". {suggest(name, summary.sheets)}')

    def _read_all(
        self, spec: Spec, encoding: str | None, rows: int | None
    ) -> tuple[list[tuple[Grid, bool]], list[str]]:
        grids: list[tuple[Grid, bool]] = []
        about = []
        for path in self.paths:
            if path not in self._contents:
                data = read_bytes(path, MAX_FILE_BYTES)
                self._contents[path] = read_workbook(path, data) if data.startswith(WORKBOOK_SIGNATURES) else data
            if isinstance(content := self._contents[path], bytes):
                grid, how = _text_grid(path, content, spec, encoding, rows)
                grids.append((grid, False))
            else:
                how = f"a workbook of {len(content)} sheet{'s' * (len(content) != 1)}"
                grids += [
                    (Grid(path, name, own[:rows], range(1, len(own[:rows]) + 1)), hidden)
                    for name, hidden, own in content
                ]
            about.append(f"{path.name}: {how}")
            if sum(len(grid.rows) for grid, _ in grids) > MAX_ROWS:
                raise LoadmasterError(
                    f"{path}: brings this import over the limit of {MAX_ROWS:,} rows. Import fewer files at one time."
                )
        counts = Counter(grid.name for grid, _ in grids)
        named = ((replace(grid, has_namesake=counts[grid.name] > 1), hidden) for grid, hidden in grids)
        return [(_transposed(grid, spec) or grid, hidden) for grid, hidden in named], about


def _transposed(grid: Grid, spec: Spec) -> Grid | None:
    """The grid transposed, if it has a row for each quantity and a column for each draft; else None."""
    if spec.across or spec.is_list or grid.transposed or len(grid.rows) > MAX_TRANSPOSED_ROWS:
        return None
    body = [row for row in grid.rows if row and not is_number(row[0]) and sum(map(is_number, row)) > 2]
    names = [name for row in body if (name := quantity_named(as_text(row[0]), spec.quantities))]
    if len(set(names)) < max(len(spec.needs) - 1, 3) or names.count(spec.keys[0]) == 0:
        return None
    labels = {row[0] for row in body}
    # A page ends where its first row comes again.
    pages: list[tuple[list[list[Cell]], list[list[Cell]]]] = []
    titles: list[list[Cell]] = []
    for row in grid.rows:
        if not row or row[0] not in labels or not any(map(is_number, row)):
            titles.append(row)
            continue
        if not pages or row[0] == body[0][0]:
            pages.append(([], []))
        pages[-1][0].extend(titles)
        pages[-1][1].append(row)
        titles = []
    rows: list[list[Cell]] = []
    lines: list[int] = []
    for above, own in pages:
        columns, last = [list(column) for column in zip_longest(*own, fillvalue="")], max(lines, default=0)
        rows += above + columns
        lines += [last] * len(above) + list(range(last + 1, last + len(columns) + 1))
    return replace(grid, rows=rows + titles, lines=lines + [0] * len(titles), transposed=True)


def _label_and_figures(line: str) -> list[Cell]:
    """A line of text as a label and the numbers after it."""
    words = line.split()
    count = next((at for at, word in enumerate(reversed(words)) if not is_number(word)), len(words))
    return [" ".join(words[:-count]), *words[-count:]] if 1 < count < len(words) else [" ".join(words)]


def _text_grid(path: Path, data: bytes, spec: Spec, encoding: str | None, rows: int | None) -> tuple[Grid, str]:
    """The grid of a text file, and how it was read."""
    if data.startswith(b"%PDF"):
        raise LoadmasterError(f"{path}: is a PDF. Copy its table, paste that into a text file, and import the file.")

    def headings(text: str) -> int:
        return sum(bool(quantity_named(cell, spec.quantities)) for cell in re.split(r"[,;\t\n|]|  ", text[:2000]))

    encoding = encoding or detect_encoding(data, headings)
    text = decode(path, data, encoding).replace("\f", " ")
    if text.count("\n") > MAX_ROWS:
        raise LoadmasterError(f"{path}: has more than the limit of {MAX_ROWS:,} rows.")
    if re.search(r"<(html|table|\?xml)\b", text[:2000], re.IGNORECASE):
        raise LoadmasterError(
            f"{path}: is a web page or XML, not a workbook. Open it in a spreadsheet program, and save it as xlsx."
        )
    lines = text.split("\n")[:rows]
    if max(map(len, lines)) > LONGEST_LINE:
        raise LoadmasterError(f"{path}: has a line of more than the limit of {LONGEST_LINE:,} characters.")
    separator = _separator(lines)
    guessed = f"{CODE_PAGES[encoding]} text ({encoding})" if encoding in CODE_PAGES else f"{encoding.upper()} text"
    how = f"{guessed}, separated by {_SEPARATORS[separator]}"
    if max(len(line.split(separator.strip(" ") or None)) for line in lines) > 2 * MAX_COLUMNS:
        raise LoadmasterError(f"{path}: has more than the limit of {MAX_COLUMNS} columns.")
    if separator == " " and len(lines) <= MAX_TRANSPOSED_ROWS:
        labelled = Grid(path, None, [_label_and_figures(line) for line in lines], range(1, len(lines) + 1), separator)
        if turned := _transposed(labelled, spec):
            return turned, how
    if separator == " ":
        return Grid(path, None, split_fixed_width(lines, spec), range(1, len(lines) + 1), separator), how
    return _split(path, "\n".join(lines), separator), how


def _separator(lines: list[str]) -> str:
    """The column separator: the one that puts the most numbers in cells of their own."""
    filled = [line for line in lines if line.strip()]
    sample = filled[:: len(filled) // 200 + 1]

    def figures(separator: str) -> int:
        split = (line.split() if separator == " " else _cells(line, separator) for line in sample)
        left_in = r"[\t;|]|\d,|,\d" if separator == " " else r"[\t;|]|\d +-?\d|\d[.,]\d+,-?\d"
        return sum(1 if is_number(cell) else -bool(re.search(left_in, cell)) for cells in split for cell in cells[:50])

    def on_every_line(separator: str) -> bool:
        return separator != " " and sum(separator in line for line in sample) > 0.6 * len(sample)

    scores = {each: figures(each) for each in _SEPARATORS if each == " " or any(each in line for line in sample)}
    # Names have numbers in them too, and a comma alone is also found inside figures.
    sure = [each for each in scores if on_every_line(each) and scores[each] > 0 and each != ","]
    return max(sure or scores, key=scores.__getitem__)


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _split(path: Path, text: str, separator: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    lines = [1]
    try:
        for record in reader:
            if reader.line_num > lines[-1] and any(cell.count(separator) > 2 and "\n" in cell for cell in record):
                raise csv.Error("a quote is opened and not closed")
            rows.append(list(record))
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise LoadmasterError(
            f"{path}, line {lines[-1]}: {error}. Look for an extra or missing quotation mark."
        ) from None
    return Grid(path, None, rows, lines[:-1], separator)
