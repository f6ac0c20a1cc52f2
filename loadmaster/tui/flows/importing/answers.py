"""Choosing from a list, and answering one of an import's questions."""

from collections.abc import Mapping, Sequence

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.questions import TYPED, Answer
from loadmaster.tui.dialogs.basic import Choose
from loadmaster.tui.dialogs.form import Field, Form
from loadmaster.tui.interface import ConsoleScreen


async def choose(screen: ConsoleScreen, title: str, text: str, labels: Mapping[str, str]) -> str | None:
    at = await screen.dialog(Choose(title, text, list(labels.values())))
    return None if at is None else list(labels)[at]


async def answer_one(screen: ConsoleScreen, title: str, text: str, answers: Sequence[Answer]) -> Answer | None:
    only_typed = len(answers) == 1 and TYPED in answers[0].value
    labels = [each.label + " …" * (TYPED in each.value) for each in answers]
    at = 0 if only_typed else await screen.dialog(Choose(title, text, labels))
    if at is None or TYPED not in answers[at].value:
        return None if at is None else answers[at]
    answer, made = answers[at], []

    def submit(texts: dict[str, str]) -> None:
        answer.completed(texts["value"]).added_to(Choices())
        made.append(answer.completed(texts["value"]))

    await screen.dialog(Form(title, [Field("value", answer.label[:45])], submit, text))
    return made[0] if made else None
