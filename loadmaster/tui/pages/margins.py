"""The Margins page: how large an error in the entries can be. It is calculated in the background."""

import asyncio
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Static

from loadmaster.evaluation import is_pending
from loadmaster.model.fields import Record
from loadmaster.model.result import Result
from loadmaster.planning.margins import margins
from loadmaster.report import charts
from loadmaster.report.condition.margins import dynamics_section, margins_section
from loadmaster.tui.interface import ConsoleScreen, PageSpec
from loadmaster.tui.pages.page import Page
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.report_text import SectionView, section_content


class MarginsPage(Page):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("p", "passage", "Passage", tooltip="Passage: speed, trim, fuel and CII"),
        Binding("s", "seaway", "Seaway", tooltip="Seaway: wave bending, and dangerous headings"),
    ]

    _shown_for: Result | None = None

    def __init__(self, main: ConsoleScreen, id: str) -> None:
        super().__init__(main, id)
        self._asked: dict[type[Record], Record] = {}

    def action_passage(self) -> None:
        from loadmaster.tui.pages.at_sea import on_passage  # it would slow every start

        self.main.run_flow(partial(on_passage, self._asked))

    def action_seaway(self) -> None:
        from loadmaster.tui.pages.at_sea import in_a_seaway

        self.main.run_flow(partial(in_a_seaway, self._asked))

    def compose(self) -> ComposeResult:
        yield Static(id="found")
        yield SectionView(dynamics_section)
        yield ChartView(charts.area_chart, id="areas")

    def show(self, result: Result) -> None:
        super().show(result)
        if result is not self._shown_for:
            self._shown_for = result
            self.query_one("#found", Static).update(Content.styled("Calculating the margins…", "$faint"))
            self.run_worker(self._calculate(result), exclusive=True)

    async def _calculate(self, result: Result) -> None:
        if is_pending(result):  # it is asked again when her damage cases are done
            return
        section = await asyncio.to_thread(lambda: margins_section(margins(result)))
        self.query_one("#found", Static).update(section_content(section, self.app.size.width - 4))


HELP = [
    ("Each figure", "How large that one error can be before a check fails. Errors add up, so stay well below it."),
    ("v", "Sets a forecast wind. It is then checked like the other limits."),
    ("p", "Gives her power, fuel and CII at a speed, and her best trim."),
    ("s", "Gives her loads and GM on a wave, and the speeds and headings to avoid."),
    ("↓", "Scrolls to her heel in a gust and in a turn, and to the area under GZ."),
]
CSS = """
#found { margin-bottom: 1; }
#areas { height: 14; }
"""
PAGE = PageSpec("margins", "f9", "M", MarginsPage, HELP, lambda _: "weather", always_in_palette=True, css=CSS)
