"""The command line. It lists the commands, and gives each failure its exit code."""

import gc
import importlib
import io
import keyword
import sys
from typing import TextIO

import click

from loadmaster.cli.exit_codes import BAD_INPUT, exit_stopped, print_error
from loadmaster.model.about import NOT_APPROVED, PROGRAM, VERSION
from loadmaster.model.errors import LoadmasterError

COMMANDS = (
    "open",
    "check",
    "margins",
    "report",
    "ballast",
    "cargo",
    "sequence",
    "voyage",
    "arrival",
    "passage",
    "seaway",
    "stowage",
    "baplie",
    "ullage",
    "gauges",
    "simulate",
    "survey",
    "incline",
    "flood",
    "floodable",
    "ground",
    "explain",
    "train",
    "enter",
    "ships",
    "show",
    "new",
    "import",
    "build",
    "status",
    "confirm",
    "audit",
    "verify",
    "seal",
    "backup",
    "restore",
    "folder",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = cmd_name + "_" * keyword.iskeyword(cmd_name)
        command: click.Command = importlib.import_module(f"loadmaster.cli.commands.{module}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except LoadmasterError as error:
            print_error(error)
            ctx.exit(BAD_INPUT)
        except (click.exceptions.Exit, click.UsageError):
            raise
        except (KeyboardInterrupt, EOFError, click.Abort):
            exit_stopped("Stopped before the end.")
        except BrokenPipeError:
            exit_stopped("The output was closed before the end.")
        except SystemExit:
            raise
        except BaseException as error:  # a panic in a compiled library is no Exception
            from loadmaster.files.store.error_logs import log_error

            exit_stopped(
                f"{PROGRAM} stopped because of an error in the program. It gives no verdict. {log_error(error)}"
            )


@click.group(
    "loadmaster",
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=f"Exit codes: 0 pass, 1 fail, 2 bad input, 3 incomplete, 4 crashed or stopped.\n\n{NOT_APPROVED}",
)
@click.version_option(VERSION, message=PROGRAM)
@click.pass_context
def cli(context: click.Context) -> None:
    """An onboard loading computer. With no command, it opens the console."""
    if context.invoked_subcommand is None:
        from loadmaster.cli.commands.open import command

        context.invoke(command)


class _Substituting:
    """A stream to a terminal that lacks some symbols."""

    def __init__(self, stream: TextIO, table: dict[int, str]) -> None:
        self._stream, self._table = stream, table
        self.encoding, self.errors = stream.encoding, stream.errors
        self.flush, self.isatty = stream.flush, stream.isatty

    def write(self, text: str) -> int:
        return self._stream.write(str.translate(text, self._table))


def _substitute_symbols() -> None:
    from loadmaster.report.render.terminal import drawing_in_use, substitutes  # a script has no need of it

    if table := substitutes(drawing_in_use()):
        sys.stdout, sys.stderr = (
            _Substituting(each, table) if each.isatty() else each for each in (sys.stdout, sys.stderr)
        )


def main() -> None:
    # Windows would write a redirected stream in its code page, which lacks ✓ and most names.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if sys.stdout.isatty() or sys.stderr.isatty():
        _substitute_symbols()
    # Reading tables makes many small lists and no cycles, so collecting as often as usual only slows the start.
    gc.freeze()
    gc.set_threshold(20_000)
    cli()
