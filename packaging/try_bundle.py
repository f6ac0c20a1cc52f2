"""Does an officer's jobs with an unpacked bundle, in a scratch folder. It exits 0 if they all work.

program-VERSION\\python\\python.exe try_bundle.py          on Windows, in the bundle's folder
python3 -I -S try_bundle.py loadmaster/program-VERSION    on Linux
"""

import asyncio
import os
import shutil
import sys
import tempfile
from pathlib import Path


def commands(scratch: Path) -> None:
    from click.testing import CliRunner

    from loadmaster import load_ship
    from loadmaster.cli.main import cli

    own = shutil.copytree(load_ship("harbour-barge").folder, scratch / "home" / "ships" / "own")
    table = shutil.copy(own / "hydrostatics.csv", scratch)
    for line in (
        ["check", "product-tanker", "1-loaded-departure"],
        ["report", "general-cargo", "1-loaded-departure", "-o", scratch / "report.pdf"],
        ["ballast", "general-cargo", "5-deck-cargo-slack-tanks"],
        ["import", "own", "hydrostatics", table],
        ["verify", "harbour-barge"],
        ["train", "check", "03-over-the-bar"],
        ["backup", "-o", scratch / "backup.zip"],
        ["restore", scratch / "backup.zip"],
    ):
        done = CliRunner().invoke(cli, list(map(str, line)))
        print(line[0], "exits", done.exit_code)
        if done.exit_code:
            sys.exit(done.output)


async def console() -> None:
    from loadmaster import load_ship
    from loadmaster.editing.session import Session
    from loadmaster.tui.app import Console

    app = Console(Session.first(load_ship("general-cargo")))
    async with app.run_test(size=(120, 30)) as pilot:
        for keys, expected in (
            (["f3", "down", "down", "down", "f"], "filled"),
            (["f5", "f10", "ctrl+p", *"backup"], "Back up, restore or send"),
            (["escape", "ctrl+r"], "The report is written"),
        ):
            await pilot.press(*keys)
            for _ in range(600):
                await pilot.pause(0.1)
                if any(expected in line.text for line in app.screen._compositor.render_strips()):
                    break
            else:
                sys.exit(f"The console never showed: {expected}")
            print("The console shows:", expected)


if __name__ == "__main__":
    sys.path += [str(Path(program, name)) for program in sys.argv[1:] for name in ("libraries", "libraries.zip")]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LOADMASTER_HOME"] = str(Path(folder, "home"))
        commands(Path(folder))
        asyncio.run(console())
