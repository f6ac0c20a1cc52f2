"""The pages that only show a result."""

import textwrap
from collections.abc import Callable

from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import Static

from loadmaster.model.result import Check, Result
from loadmaster.model.unknown import known
from loadmaster.report import charts, sections, words
from loadmaster.report.sections import Section
from loadmaster.report.text import table_lines
from loadmaster.tui.themes import STATUS_COLOURS
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.painted import Painted


class SectionView(Static):
    """One of the report's tables."""

    def __init__(self, section: Callable[[Result], Section], id: str | None = None) -> None:
        super().__init__(id=id)
        self._section = section

    def show(self, result: Result) -> None:
        section = self._section(result)
        self.display = bool(section.rows)
        if section.rows:
            lines = table_lines(section, indent="", width=max(self.app.size.width - 4, 40))
            body = [(f"\n{line}", "bold $bad" if "✗" in line else "") for line in lines]
            note = f"\n{section.note}" if section.note else ""
            self.update(Content.assemble((section.title, "bold"), *body, (note, "$faint")))


class Page(VerticalScroll):
    def show(self, result: Result) -> None:
        for view in (*self.query(Painted), *self.query(SectionView)):
            view.show(result)


class StabilityPage(Page):
    def compose(self) -> ComposeResult:
        with Horizontal(id="gz-row"):
            yield ChartView(charts.gz_chart)
            yield SectionView(sections.stability, id="gm-figures")
        with Horizontal(id="limit-row"):
            yield ChartView(charts.limit_chart)
        yield SectionView(sections.righting_levers)
        yield SectionView(sections.floating)

    def show(self, result: Result) -> None:
        self.query_one("#limit-row").display = known(result.figures.ship.limit_curve) is not None
        super().show(result)


class StrengthPage(Page):
    def compose(self) -> ComposeResult:
        with Horizontal(id="girder-row"):
            yield ChartView(charts.shear_chart)
            yield ChartView(charts.bending_chart)
        yield SectionView(sections.strength)
        yield ChartView(charts.load_chart, id="loads")


class ChecksPage(Page):
    """What is wrong comes first, with what usually helps."""

    def show(self, result: Result) -> None:
        order = {"fail": 0, "not-assessed": 1, "pass": 2}
        checks = sorted(result.checks, key=lambda check: order[check.status])
        roomy = self.app.size.width >= 130
        lines = [Content.styled(_check_line(("", "Check", "Value", "Limit", "Margin")), "bold")]
        lines += [line for check in checks if check.status != "pass" for line in _check_lines(check, roomy)]
        lines += [_indented("! ", warning, "$doubt") for warning in result.warnings]
        lines += [line for check in checks if check.status == "pass" for line in _check_lines(check, roomy)]
        self.query_one(Static).update(Content("\n").join(lines))

    def compose(self) -> ComposeResult:
        yield Static()


def _check_line(cells: tuple[str, ...]) -> str:
    status, title, value, limit, margin = cells
    if status.startswith("?"):
        return f"{'?':7}{title:30} not assessed"
    return f"{status:7}{title:30}{value:>14}{limit:>16}{margin:>9}"


def _check_lines(check: Check, roomy: bool) -> list[Content]:
    colour, line = f"${STATUS_COLOURS[check.status]}", _check_line(sections.check_cells(check))
    head = Content.assemble(
        (line[:7], f"bold {colour}"), (line[7:], "" if check.status == "pass" else f"bold {colour}")
    )
    if check.status == "pass":
        note = words.printable(f"{check.rule}. {check.note}")
        return [head + Content.styled(f"   {note}", "$faint")] if roomy else [head, _indented(" " * 7, note, "$faint")]
    lines = [head, _indented(" " * 7, f"{check.note} ({check.rule})".strip(), "")]
    return [*lines, _indented(" " * 7, f"What helps: {check.remedy}", "")] if check.status == "fail" else lines


def _indented(prefix: str, text: str, style: str) -> Content:
    lines = textwrap.wrap(words.printable(text), 76, initial_indent=prefix, subsequent_indent=" " * len(prefix))
    return Content.styled("\n".join(lines), style)
