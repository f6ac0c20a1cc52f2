"""Reading a file again after each answer or correction, until the officer accepts its preview."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from loadmaster.booklet.importing.cargo_and_tank_lists import EnteredList
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.proposal import Proposal
from loadmaster.booklet.importing.questions import Answer, QuestionError
from loadmaster.booklet.importing.specs import Spec
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.model.errors import LoadmasterError
from loadmaster.report.section import Section
from loadmaster.report.ship.audit_and_import import LOOK_UP
from loadmaster.tui.dialogs.basic import Review, show_error
from loadmaster.tui.flows.importing.answers import answer_one
from loadmaster.tui.flows.importing.corrections import correction, point
from loadmaster.tui.interface import ConsoleScreen, Help
from loadmaster.tui.widgets.report_text import sections_content

DATA_HELP = Help(
    "ship's data",
    [
        ("Import", "Reads one table from CSV, xlsx, xls, ods, or text copied from a PDF. You see a preview first."),
        ("Import all", "Finds the tables in a workbook or a folder, and imports each in turn."),
        ("Show the file", "Shows it as a grid. Mark its headings, and say what its columns are."),
        ("Correct", "Leaves out a sheet, or says how the file measures. Back removes the last correction."),
        ("Read again", "Use it after you have corrected and saved the file itself."),
        ("Confirm", "Lists what an import had to guess, so that you can confirm or correct it."),
        ("Audit", "Looks for typing errors. It gives the place and the likely correct value."),
        ("Methods", "Says how her booklet finds her trim and corrects for free surface."),
        ("Verify", "Reruns her test conditions, and says what would explain a difference. You can add one there."),
        ("Seal", "Records checksums of her data, so that any later change is shown."),
    ],
)
SHOW = "Show the file"
MAX_OTHERS, LONGEST = 3, 150

_POINT = Answer("None of these: show me the file", "", "")
_FIRST = ("", "Audit", "Notes and warnings", "With this list", "Containers to enter")
"""What needs the officer's eye comes first, since the rest may run off the screen."""

Outcome = TypeVar("Outcome", Proposal, EnteredList)


class Source(NamedTuple, Generic[Outcome]):
    """The files to read, and how to read and show them."""

    spec: Spec
    folder: Path
    paths: list[Path]
    work: Callable[[Choices], Outcome]
    sections: Callable[[Outcome], list[Section]]
    verb: str


async def read(screen: ConsoleScreen, source: Source[Outcome], first: Choices) -> tuple[Outcome, Choices] | None:
    """What the officer accepts, with the options that gave it; or None."""
    history, summary = [first], ImportSummary()
    while True:
        outcome: Outcome | None = None
        refusal = question = None
        screen.show("Reading…")
        try:
            outcome = await asyncio.to_thread(source.work, history[-1])
            summary, refusal = outcome.summary, getattr(outcome, "refusal", None)
        except QuestionError as error:
            question = error
        except LoadmasterError as error:
            refusal = str(error)
        finally:
            screen.show("")
        answer = await _ask(screen, question) if question else None
        pressed = (
            (SHOW if answer == _POINT else answer and "")
            if question
            else await _preview(screen, source, outcome, refusal, bool(history[1:]))
        )
        if pressed in (None, "Cancel"):
            return None
        if outcome and pressed == source.verb:
            return outcome, history[-1]
        if pressed == "Back":
            history.pop()
        elif pressed == SHOW:
            history += await _pointed(screen, source, history[-1])
        elif answer := answer or (await correction(screen, source.spec, summary) if pressed == "Correct" else None):
            history.append(answer.added_to(history[-1]))


async def _ask(screen: ConsoleScreen, question: QuestionError) -> Answer | None:
    own, *others = question.texts
    others = [text if len(text) <= LONGEST else text[: LONGEST - 1] + "…" for text in others]
    more = [f"· and {len(others) - 1 - MAX_OTHERS} more"] * (len(others) - 1 > MAX_OTHERS)
    text = "\n".join([own, *others[: 1 + MAX_OTHERS], *more])
    return await answer_one(screen, "A question about the file", text, [*question.all_answers, _POINT])


async def _preview(
    screen: ConsoleScreen, source: Source[Outcome], outcome: Outcome | None, refusal: str | None, may_go_back: bool
) -> str | None:
    shown = [Section("", "ll", (), [("✗", refusal)] if refusal else []), *(source.sections(outcome) if outcome else ())]
    shown.sort(key=lambda section: section.title not in _FIRST)
    buttons = [source.verb] * bool(outcome and not refusal) + [SHOW, "Correct", "Read again"] + ["Back"] * may_go_back
    if getattr(outcome, "findings", None):
        buttons.sort(key=lambda button: button != "Correct")  # so that a tired Enter does not take them in
    body, last = (sections_content([each for each in shown if (each.title == LOOK_UP) == own]) for own in (False, True))
    return await screen.dialog(Review(source.spec.title, body, *buttons, "Cancel", help=DATA_HELP, last=last))


async def _pointed(screen: ConsoleScreen, source: Source[Outcome], choices: Choices) -> list[Choices]:
    try:
        marked = await point(screen, source.spec, source.folder, source.paths, choices)
    except LoadmasterError as error:
        await show_error(screen, error)
        return []
    return [marked] if marked and marked != choices else []
