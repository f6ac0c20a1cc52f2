"""Timing that the benchmarks share."""

import statistics
import sys
import time


def medians_ms(*works, rounds=15):
    """The median time of each. They take turns, so that a busy moment on the machine falls on all alike."""
    times = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken[1:]) for taken in times]


def peak_mb(arguments):
    """The most memory that a command holds. Linux only."""
    import subprocess

    probe = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", probe, *map(str, arguments)])) / 1024


def report(rows):
    """Prints (what, figure, target, met) rows, and exits 1 if any target is missed."""
    for what, figure, target, met in rows:
        print(f"{what:46} {figure:34} {target:16} {'' if met else 'MISSED'}".rstrip())
    sys.exit(not all(met for *_, met in rows))
