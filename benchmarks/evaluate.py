"""The speed of `evaluate` and of `loadmaster check`.

    python benchmarks/evaluate.py SHIPS

SHIPS is a folder that holds dtmb-5415 and sofia. The peer, navaltoolbox, must be installed; it is no dependency.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from navaltoolbox import Hull, StabilityCalculator, Vessel
from timing import medians_ms, peak_mb, report

from loadmaster import Condition, Weight, evaluate, load_condition, load_ship
from loadmaster.booklet.building.build import build
from loadmaster.evaluation import evaluate_intact
from loadmaster.files.ship.ship_edits import ShipChange
from loadmaster.planning.margins import margins

BARE_PROCESS = "import numpy, click, pydantic\nclass One(pydantic.BaseModel):\n    x: float"
REPEATS = 20


def many_weights(count):
    def weight(number):
        x_m = 20 + 90 * (number * 0.6180339887 % 1)
        return Weight(name="Box", mass_t=8000 / count, lcg_m=x_m, tcg_m=0, vcg_m=5, aft_m=x_m - 3, fore_m=x_m + 3)

    return Condition(weights=tuple(map(weight, range(count))))


def with_shifting_moments(folder):
    """The demonstration tanker, with her shifting moments built."""
    shutil.copytree(load_ship("product-tanker").folder, folder)
    ShipChange({"methods": {"free_surface": "shift"}}, {}).write(folder)
    build(folder)
    return load_ship(folder)


def shifting_times():
    """How many times as long her worst condition takes with shifting moments as without."""
    with tempfile.TemporaryDirectory() as scratch:
        ships = load_ship("product-tanker"), with_shifting_moments(Path(scratch) / "tanker")
    ratios = []
    for condition in map(load_condition, ships[0].folder.glob("conditions/*.toml")):
        works = [lambda ship=ship, own=condition: [evaluate_intact(ship, own) for _ in range(5)] for ship in ships]
        inertia_ms, shift_ms = medians_ms(*works)
        ratios.append(shift_ms / inertia_ms)
    return max(ratios)


def main(ships):
    dtmb, sofia = load_ship(ships / "dtmb-5415"), load_ship(ships / "sofia")
    departure = load_condition(ships / "dtmb-5415/conditions/1-departure.toml")
    grain_file = ships / "sofia/conditions/2-grain-arrival.toml"
    grain, result = load_condition(grain_file), evaluate(dtmb, departure)
    peer = StabilityCalculator(Vessel(Hull(str(ships / "dtmb-5415/hull.stl"))), 1025.0)
    peer_ms, dtmb_ms, sofia_ms = medians_ms(
        lambda: peer.gz_curve(1000 * result.displacement_t, (result.lcg_m, 0, result.kg_m), list(range(0, 61, 5))),
        lambda: [evaluate(dtmb, departure) for _ in range(REPEATS)],
        lambda: [evaluate(sofia, grain) for _ in range(REPEATS)],
    )
    dtmb_ms, sofia_ms = dtmb_ms / REPEATS, sofia_ms / REPEATS

    (margins_ms,) = medians_ms(lambda: margins(evaluate(sofia, grain)))
    count = margins(evaluate(sofia, grain)).evaluations

    few, many = many_weights(500), many_weights(5000)
    few_ms, many_ms = medians_ms(lambda: evaluate(sofia, few), lambda: evaluate(sofia, many))

    check = [sys.executable, "-m", "loadmaster", "check", ships / "sofia", grain_file]
    bare_ms, check_ms = medians_ms(
        lambda: subprocess.run([sys.executable, "-c", BARE_PROCESS], check=True),
        lambda: subprocess.run(check, check=True, capture_output=True),
    )
    memory_mb, shifting = peak_mb(check), shifting_times()
    print(f"The peer's 13-angle GZ curve takes {peer_ms:.1f} ms, and a bare process {bare_ms:.0f} ms.")
    report(
        [
            (
                "evaluate, DTMB 5415",
                f"{dtmb_ms:.2f} ms, {peer_ms / dtmb_ms:.0f}× faster",
                "100×",
                peer_ms >= 100 * dtmb_ms,
            ),
            (
                "evaluate, Sofia",
                f"{sofia_ms:.2f} ms, {peer_ms / sofia_ms:.0f}× faster",
                "15×",
                peer_ms >= 15 * sofia_ms,
            ),
            (
                "5,000 weights against 500",
                f"{many_ms:.1f} ms, {many_ms / few_ms:.1f}× as long",
                "10×",
                many_ms <= 10 * few_ms,
            ),
            ("shifting moments against inertia", f"{shifting:.2f}× as long", "2×", shifting <= 2),
            ("margins, Sofia", f"{margins_ms:.0f} ms, {count} evaluations", "100", count <= 100),
            ("check, Sofia", f"{check_ms:.0f} ms, {check_ms / bare_ms:.2f}× as long", "2×", check_ms <= 2 * bare_ms),
            ("check, Sofia, memory", f"{memory_mb:.0f} MB", "150 MB", memory_mb < 150),
        ]
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
