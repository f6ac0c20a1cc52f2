"""The Checks page: every check and warning. Failures come first, each with its cause and its usual remedy."""

import textwrap

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Static

from loadmaster.model.result import Check, Result
from loadmaster.report import words
from loadmaster.report.condition import tables
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.pages.page import Page
from loadmaster.tui.themes import STATUS_COLOURS

TABLE_WIDTH = 76
INDENT = " " * 7
_WORKING_TOPICS = {
    "gm": ("gm", "limit"),
    "areas": ("area",),
    "gz": ("gz", "list"),
    "weather": ("wind", "weather"),
    "grain": ("grain",),
    "strength": ("shear", "bending"),
    "load-line": ("load",),
    "drafts": ("trim",),
}
"""For each part of the calculation, the first words of the ids of the checks that it explains."""


class ChecksPage(Page):
    def compose(self) -> ComposeResult:
        yield Static()

    def show(self, result: Result) -> None:
        width, governing = self.app.size.width - 4, words.governing_check(result)
        order = {"fail": 0, "not-assessed": 1, "pass": 2}
        checks = sorted(result.checks, key=lambda check: (order[check.status], check is not governing))
        lines = [Content.styled(_table_line(("", "Check", "Value", "Limit", "Margin")), "bold")]
        lines += [line for check in checks if check.status != "pass" for line in _not_passed(check, width)]
        lines += [_wrapped("! ", warning, "$caution", width) for warning in result.warnings]
        if not_checked := words.not_checked(result):
            lines.append(_wrapped("", not_checked, "bold", width))
        lines += [_passed(check, width) for check in result.checks if check.status == "pass"]
        self.query_one(Static).update(Content("\n").join(lines))


def _table_line(cells: tuple[str, ...]) -> str:
    status, title, value, limit, margin = cells
    if status.startswith("?"):
        return f"{'?':7}{title:30}{'not assessed':>14}"
    return f"{status:7}{title:30}{value:>14}{limit:>16}{margin:>9}"


def _not_passed(check: Check, width: int) -> list[Content]:
    lines = [Content.styled(_table_line(tables.check_cells(check)), f"bold ${STATUS_COLOURS[check.status]}")]
    if check.status != "fail":
        return [*lines, _wrapped(INDENT, f"{check.note} ({check.rule})", "", width)]
    problem = " ".join(filter(None, [check.advice.problem, check.note, f"({check.rule})"]))
    return [
        *lines,
        _wrapped(INDENT, problem, "", width),
        _wrapped(INDENT, f"What to do: {check.advice.remedy}", "", width),
    ]


def _passed(check: Check, width: int) -> Content:
    line, note = _table_line(tables.check_cells(check)), f"{check.rule}. {check.note}"
    head = Content.assemble((line[: len(INDENT)], "bold $good"), line[len(INDENT) :])
    if width < TABLE_WIDTH + 50:
        return Content("\n").join([head, _wrapped(INDENT, note, "$faint", width)])
    return head + _wrapped(" " * (TABLE_WIDTH + 3), note, "$faint", width)[TABLE_WIDTH:]


def _wrapped(prefix: str, text: str, style: str, width: int) -> Content:
    lines = textwrap.wrap(
        words.printable(text), max(width, 30), initial_indent=prefix, subsequent_indent=" " * len(prefix)
    )
    return Content.styled("\n".join(lines), style)


def _working_topic(result: Result) -> str:
    word = words.governing_check(result).id.partition("-")[0]
    return next((topic for topic, first_words in _WORKING_TOPICS.items() if word in first_words), "moments")


HELP = [
    ("✗ FAIL", "A limit is not met. The lines below say why, and what to do."),
    ("?", "Not assessed. This is never a pass. The line below says what data is missing."),
    ("!", "A warning. No rule is broken, but read it before you trust the result."),
]
PAGE = PageSpec("checks", "f7", "K", ChecksPage, HELP, _working_topic)
