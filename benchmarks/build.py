"""The speed of `loadmaster build`.

    python benchmarks/build.py SHIPS

SHIPS is a folder that holds dtmb-5415. The peer, navaltoolbox, must be installed; it is no dependency.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from navaltoolbox import Hull, StabilityCalculator, Vessel
from timing import medians_ms, peak_mb, report

FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
PEER_DISPLACEMENTS_KG = [6e6, 7e6, 8e6, 9e6, 10e6, 11e6]
PEER_ANGLES = list(range(0, 61, 5))


def bare_copy(source, target):
    target.mkdir()
    for name in ("ship.toml", "geometry.toml", "hull.stl"):
        shutil.copyfile(source / name, target / name)
    return target


def refine(stl, parts):
    """Divides every edge into `parts`, and so every triangle into its square."""
    a, b, c = np.frombuffer(stl.read_bytes(), FACET, offset=84)["corners"].astype(float).transpose(1, 0, 2)

    def at(i, j):
        return (a * (parts - i - j) + b * i + c * j) / parts

    cells = [(i, j) for i in range(parts) for j in range(parts - i)]
    pieces = [(at(i, j), at(i + 1, j), at(i, j + 1)) for i, j in cells]
    pieces += [(at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)) for i, j in cells if i + j < parts - 1]
    facets = np.zeros(len(a) * parts**2, FACET)
    facets["corners"] = np.concatenate([np.stack(piece, axis=1) for piece in pieces])
    stl.write_bytes(bytes(80) + len(facets).to_bytes(4, "little") + facets.tobytes())


def main(ships, scratch):
    plain, fine = (bare_copy(ships / "dtmb-5415", scratch / name) for name in ("plain", "fine"))
    refine(fine / "hull.stl", 4)
    command = [sys.executable, "-m", "loadmaster", "build"]
    peer = StabilityCalculator(Vessel(Hull(str(plain / "hull.stl"))), 1025.0)
    peer_ms, plain_ms, fine_ms = medians_ms(
        lambda: peer.kn_curve(PEER_DISPLACEMENTS_KG, PEER_ANGLES, lcg=70.0),
        lambda: subprocess.run([*command, plain], check=True, capture_output=True),
        lambda: subprocess.run([*command, fine], check=True, capture_output=True),
        rounds=3,
    )
    header, *rows = (plain / "cross_curves.csv").read_text(encoding="utf-8").splitlines()
    values = header.count("kn_") * len(rows)
    peer_ms, each_ms = peer_ms / (len(PEER_DISPLACEMENTS_KG) * len(PEER_ANGLES)), plain_ms / values
    plain_mb, fine_mb = peak_mb([*command, plain]), peak_mb([*command, fine])
    print(f"The whole command takes {plain_ms / 1000:.2f} s for {values} KN values; the peer {peer_ms:.2f} ms a value.")
    report(
        [
            ("For each KN value", f"{each_ms:.3f} ms, {peer_ms / each_ms:.0f}× faster", "3×", peer_ms >= 3 * each_ms),
            ("Memory", f"{plain_mb:.0f} MB", "500 MB", plain_mb < 500),
            (
                "16 times the triangles",
                f"{fine_ms / plain_ms:.1f}× as long, {fine_mb:.0f} MB",
                "16×",
                fine_ms <= 16 * plain_ms,
            ),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
