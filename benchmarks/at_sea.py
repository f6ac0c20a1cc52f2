"""The advice for a passage and a seaway, each as a whole command.

python benchmarks/at_sea.py
"""

import subprocess
import sys

from timing import medians_ms, report

RUNS = {
    "passage, by Holtrop": ("passage product-tanker 1-loaded-departure --speed 13 --miles 2000", 2),
    "passage, with the best trim": ("passage container-feeder 1-loaded-departure --speed 16 --miles 2000", 5),
    "passage, with Michell's curve too": ("passage container-feeder 1-loaded-departure --speed 16 --michell", 5),
    "seaway": ("seaway container-feeder 1-loaded-departure --wave-height 6 --speed 16 --course 0 --waves-from 160", 2),
}


def command(line):
    subprocess.run([sys.executable, "-m", "loadmaster", *line.split()], capture_output=True, check=True)


if __name__ == "__main__":
    times_ms = medians_ms(*(lambda line=line: command(line) for line, _ in RUNS.values()), rounds=3)
    report(
        [
            (name, f"{ms / 1000:.2f} s", f"{target_s} s", ms <= 1000 * target_s)
            for (name, (_, target_s)), ms in zip(RUNS.items(), times_ms, strict=True)
        ]
    )
