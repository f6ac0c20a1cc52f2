"""A report of advice, a plan or a survey: a headline over tables and charts, ready for any output format."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from loadmaster.model.about import PROGRAM
from loadmaster.model.figures import Figures
from loadmaster.model.result import Verdict
from loadmaster.model.ship import Ship
from loadmaster.report import methods, words
from loadmaster.report.section import Section

if TYPE_CHECKING:
    from loadmaster.report.charts import Chart
    from loadmaster.report.drawing import Drawing


class Report(NamedTuple):
    title: str
    ship: Ship
    subject: str
    verdict: Verdict | None
    """None for a report that has no verdict."""
    headline: str
    parts: "Sequence[Section | Chart]"
    warnings: Sequence[str] = ()
    signers: Sequence[str] = ()
    landscape: bool = False
    drawings: "Sequence[tuple[str, Drawing]]" = ()
    bay_plans: Figures | None = None
    """The condition whose bays a PDF draws."""
    csv_title: str | None = None
    """The title in a CSV, if it differs. See `Section.csv_title`."""

    @property
    def verdict_line(self) -> str:
        parts = self.verdict and words.VERDICT_WORDS[self.verdict], self.headline, self.seal_broken
        return "  ".join(filter(None, parts))

    @property
    def seal_broken(self) -> str:
        """The warning that the ship's data changed after it was sealed, or an empty string."""
        return words.SEAL_BROKEN * (self.ship.seal.state == "changed")

    @property
    def all_warnings(self) -> list[str]:
        """Its own warnings, and those about her data that stand on every report."""
        return list(dict.fromkeys([*self.warnings, *self.ship.unconfirmed]))

    @property
    def sections(self) -> list[Section]:
        return [part for part in self.parts if isinstance(part, Section)]

    @property
    def methods(self) -> str:
        return methods.in_words(self.ship)

    def basis(self, time: datetime) -> str:
        """The footer: program version, checksum of the ship's data, and time."""
        return f"{PROGRAM} · ship data checksum {self.ship.sha256[:16]} · {words.timestamp(time)}"
