"""The speed of flooding, on the demonstration tanker.

python benchmarks/damage.py
"""

import subprocess
import sys
import tempfile
import time

from timing import medians_ms, report

from loadmaster import load_condition, load_ship
from loadmaster.engine.damage.flooding import CRITERIA_HEELS, FULL_HEELS, IntactLoading, flood
from loadmaster.evaluation import evaluate_intact


def times_as_long(command, *more):
    """The time of a whole command on the loaded tanker, and its ratio to that on the general cargo ship."""

    def on(ship):
        line = [sys.executable, "-m", "loadmaster", command, ship, "1-loaded-departure", *more]
        return lambda: subprocess.run(line, check=True, capture_output=True)

    tanker_ms, cargo_ms = medians_ms(on("product-tanker"), on("general-cargo"), rounds=9)
    return f"{tanker_ms / 1000:.2f} s, {tanker_ms / cargo_ms:.1f}× as long", tanker_ms / cargo_ms


def main():
    ship = load_ship("product-tanker")
    result = evaluate_intact(ship, load_condition(ship.folder / "conditions" / "1-loaded-departure.toml"))
    subdivision, load = ship.subdivision, IntactLoading.of(result.figures)
    largest = max(subdivision.cases, key=lambda case: len(case.spaces))

    def every():
        return flood(subdivision, load, subdivision.cases, {}, CRITERIA_HEELS)

    start = time.perf_counter()
    every()
    first_s = time.perf_counter() - start
    one_ms, all_ms = medians_ms(lambda: flood(subdivision, load, [largest], {}, FULL_HEELS), every, rounds=5)
    with tempfile.TemporaryDirectory() as scratch:
        check, printed = times_as_long("check"), times_as_long("report", "-o", f"{scratch}/report.pdf")
    report(
        [
            (
                f"One case of {len(largest.spaces)} spaces, GZ to 70° each side",
                f"{one_ms:.0f} ms",
                "300 ms",
                one_ms <= 300,
            ),
            (f"All {len(subdivision.cases)} cases, cutting her spaces first", f"{first_s:.1f} s", "5 s", first_s <= 5),
            ("The same, after an edit", f"{all_ms / 1000:.1f} s", "5 s", all_ms <= 5000),
            ("check, against the general cargo ship's", check[0], "2.5×", check[1] <= 2.5),
            ("report, with her margins", printed[0], "3×", printed[1] <= 3),
        ]
    )


if __name__ == "__main__":
    main()
