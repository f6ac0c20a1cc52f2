"""How fast 20,000 containers are read, evaluated and edited. Linux only.

    python benchmarks/containers.py

The ship is the feeder, three times as large in each direction. The peer is pydifact, which only splits the file.
"""

import statistics
import sys
import tempfile
import warnings
from datetime import datetime
from pathlib import Path

from console import console_in_a_terminal, press
from pydifact.segmentcollection import Interchange
from timing import medians_ms, peak_mb, report

from loadmaster import Condition, Container, evaluate, load_ship, save_condition
from loadmaster.booklet.building.build import build
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.containers.stowage_plan import with_plan
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.engine.containers.stow import forget
from loadmaster.files.baplie.write import write_baplie

SCALE, COUNT = 3, 20_000
SHIP = """format = 1
name = "Large"
conventions = { x_origin = "ap", x_positive = "forward", y_positive = "starboard", trim_positive = "stern" }
particulars = { lpp_m = 495.0, breadth_m = 82.8, depth_m = 42.0, no_downflooding = true, bilge = "sharp" }
lightship = { mass_t = 150000.0, lcg_m = 225.0, tcg_m = 0.0, vcg_m = 22.0 }
load_line = { summer_m = 28.0 }
"""
GEOMETRY = (
    'format = 1\nhull = "offsets.csv"\nsuperstructure = [[[10.0, 42.0], [30.0, 42.0], [30.0, 80.0], [10.0, 80.0]]]\n'
)


def large_ship(folder):
    feeder = load_ship("container-feeder").folder
    header, *lines = (feeder / "offsets.csv").read_text().split()
    scaled = (",".join(f"{SCALE * float(cell):g}" for cell in line.split(",")) for line in lines)
    slots = [
        f"{bay + step},{row},{level},{feet},{tiers},{430 - 3.5 * bay - 3.07 * step},"
        f"{(row + 1) // 2 * (row % 2 * 5 - 2.5)},{base},300"
        for bay in range(2, 100, 4)
        for step, feet in ((-1, 20), (0, 40), (1, 20))
        for row in range(25)
        for level, tiers, base in (("hold", "2,24", 3), ("deck", "80,98", 43))
    ]
    files = {
        "ship.toml": [SHIP],
        "geometry.toml": [GEOMETRY],
        "offsets.csv": [header, *scaled],
        "slots.csv": ["bay,row,level,length_ft,bottom_tier,top_tier,lcg_m,tcg_m,base_m,max_t", *slots],
        "lightship.csv": ["aft_m,fore_m,mass_t", "-10,460,150000"],
        "strength_limits.csv": ["frame,x_m,service,shear_min_t,shear_max_t,sag_tm,hog_tm,torsion_tm"]
        + [f"{x},{x},sea,-9e4,9e4,9e6,9e6,9e4" for x in range(50, 451, 50)],
    }
    for name, own in files.items():
        (folder / name).write_text("\n".join(own) + "\n")
    build(folder)
    return load_ship(folder)


def boxes(count):
    """Tier by tier, so that every bay has some. One in a hundred is dangerous."""
    cells = (
        f"{bay:03}{row:02}{tier:02}"
        for tier in (*range(2, 25, 2), *range(80, 99, 2))
        for bay in range(1, 100, 2)
        for row in range(25)
    )
    return tuple(
        Container(
            cell=cell,
            size_type="22G1",
            mass_t=14 + at % 7 / 2,
            number=f"LMXU{at:06}",
            verified=True,
            load_port="NLRTM",
            discharge_port=("SGSIN", "CNSHA", "KRPUS")[int(cell[:3]) % 3],
            operator="AAA",
            dangerous=None if at % 101 else ("3 UN1263", "8 UN1789", "5.1 UN1486")[at % 3],
        )
        for at, cell in zip(range(count), cells, strict=False)
    )


def main(folder):
    ship, few, many = large_ship(folder), Condition(containers=boxes(COUNT // 10)), Condition(containers=boxes(COUNT))
    write_baplie(plan := folder.parent / "plan.edi", ship, many, datetime.now())
    save_condition(many, condition := folder.parent / "many.toml")
    warnings.simplefilter("ignore")
    ours_ms, peer_ms = medians_ms(
        lambda: with_plan(ship, Condition(), [plan], Choices(), ImportSummary()),
        lambda: Interchange.from_str(plan.read_text()),
        rounds=3,
    )
    few_ms, many_ms = medians_ms(
        *(lambda each=each: (forget(), evaluate(ship, each)) for each in (few, many)), rounds=7
    )
    memory_mb = peak_mb(
        [sys.executable, "-m", "loadmaster", "enter", folder, "containers", plan, "-o", folder.parent / "new.toml"]
    )
    rows = [
        (
            "Reading 20,000, against pydifact",
            f"{ours_ms:.0f} ms, {peer_ms / ours_ms:.1f}× faster",
            "3×",
            peer_ms >= 3 * ours_ms,
        ),
        ("The memory of the whole command", f"{memory_mb:.0f} MB", "300 MB", memory_mb <= 300),
        (
            "evaluate, 20,000 against 2,000",
            f"{many_ms:.0f} ms, {many_ms / few_ms:.1f}× as long",
            "10×",
            many_ms <= 10 * few_ms,
        ),
    ]
    for size in (80, 24), (200, 50):
        with console_in_a_terminal([folder, condition], size, b"TEU") as (terminal, _):
            edits_ms = [press(terminal, key, b"GM ") for _ in range(6) for key in (b"\x1b[3~", b"\x1a")]
        edit_ms = statistics.median(edits_ms)
        rows.append(
            (
                "An edit, {} × {}".format(*size),
                f"{edit_ms:.0f} ms; slowest {max(edits_ms):.0f} ms",
                "150 ms",
                edit_ms <= 150,
            )
        )
    report(rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        (own := Path(scratch, "large")).mkdir()
        main(own)
