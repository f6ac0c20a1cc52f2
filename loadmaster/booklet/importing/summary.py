"""A summary of how the files were read, to show before anything is written."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from loadmaster.booklet.importing.questions import RowProblems


class ColumnUse(NamedTuple):
    """How one column was read. `name` is None if it was not used."""

    heading: str
    """The heading as printed, or the column's letter if it has none."""
    name: str | None
    unit: str = ""
    remark: str = ""
    key: str = ""
    """What `--column` should call it. It is blank for a column that could be nothing else, such as one of words."""


class LookUp(NamedTuple):
    """A figure as it was understood, in the file's own units, for the officer to find in the booklet."""

    place: str
    row: str
    """What its row is for, such as a tank and a sounding."""
    figure: str
    source: tuple[str, int]
    """The sheet and the line that it is on."""


@dataclass(slots=True)
class ImportSummary:
    files: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    columns: dict[ColumnUse, None] = field(default_factory=dict)
    taken: list[tuple[str, str, int, str]] = field(default_factory=list)
    """Each page of the table: its name, its sheet, its number of rows, and their range."""
    left_out: defaultdict[tuple[str, str], list[int]] = field(default_factory=lambda: defaultdict(list))
    """The rows left out, by sheet and reason. An empty list means the whole sheet."""
    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)
    unconfirmed: dict[str, None] = field(default_factory=dict)
    """What was assumed and cannot be proved. It goes into ship.toml, and stands on every report."""
    slips: list[tuple[str, str]] = field(default_factory=list)
    """The likely errors that reading itself met, each with its place."""
    problems: RowProblems = field(default_factory=RowProblems)
    stated: set[str] = field(default_factory=set)
    """What the file says and was not assumed: a column's name for its unit, or an option's name."""
    heading_rows: dict[object, tuple[str, ...]] = field(default_factory=dict)
    """The words of the first headings on each grid that was read. Grids with the same words are read alike."""
    look_ups: list[LookUp] = field(default_factory=list)

    def leave_out(self, sheet: str, reason: str, lines: Iterable[int] = ()) -> None:
        self.left_out[sheet, reason] += lines

    def include(self, other: "ImportSummary") -> None:
        for (sheet, reason), lines in other.left_out.items():
            self.leave_out(sheet, reason, lines)
        self.warnings |= other.warnings

    def note(self, text: str) -> None:
        self.notes[text] = None

    def warn(self, text: str) -> None:
        self.warnings[text] = None

    def assume(self, text: str) -> None:
        self.unconfirmed[text] = None
