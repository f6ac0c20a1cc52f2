"""How a command ends: its exit code and its error message."""

import contextlib
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

import click

from loadmaster.evaluation import add_damage_cases, evaluate_intact
from loadmaster.files.store.conditions import load_condition
from loadmaster.model.errors import LoadmasterError, naming
from loadmaster.model.result import IntactResult, Result, Verdict
from loadmaster.model.ship import Ship
from loadmaster.report.words import printable

PASS, FAIL, BAD_INPUT, INCOMPLETE, STOPPED = 0, 1, 2, 3, 4
EXIT_CODES: dict[Verdict, int] = {"pass": PASS, "fail": FAIL, "incomplete": INCOMPLETE}


def worst(codes: Iterable[int]) -> int:
    """The most serious of the exit codes."""
    return max(codes, key=(PASS, INCOMPLETE, FAIL, BAD_INPUT).index)


def print_error(error: LoadmasterError) -> None:
    click.echo("Error: " + "\n".join(map(printable, error.lines)), err=True)


def exit_stopped(why: str) -> NoReturn:
    """Prints why a command did not finish, and exits with `STOPPED`. Python and click would use the code for FAIL."""
    with contextlib.suppress(OSError):
        click.echo(why, err=True)
    raise click.exceptions.Exit(STOPPED)


def evaluate_file(ship: Ship, path: Path) -> Result:
    """The result for a condition's file. Any error names the file."""
    return add_damage_cases(evaluate_file_intact(ship, path))


def evaluate_file_intact(ship: Ship, path: Path) -> IntactResult:
    condition = load_condition(path)
    with naming(path):
        return evaluate_intact(ship, condition)
