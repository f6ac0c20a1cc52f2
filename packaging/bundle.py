"""What the Windows and the Linux bundle share: the program, its libraries, the manual, and the lists."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from libraries import BundleError, Target, fetch, provide_tools, sha256, unpack
from manual import write_manual

PROJECT = Path(__file__).resolve().parents[1]

_READ_ME = """Loadmaster {version}

An aid only: no class society has approved this program. The ship's approved booklet governs.

To start it, {start}.
It needs no installation, no network and no administrator. Unpack the whole archive first.

The manual is manual/index.html. Its page "Installing and backing up" says where your work is
kept, how to carry it on a USB stick, and how to share it between logins.

To upgrade, unpack the newer archive into this same folder, and let it replace the files.
It never touches your work. The older folder named program-... can then be deleted.
"""


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="the archive to write")
    parser.add_argument(
        "-c", "--constraint", type=Path, action="append", default=[], metavar="FILE", help="a constraint file for pip"
    )
    return parser


def make(output: Path, build: Callable[[Path, Path], None], pack: Callable[[Path, Path], None]) -> None:
    """Builds the bundle's folder in a scratch folder, and packs it. Only a whole archive replaces an older one."""
    partial = output.with_name(f".{output.name}.tmp")
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            provide_tools(Path(scratch, "tools"))
            (root := Path(scratch, "bundle")).mkdir()
            build(root, Path(scratch))
            _write_checksums(root)
            pack(root, partial)
        partial.replace(output)
    except (BundleError, OSError) as error:
        sys.exit(f"Error: {error}")
    print(f"Wrote {output}: {output.stat().st_size / 1e6:.1f} MB, SHA-256 {sha256(output)}")


def add_program(
    root: Path, scratch: Path, target: Target, python: Sequence[str] | None, constraints: Sequence[Path], start: str
) -> Path:
    """Adds all but the runtime and the start script, and returns the program's folder.

    That folder has the version in its name, so unpacking one version over another never mixes their files.
    """
    if python is None:
        print(f"Warning: no Python {target.python} runs here, so nothing is precompiled. It will start slowly.")
    wheels = fetch(PROJECT, target, constraints, scratch / "wheels")
    (program := root / f"program-{wheels[0].version}").mkdir()
    unpack(wheels, python, program, root / "licences")
    shutil.copy(
        PROJECT / "loadmaster" / "report" / "render" / "fonts" / "LICENSES.txt", root / "licences" / "fonts.txt"
    )
    write_manual(PROJECT, root / "manual")
    write_text(root / "README.txt", _READ_ME.format(version=wheels[0].version, start=start))
    rows = [(each.name, each.version, each.licence, f"{sha256(each.file)}  {each.file.name}") for each in wheels]
    write_text(root / "versions.txt", "".join(map(version_line, [("Name", "Version", "Licence", "SHA-256"), *rows])))
    return program


def version_line(row: Sequence[str]) -> str:
    return f"{row[0]:20} {row[1]:10} {row[2]:24} {row[3]}\n"


def write_text(path: Path, text: str, mode: str = "w") -> None:
    """Writes text with the line ends that cmd.exe and an old Notepad need."""
    with path.open(mode, encoding="utf-8", newline="\r\n") as file:
        file.write(text)


def files_of(root: Path) -> list[Path]:
    return sorted(path for path in root.rglob("*") if path.is_file())


def _write_checksums(root: Path) -> None:
    lines = [f"{sha256(path)}  {path.relative_to(root).as_posix()}\n" for path in files_of(root)]
    (root / "SHA256SUMS.txt").write_text("".join(lines), encoding="utf-8", newline="\n")
