"""The topics of the written calculation, and the report that holds them."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from loadmaster.model.figures import Figures
from loadmaster.model.result import Result
from loadmaster.model.unknown import UnknownError, attempt, known
from loadmaster.report import words
from loadmaster.report.charts import Chart
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.working import china, floating, stability, strength
from loadmaster.report.working.lines import Block, Line, Part, sections


class Topic(NamedTuple):
    title: str
    steps: Callable[[Figures], Iterator[Block]]
    csv_title: str | None = None


TOPICS = {
    "moments": Topic("The table of moments", floating.moments),
    "drafts": Topic("The hydrostatic table, trim and drafts", floating.drafts),
    "load-line": Topic("The load line", floating.load_line),
    "gm": Topic("Free surfaces and GM", stability.gm),
    "gz": Topic("The GZ table, and list or loll", stability.levers, csv_title="The GZ table, and her list or loll"),
    "areas": Topic("The areas under GZ", stability.areas),
    "weather": Topic("The weather criterion", stability.wind),
    "china": Topic("China's criterion K", china.criterion_k),
    "grain": Topic("Grain shift", stability.grain_shift, csv_title="A shift of grain"),
    "strength": Topic("Load, shear and bending", strength.girder),
}


def blocks(result: Result, topics: Iterable[str] = TOPICS) -> Iterator[Block]:
    """The calculation steps for the topics. A topic that cannot be calculated says why."""
    for topic in (TOPICS[name] for name in topics):
        try:
            yield from list(topic.steps(result.figures))
        except UnknownError as error:
            yield Part(topic.title, [Line("? Not calculated", error.unknown.reason)], csv_title=topic.csv_title)


def annex(result: Result) -> list[Section]:
    """The calculation steps for every topic, as the annex of a loading report."""
    return sections(blocks(result))


def working_report(result: Result, topics: Iterable[str] = TOPICS) -> Report:
    figures, warnings = result.figures, list(result.warnings)
    warnings += filter(None, [words.other_states(result)])
    topics = list(topics)
    nothing = "Those rules are not among hers." if topics == ["china"] else "She has no grain aboard."
    parts: list[Section | Chart] = [*(sections(blocks(result, topics)) or [Section("", "ll", (), [("", nothing)])])]
    if "china" in topics and "china-domestic" in figures.ship.rules:
        parts += filter(None, [known(attempt(lambda: china.tangent_chart(figures)))])
    return Report(
        "Calculation steps",
        figures.ship,
        figures.condition.name,
        result.verdict,
        words.reason(result),
        parts,
        warnings,
        csv_title="The working",
    )
