"""Each trainee's attempts: storing, summarising and exporting them."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

from filelock import FileLock
from pydantic import AwareDatetime, Field

from loadmaster.files.locations import file_stem
from loadmaster.files.user_folder import data_folder
from loadmaster.formats.text_files import cause, write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.errors import EntryError, LoadmasterError, suggest
from loadmaster.model.fields import Name, Record
from loadmaster.model.validation import validate
from loadmaster.report.section import Section

Count = Annotated[int, Field(ge=0, strict=True)]


class Attempt(Record):
    time: AwareDatetime
    what: Literal["exercise", "scenario"]
    name: Name
    """The kind of exercise, or the scenario's title."""
    ship: Name
    seed: Count | None = None
    marks: Count
    out_of: Count
    hints: Count = 0
    mistakes: tuple[str, ...] = ()
    """The usual mistakes that were recognised; or the goals that were broken, even if that was then undone."""


class Progress(Record):
    trainee: Name
    attempts: tuple[Attempt, ...] = ()


def folder() -> Path:
    return data_folder() / "progress"


def load(trainee: str) -> Progress:
    """A trainee's progress, which is empty for a new one. Capitals and punctuation in the name do not matter."""
    if not any(char.isalnum() for char in trainee):
        raise EntryError("trainee", "needs a name.")
    path = _path(trainee)
    return read_toml(path, Progress) if path.exists() else validate(Progress, {"trainee": trainee.strip()})


def load_all() -> list[Progress]:
    return [read_toml(path, Progress) for path in sorted(folder().glob("*.toml"))]


def load_existing(trainee: str) -> Progress:
    """A trainee's progress. Raises `EntryError` if they have made no attempt."""
    if not (progress := load(trainee)).attempts:
        raise EntryError(
            "", f'"{trainee}" has made no attempt. {suggest(trainee, [each.trainee for each in load_all()])}'
        )
    return progress


def record(trainee: str, attempt: Attempt) -> None:
    """Adds an attempt to the trainee's file, under a lock, since two consoles may share the folder.

    A file that cannot be read is left as it is.
    """
    path = _path(trainee)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.with_suffix(".lock"), timeout=5):
            progress = load(trainee)
            text = toml_text(progress.model_copy(update={"attempts": (*progress.attempts, attempt)}), terse=True)
            write_atomically(path, text.encode("utf-8"))
    except OSError as error:
        raise LoadmasterError(f"{path}: the attempt was not recorded: {cause(error)}.") from None


def summary(progress: Progress) -> Section:
    """A table of one trainee's marks for each exercise and scenario, with their most common mistake."""
    rows = []
    for name in dict.fromkeys(each.name for each in progress.attempts):
        own = [each for each in progress.attempts if each.name == name]
        share = 100 * sum(each.marks for each in own) / max(sum(each.out_of for each in own), 1)
        rows.append(
            (
                name,
                str(len(own)),
                f"{share:.0f}",
                f"{own[-1].marks} of {own[-1].out_of}",
                str(sum(each.hints for each in own)),
            )
        )
    usual = Counter(mistake for each in progress.attempts for mistake in each.mistakes).most_common(1)
    note = "".join(f"Most common mistake, made {count} times: {words}" for words, count in usual if count > 1)
    return Section(progress.trainee, "lrrrr", ("", "Attempts", "Marks %", "Latest", "Hints"), rows, note)


def table(records: Iterable[Progress]) -> Section:
    """A row for each attempt, for a spreadsheet."""
    rows = [
        (
            *(progress.trainee, each.time.isoformat(), each.what, each.name, each.ship),
            *("" if count is None else str(count) for count in (each.seed, each.marks, each.out_of, each.hints)),
            " | ".join(each.mistakes),
        )
        for progress in records
        for each in progress.attempts
    ]
    return Section(
        "",
        "lllllrrrrl",
        ("trainee", "time", "what", "name", "ship", "seed", "marks", "out_of", "hints", "mistakes"),
        rows,
    )


def _path(trainee: str) -> Path:
    return folder() / f"{file_stem(trainee)}.toml"
