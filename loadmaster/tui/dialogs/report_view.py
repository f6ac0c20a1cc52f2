"""A report with its charts, to read and to print."""

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import Static

from loadmaster.model.result import Result
from loadmaster.report.charts import Chart
from loadmaster.report.report import Report
from loadmaster.tui.dialogs.basic import Review
from loadmaster.tui.widgets.chart_view import ChartView
from loadmaster.tui.widgets.report_text import READER_WIDTH, body_content, headline_content


class ReportView(Review):
    def __init__(self, report: Report, result: Result, *more_buttons: str) -> None:
        super().__init__(f"{report.title}: {report.subject}", Content(), "Close", "Print", *more_buttons)
        self._report, self._result = report, result

    def message(self) -> ComposeResult:
        report = self._report
        with VerticalScroll(can_focus=False):
            yield Static(headline_content(report, READER_WIDTH))
            for chart in (part for part in report.parts if isinstance(part, Chart)):
                view = ChartView(lambda _, chart=chart: chart)  # type: ignore[misc]
                view.styles.height, view.styles.width = (22, 42) if chart.square else (12, "100%")
                view.show(self._result)
                yield view
            yield Static(Content("\n") + body_content(report.all_warnings, report.sections, READER_WIDTH))
        yield Static("↑ ↓ scroll · ← → choose a button", classes="keys")
