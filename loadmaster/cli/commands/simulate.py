"""loadmaster simulate"""

import asyncio
import contextlib
import sys
import threading

import click

from loadmaster.files.locations import file_stem
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store import documents
from loadmaster.files.user_folder import data_folder
from loadmaster.gauges.settings import load_settings
from loadmaster.gauges.simulator import ALL, FAULTS, LOOPBACK, Simulator
from loadmaster.model.errors import LoadmasterError, naming
from loadmaster.model.plan import Plan
from loadmaster.report.words import printable

_FAULTS = "; ".join(f"{name}: {words}" for name, words in FAULTS.items())


@click.command("simulate", epilog=f"The faults are: {_FAULTS}. With {ALL}=stuck, the heartbeat stops too.")
@click.argument("ship_name", metavar="SHIP")
@click.argument("name", metavar="PLAN")
@click.option("--step-seconds", type=click.FloatRange(0.1, 1e6), default=60.0, help="The time that each step takes.")
@click.option("--fault", "faults", multiple=True, metavar="TANK=FAULT", help="You can also type one while it runs.")
@click.option("--restart", is_flag=True, help="Begin at the start of the plan, and not where it was stopped.")
def command(ship_name: str, name: str, step_seconds: float, faults: tuple[str, ...], restart: bool) -> None:
    """Stand in for her gauges on 127.0.0.1, and play a plan through them. Ctrl+C stops it."""
    ship = load_ship(ship_name)
    path, settings = documents.find(Plan, ship.folder, name), load_settings(ship)
    plan = documents.load(Plan, path)
    with naming(path):
        simulator = Simulator(ship, settings, plan, documents.start_condition(plan, path, ship.folder))
    for fault in faults:
        simulator.set_fault(fault)
    # Real tanks do not go back when a gauge system is restarted, so it keeps its place.
    place, shown = data_folder() / f".simulate-{file_stem(ship.name)}-{file_stem(path.stem)}.tmp", [-1]
    with contextlib.suppress(OSError, ValueError):
        done = float(place.read_text("ascii"))
        simulator.steps_done = done if 0 < done < len(simulator.paths) and not restart else 0.0

    def each_tick() -> None:
        with contextlib.suppress(OSError):
            place.parent.mkdir(parents=True, exist_ok=True)
            place.with_suffix(".new").write_text(f"{simulator.steps_done}", "ascii")
            place.with_suffix(".new").replace(place)
        if shown[0] != (step := int(simulator.steps_done)):
            shown[0], count = step, len(simulator.paths)
            click.echo(f"Step {step + 1} of {count}, on {LOOPBACK}." if step < count else "The plan is finished.")

    def listen() -> None:
        with contextlib.suppress(OSError, ValueError):
            for line in filter(str.strip, open(sys.stdin.fileno(), closefd=False)):  # noqa: SIM115
                try:
                    simulator.set_fault(line)
                except LoadmasterError as error:
                    click.echo(printable(str(error)))

    threading.Thread(target=listen, daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(simulator.serve(step_seconds, each_tick))
