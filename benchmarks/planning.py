"""The speed of advice, of a long plan and of a sequence, each as a whole command from its start to its last line.

    python benchmarks/planning.py SHIPS

SHIPS is a folder that holds sofia.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import tomli_w
from timing import medians_ms, report

TARGET_S, SEQUENCE_TARGET_S = 2.0, 10.0
ORE = "--pump-out --stowage-factor 0.45 --max-draft 10.5 --water-density 1.010"
TERMINAL = "--pour 4000 --cargo-rate 2000 --ballast-rate 1400"
ADVICE = {
    "a trim": ("2-grain-arrival", "--trim-by-stern", "0.2"),
    "a GM, upright": ("2-grain-arrival", "--least-gm", "0.8", "--upright"),
    "a cap on bending": ("3-heavy-cargo-arrival", "--most-bending", "40"),
    "beyond ballast": ("1-homogeneous-departure", "--trim-by-stern", "0.5"),
}


def fifty_steps():
    """Her cargo out and in again, in pours with ballast going the other way, and then exchanges and days at sea."""
    steps = []
    for way, percent in ("discharge", 100), ("load", 0):
        for number in range(20):
            pair = [("211", "212"), ("213", "214"), ("221", "222"), ("223", "224"), ("225", "226")][number // 4]
            level = (percent * (number % 4 + 1) + (100 - percent) * (3 - number % 4)) / 4
            pump = {tank: {"percent": level} for tank in pair}
            steps.append(
                {"service": "harbour", way: {("1001", "1002")[number % 2]: 200 - (way == "load")}, "pump": pump}
            )
    steps += [{"service": "sea", "days": 0.1, "burn": {"fuel": 5}, "exchange": ["218"]}] * 10
    return {"format": 1, "start": "2-grain-arrival", "steps": steps}


def main(ships):
    def command(name, ship, *arguments):
        line = [sys.executable, "-m", "loadmaster", name, ship, *arguments]
        done = subprocess.run(line, capture_output=True, check=False)
        assert done.returncode in ((0,) if name == "sequence" else (0, 1)), done.stderr

    with tempfile.TemporaryDirectory() as folder:
        sofia, plan, ore = ships / "sofia", Path(folder, "plan.toml"), Path(folder, "ore.toml")
        plan.write_text(tomli_w.dumps(fifty_steps()), encoding="utf-8")
        command("cargo", "bulk-carrier", "4-ballast-arrival", *ORE.split(), "-o", ore)
        runs = {f"ballast, Sofia: {name}": ("ballast", sofia, *each) for name, each in ADVICE.items()}
        runs["cargo, Sofia"] = "cargo", sofia, "2-grain-arrival", "--restow", "--stowage-factor", "1.35"
        runs["voyage, Sofia: 50 steps"] = "voyage", sofia, plan
        for name, ends in ("load", ("4-ballast-arrival", ore)), ("discharge", (ore, "4-ballast-arrival")):
            runs[f"sequence, the bulk carrier: {name} ore"] = "sequence", "bulk-carrier", *ends, *TERMINAL.split()
        times_ms = medians_ms(*(lambda each=each: command(*each) for each in runs.values()), rounds=5)
    targets_s = [SEQUENCE_TARGET_S if each[0] == "sequence" else TARGET_S for each in runs.values()]
    report(
        [
            (name, f"{ms / 1000:.2f} s", f"{target_s:g} s", ms <= 1000 * target_s)
            for name, ms, target_s in zip(runs, times_ms, targets_s, strict=True)
        ]
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
