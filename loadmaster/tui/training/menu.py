"""The training menu: exercises, scenarios, progress and exam papers."""

import asyncio
import secrets
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import cast

from loadmaster.files.locations import file_stem
from loadmaster.files.store.settings import load_settings, remember
from loadmaster.formats.toml_file import read_toml
from loadmaster.model import parse
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.report.render.spreadsheet import csv_bytes
from loadmaster.report.render.to_file import report_bytes
from loadmaster.training import progress, scenario
from loadmaster.training.exam_papers import MAX_QUESTIONS, USUAL_QUESTIONS, make_exam_paper
from loadmaster.training.exercise_marking import Mark
from loadmaster.training.exercises.kinds import KINDS, MAX_SEED, make_exercise
from loadmaster.tui.dialogs.basic import Choose, Review, show_error
from loadmaster.tui.dialogs.file_picker import FilePicker
from loadmaster.tui.dialogs.form import Field, Form, field_named
from loadmaster.tui.flows import printing
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.training.exercise_dialog import ExerciseDialog
from loadmaster.tui.training.scenario_screen import ScenarioScreen
from loadmaster.tui.widgets.report_text import READER_WIDTH, body_content, plain


async def menu(screen: ConsoleScreen, first: scenario.Scenario | None = None) -> None:
    """Shows the menu. It asks for the trainee's name each time, since cadets share a computer."""
    if (trainee := await _who(screen)) is None:
        return
    if first:
        await _play(screen, trainee, first)
    parts = {
        "Calculation exercises": _exercises,
        "Scenarios": _scenarios,
        "My progress": _progress,
        "Print an exam paper and its answers": _paper,
    }
    note, at = (
        f"Exercises use {screen.session.ship.name}. Nothing here changes her conditions.",
        cast("int | None", 0),
    )
    while (at := await screen.dialog(Choose(f"Training: {trainee}", note, list(parts), at or 0))) is not None:
        try:
            await list(parts.values())[at](screen, trainee)
        except LoadmasterError as error:
            await show_error(screen, error)


async def _who(screen: ConsoleScreen) -> str | None:
    names: list[str] = []
    fields = [Field("trainee", "Your name", load_settings().trainee or "")]
    form = Form(
        "Training",
        fields,
        lambda texts: names.append(progress.load(texts["trainee"]).trainee),
        "Your marks are saved under this name.",
    )
    if not await screen.dialog(form):
        return None
    remember(trainee=names[-1])
    return names[-1]


async def _exercises(screen: ConsoleScreen, trainee: str) -> None:
    ship, kinds, at = screen.session.ship, list(KINDS), cast("int | None", 0)

    def record(kind: str, seed: int, marks: list[Mark], hints: int) -> None:
        attempt = progress.Attempt(
            time=datetime.now().astimezone().replace(microsecond=0),
            what="exercise",
            name=kind,
            ship=ship.name,
            seed=seed,
            marks=sum(each.right for each in marks),
            out_of=len(marks),
            hints=hints,
            mistakes=tuple(dict.fromkeys(each.words for each in marks if each.is_a_known_mistake)),
        )
        progress.record(trainee, attempt)

    while (
        at := await screen.dialog(Choose("Which exercise?", "", [each.title for each in KINDS.values()], at or 0))
    ) is not None:
        kind, seeds = kinds[at], list[int]()
        fields = [Field("seed", "Question number", hint="blank for any; a class can share one")]
        if not await screen.dialog(Form(KINDS[kind].title, fields, partial(_take_seed, seeds))):
            continue
        for seed in range(seeds[-1], MAX_SEED + 1):
            title = f"EXERCISE · {KINDS[kind].title} · question {seed}"
            if not await screen.dialog(
                ExerciseDialog(title, make_exercise(ship, kind, seed), partial(record, kind, seed))
            ):
                break


def _take_seed(seeds: list[int], texts: dict[str, str]) -> None:
    seeds.append(_whole(texts, "seed", 0, MAX_SEED) if texts["seed"].strip() else secrets.randbelow(100_000))


def _whole(texts: dict[str, str], key: str, least: int, most: int) -> int:
    with field_named(key):
        if not (value := parse.number(texts[key])).is_integer() or not least <= value <= most:
            raise EntryError("", f"Give a whole number from {least} to {most}.")
    return int(value)


async def _scenarios(screen: ConsoleScreen, trainee: str) -> None:
    paths, at = [path for home in scenario.listed() for path in home.values()], cast("int | None", 0)
    while True:
        solved = {
            each.name
            for each in progress.load(trainee).attempts
            if each.what == "scenario" and each.marks == each.out_of
        }
        labels = [f"{'✓' if title in solved else ' '} {title}" for title in map(_title, paths)]
        if (at := await screen.dialog(Choose("Which scenario?", "", [*labels, "  From a file…"], at or 0))) is None:
            return
        if path := paths[at] if at < len(paths) else await screen.dialog(FilePicker("A scenario's file")):
            await _play(screen, trainee, await asyncio.to_thread(scenario.load_scenario, path))


def _title(path: Path) -> str:
    try:
        return read_toml(path, scenario.ScenarioFile).title
    except LoadmasterError:
        return f"{path.stem}, which cannot be read"


async def _play(screen: ConsoleScreen, trainee: str, chosen: scenario.Scenario) -> None:
    await screen.dialog(ScenarioScreen(chosen, trainee))


async def _progress(screen: ConsoleScreen, trainee: str) -> None:
    own = progress.load(trainee)
    content = body_content((), [progress.summary(own)], READER_WIDTH) if own.attempts else plain("No attempts yet.")
    answer = await screen.dialog(Review("Progress", content, "Close", "Export mine", "Export everyone's"))
    if answer not in (None, "Close"):
        mine = answer == "Export mine"
        data = csv_bytes([progress.table([own] if mine else progress.load_all())], bare=True)
        await _write(screen, "The progress", f"progress-{file_stem(trainee) if mine else 'everyone'}.csv", data)


async def _paper(screen: ConsoleScreen, _: str) -> None:
    asked: list[int] = []

    def submit(texts: dict[str, str]) -> None:
        count = _whole(texts, "questions", 1, MAX_QUESTIONS)
        _take_seed(asked, texts)
        asked.append(count)

    fields = [
        Field("seed", "Paper number", hint="blank for any"),
        Field("questions", "Questions", str(USUAL_QUESTIONS)),
    ]
    if await screen.dialog(Form("An exam paper and its answers", fields, submit)):
        seed, count = asked
        papers = await asyncio.to_thread(make_exam_paper, screen.session.ship, seed, (), count)
        for what, paper in zip(("The exam paper", "The answer sheet"), papers, strict=True):
            data = await asyncio.to_thread(report_bytes, paper, ".pdf", datetime.now().astimezone())
            await _write(screen, what, f"{file_stem(paper.title)}-{seed}.pdf", data)


async def _write(screen: ConsoleScreen, what: str, name: str, data: bytes) -> None:
    path, note = printing.keep("training", f"{datetime.now():%Y-%m-%d-%H%M%S}-{name}", data)
    await printing.offer(screen, f"{what} is written", path, note)
