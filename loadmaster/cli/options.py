"""The options and the output that the planning commands share."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from loadmaster.cli.exit_codes import EXIT_CODES
from loadmaster.files.locations import is_protected
from loadmaster.files.store import documents
from loadmaster.files.store.conditions import save_condition
from loadmaster.model import parse
from loadmaster.model.about import VERSION
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.plan import Plan
from loadmaster.report import methods
from loadmaster.report.render.text import report_text
from loadmaster.report.render.to_file import FORMATS, report_format, write_report
from loadmaster.report.report import Report
from loadmaster.report.words import printable

Command = TypeVar("Command", bound=Callable[..., None])


class NumberType(click.ParamType):  # type: ignore[type-arg]
    """The type of an option that takes a number, read in the same way as in the console."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            return parse.for_key(param.name or "" if param else "", str(value))
        except EntryError as error:
            raise EntryError(param.opts[-1] if param else "", error.problem) from None


def number_option(flag: str, key: str, unit: str, words: str) -> Callable[[Command], Command]:
    return click.option(flag, key, type=NumberType(), metavar=unit, help=words)


def outputs(condition: str = "") -> Callable[[Command], Command]:
    """Adds --json and -o. `condition` describes the condition that -o can write as .toml, if there is one."""
    words = (
        "Write the report as .pdf, .txt or .csv"
        + f", or {condition} as .toml" * bool(condition)
        + ". Repeat it for more files."
    )

    def decorated(command: Command) -> Command:
        command = click.option("--json", "as_json", is_flag=True, help="Print one line of JSON.")(command)
        return click.option("-o", "--output", "files", multiple=True, metavar="FILE", help=words)(command)

    return decorated


@contextmanager
def errors_by_option() -> Iterator[None]:
    """Makes an `EntryError` name the command's option instead of the model's key."""
    flags = {each.name: each.opts[-1] for each in click.get_current_context().command.params}
    try:
        yield
    except EntryError as error:
        key = error.key.rpartition(".")[2]
        raise EntryError(flags.get(key, "" if key == "target" else error.key), error.problem) from None


def at_a_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def split_ids(texts: Sequence[str]) -> tuple[str, ...]:
    """Ids from an option that may be repeated, or given a list with commas."""
    return tuple(each.strip() for text in texts for each in text.split(",") if each.strip())


def output_paths(files: Sequence[str], allow_condition: bool, input_file: Path | None = None) -> list[Path]:
    """The output files as paths. Raises if one may not be written, so call it before the calculation."""
    paths = [Path(file) for file in files]
    for path in paths:
        if path.suffix.lower() in FORMATS or not allow_condition:
            report_format(path)
        elif is_protected(path):
            raise LoadmasterError(f"{path}: that folder holds a ship's own data or signed records. Choose another.")
        if input_file and path.exists() and path.samefile(input_file):
            raise LoadmasterError(f"{path}: is the input file. Choose another name for the output.")
    return paths


def finish(
    report: Report,
    data: Mapping[str, object] | None,
    paths: Sequence[Path],
    record: Condition | Plan | None = None,
    code: int | None = None,
) -> NoReturn:
    """Writes the files, prints the report or else `data` as JSON, and exits with `code` or the verdict's."""
    notes = []
    for path in paths:
        if path.suffix.lower() in FORMATS:
            write_report(report, path, datetime.now().astimezone())
        elif isinstance(record, Plan):
            documents.save(record, path)
        elif record:
            save_condition(record, path)
        wrote = record or path.suffix.lower() in FORMATS
        notes.append(printable(f"Wrote {path}." if wrote else f"There is no answer, so {path} was not written."))
    if data is None:
        click.echo("\n".join([report_text(report), *notes]))
    else:
        about = {"ship": report.ship.name, "version": VERSION, "verdict": report.verdict, "headline": report.headline}
        click.echo(
            json.dumps(
                {**about, "warnings": report.all_warnings, "methods": methods.as_data(report.ship), **data},
                allow_nan=False,
            )
        )
    raise click.exceptions.Exit(EXIT_CODES[report.verdict or "pass"] if code is None else code)
