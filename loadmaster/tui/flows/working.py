"""Showing the calculation, step by step, for the open condition."""

from loadmaster.report.charts import Chart
from loadmaster.report.working.topics import TOPICS, working_report
from loadmaster.tui.dialogs.basic import Choose, Review
from loadmaster.tui.dialogs.report_view import ReportView
from loadmaster.tui.flows import printing
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.report_text import READER_WIDTH, body_content

_NEEDS_CHECK = {"grain": "grain-heel", "china": "china-k"}


async def explain(screen: ConsoleScreen) -> None:
    result = await screen.whole_result()
    topics = [topic for topic in TOPICS if topic not in _NEEDS_CHECK or result.check(_NEEDS_CHECK[topic])]
    at: int | None = topics.index(screen.page_spec.working_topic(result))
    labels = [*(TOPICS[topic][0] for topic in topics), "Everything"]
    while (at := await screen.dialog(Choose("Show the calculation of", "", labels, at or 0))) is not None:
        report = working_report(result, topics[at : at + 1] or topics)
        if any(isinstance(part, Chart) for part in report.parts):
            answer = await screen.dialog(ReportView(report, result, "Another topic"))
        else:
            content = body_content((), report.sections, READER_WIDTH)
            answer = await screen.dialog(Review(labels[at], content, "Close", "Another topic", "Print"))
        if answer == "Print":
            await printing.write(screen, report, f"{report.subject} working")
        if answer != "Another topic":
            return
