"""A plan, a survey or a test as the Plan page shows it: a sheet of lines above its report."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from loadmaster.files.store.documents import Document
from loadmaster.model.condition import Condition
from loadmaster.model.plan import Step
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.sheet.layout import Column

Save = Callable[[Document], None]
"""Saves the changed document. Raises if it cannot be calculated or saved."""
Edit = Callable[[ConsoleScreen, Save], Awaitable[object]]

LABEL_AND_TEXT = Column("label", "", "", 16, text=True), Column("text", "", "", 20, text=True)


class Line(NamedTuple):
    """One line of a document: a step, a port, a set of drafts, a deductible or a shift of weight."""

    cells: Sequence[str]
    edit: Edit
    add: Edit
    """The form for adding a line after it."""
    without: Document | None = None
    """The document without this line; None if the line cannot be removed."""
    condition: Condition | None = None
    """Its stage."""
    typed: Mapping[str, Callable[[str], Document]] = MappingProxyType({})
    """For each column that can be typed in: the document with that text in it."""
    moved: Callable[[int], tuple[Document, int]] | None = None
    """The document with this line moved up (-1) or down (1), and how many lines it has moved."""
    with_orders: Callable[[Sequence[Step]], Document] | None = None
    """The document with these pump orders carried out at its stage."""
    words: str = ""
    """What it does, in full."""


class Listing(NamedTuple):
    lines: Sequence[Line]
    report: Report | None
    problem: str = ""
    """Why there is no report."""
    columns: Sequence[Column] = LABEL_AND_TEXT
    replaces: Sequence[str] = ()
    """The titles of the report's tables that the lines already show."""
    reports: Sequence[tuple[str, Callable[[], Report]]] = ()
    """What can be printed, if there is a choice."""
    is_pending: bool = False
    """Whether its results are still to be calculated. It can be edited meanwhile."""

    @property
    def sections(self) -> list[Section]:
        return [each for each in self.report.sections if each.title not in self.replaces] if self.report else []
