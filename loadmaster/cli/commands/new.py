"""loadmaster new"""

from pathlib import Path
from typing import Any

import click

from loadmaster.booklet.new_ship import PROMPTS, STEPS, Prompt, Step, folder_for, ship_data, start_ship
from loadmaster.cli.commands.status import show_status
from loadmaster.cli.import_options import Command
from loadmaster.cli.options import at_a_terminal
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.report.render.text import paragraphs
from loadmaster.report.words import printable


def _option(key: str) -> str:
    return "NAME" if key == "name" else f"--{key.replace('_', '-')}"


def _prompt_options(command: Command) -> Command:
    for key, prompt in reversed(PROMPTS.items()):
        default = f" By default {prompt.default}." if prompt.default else ""
        text = f"{prompt.label}{f', in {prompt.hint}' if prompt.hint else ''}.{default}"
        if key != "name":
            command = click.option(_option(key), metavar="|".join(prompt.choices or ["NUMBER"]), help=text)(command)
    return command


@click.command("new")
@click.argument("name", required=False)
@click.option("--folder", metavar="FOLDER", help="The new ship's folder. Default: among the installed ships.")
@_prompt_options
def command(folder: str | None, **given: Any) -> None:
    """Start a ship of your own, with blank tables to fill or import.

    At a terminal it asks for whatever the options do not give.
    """
    answers = {key: given[key] for key in PROMPTS if given[key] is not None}
    place = Path(folder) if folder else None
    if at_a_terminal():
        _ask_all(answers, place)
    elif missing := [_option(key) for key, each in PROMPTS.items() if key not in answers and each.default is None]:
        raise LoadmasterError(f"Give {', '.join(missing)}. Or run this command at a terminal, and it will ask.")
    try:
        made = start_ship({key: answers.get(key, each.default or "") for key, each in PROMPTS.items()}, place)
    except EntryError as error:
        raise LoadmasterError(f"{_option(error.key)}: {error.problem}" if error.key else error.problem) from None
    show_status(made)
    click.echo(printable(f'Next: loadmaster import "{made if place else made.name}" hydrostatics FILE'))


def _ask_all(answers: dict[str, str], folder: Path | None) -> None:
    """Asks for every missing answer. A wrong answer is asked for again, whichever step it was in."""
    so_far: list[str] = []
    for step in STEPS:
        so_far += [prompt.key for prompt in step.prompts]
        _introduce(step, answers)
        while True:
            for key in (key for key in so_far if key not in answers):
                answers[key] = _ask(PROMPTS[key])
            try:
                folder_for(ship_data({key: answers[key] for key in so_far})["name"], folder)
                break
            except EntryError as error:
                if error.key not in answers:
                    raise
                click.echo(paragraphs([f"✗ {PROMPTS[error.key].label}: {error.problem}"]))
                for key in ("x_origin", "x_positive", "lcg") if error.key == "lcg" else (error.key,):
                    del answers[key]
    click.echo()


def _introduce(step: Step, answers: dict[str, str]) -> None:
    if any(prompt.key not in answers for prompt in step.prompts):
        click.echo("\n" + paragraphs([f"{step.title}. {step.note}"]))


def _ask(prompt: Prompt) -> str:
    label = f"  {prompt.label}" + (f" ({prompt.hint})" if prompt.hint else "")
    if not prompt.choices or "yes" in prompt.choices:
        kind = click.Choice(list(prompt.choices), case_sensitive=False) if prompt.choices else None
        return str(click.prompt(label, prompt.default, type=kind, show_default=bool(prompt.default)))
    ways = "".join(f"\n    {number}  {text}" for number, text in enumerate(prompt.choices.values(), 1))
    number: int = click.prompt(f"{label}:{ways}\n  Which", type=click.IntRange(1, len(prompt.choices)))
    return list(prompt.choices)[number - 1]
