"""The options, questions and preview that the `import` and `enter` commands share."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeVar

import click

from loadmaster.booklet.importing.choices import OPTIONS, Choices
from loadmaster.booklet.importing.questions import TYPED, QuestionError
from loadmaster.model.errors import LoadmasterError
from loadmaster.report.render.text import paragraphs, section_text
from loadmaster.report.section import Section
from loadmaster.report.words import printable

T = TypeVar("T")
Command = TypeVar("Command", bound=Callable[..., None])


def reading_options(leave_out: Collection[str] = ()) -> Callable[[Command], Command]:
    """A decorator that adds the options that say how a file is to be read."""

    def with_options(command: Command) -> Command:
        for name, (form, text) in reversed([each for each in OPTIONS.items() if each[0] not in leave_out]):
            kind: dict[str, Any] = {"metavar": form, "multiple": True} if form else {"is_flag": True}
            command = click.option(f"--{name}", help=text, **kind)(command)
        command = click.option("--dry-run", is_flag=True, help="Show how the files are read, and change nothing.")(
            command
        )
        return click.option("--yes", "-y", is_flag=True, help="Do not ask any questions.")(command)

    return with_options


def choices_from(options: Mapping[str, Any]) -> Choices:
    choices = Choices()
    for name in OPTIONS:
        given = options.get(name.replace("-", "_"))
        for value in ["yes"] if given is True else given or ():
            choices = choices.plus(name, value)
    return choices


def with_answers(work: Callable[[Choices], T], choices: Choices, may_ask: bool) -> T:
    """The result of `work`, run again after each question is answered. Raises the question unless `may_ask`."""
    while True:
        try:
            return work(choices)
        except QuestionError as question:
            if not may_ask:
                raise
            choices = _ask_question(question, choices)


def _ask_question(question: QuestionError, choices: Choices) -> Choices:
    click.echo(paragraphs(question.texts))
    answers = question.all_answers
    for number, answer in enumerate(answers, 1):
        click.echo(f"  {number}  {printable(answer.label)}{' …' * (TYPED in answer.value)}")
    click.echo("  0  Stop, and change nothing")
    number = click.prompt("Which", type=click.IntRange(0, len(answers)))
    if not number:
        raise LoadmasterError("Nothing was changed.")
    answer = answers[number - 1]
    answer = answer.completed(click.prompt(printable(answer.label))) if TYPED in answer.value else answer
    click.echo(printable(f"As an option, that is {answer.words}") + "\n")
    return answer.added_to(choices)


def show(sections: Iterable[Section]) -> None:
    click.echo("\n\n".join(filter(None, map(section_text, sections))) + "\n")
