"""A titled table of text, which the console, text, PDF and CSV each lay out in their own way."""

from collections.abc import Sequence
from typing import NamedTuple


class Section(NamedTuple):
    title: str
    align: str
    """A letter for each column: l for text, r for figures."""
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    totals: frozenset[int] = frozenset()
    """The indexes of the rows that are totals, which the PDF prints in bold."""
    csv_title: str | None = None
    """The title in a CSV, if it differs. Programs read CSVs, so a reworded table keeps its released title here."""
    csv_header: Sequence[str] | None = None
    """The column headings in a CSV, if they differ."""
    in_csv: "Section | None" = None
    """The table that a CSV has in its place, where its columns have changed since they were released."""
