"""Makes one archive that runs on a Linux PC with no network and no pip. The PC needs only that version of Python.

python packaging/linux.py --python 3.11 -o loadmaster-linux.tar.gz
"""

import sys
import tarfile
from pathlib import Path

import bundle
from libraries import Target, find_python

GLIBC = 28
"""The wheels need no newer a C library than 2.28, which Debian 10 and RHEL 8 have."""

_START = """#!/bin/sh
LOADMASTER_BUNDLE=$(dirname "$(readlink -f "$0")")
export LOADMASTER_BUNDLE
for python in python{version} python3; do
    if "$python" -V 2>/dev/null | grep -q '^Python {version}\\.'; then
        exec "$python" -I -S "$LOADMASTER_BUNDLE/{program}/start.py" "$@"
    fi
done
echo "This copy of Loadmaster needs Python {version}, which was not found." >&2
exit 4
"""
_START_PY = """import os
import sys

sys.path += [os.path.join(os.path.dirname(__file__), name) for name in ("libraries", "libraries.zip")]

from loadmaster.__main__ import main

main()
"""


def build(root: Path, scratch: Path, version: str, machine: str, constraints: list[Path]) -> None:
    platforms = [f"manylinux2014_{machine}", *(f"manylinux_2_{minor}_{machine}" for minor in range(5, GLIBC + 1))]
    markers = {"os_name": "posix", "sys_platform": "linux", "platform_system": "Linux", "platform_machine": machine}
    target, start = Target(version, platforms, markers), "run ./loadmaster in a terminal"
    program = bundle.add_program(root, scratch, target, find_python(version), constraints, start)
    (program / "start.py").write_text(_START_PY, encoding="utf-8", newline="\n")
    (root / "loadmaster").write_text(_START.format(version=version, program=program.name), "utf-8", newline="\n")


def pack(root: Path, output: Path) -> None:
    def for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        member.mode = 0o755 if member.name == "loadmaster/loadmaster" else 0o644
        return member

    with tarfile.open(output, "w:gz", compresslevel=6) as archive:
        for file in bundle.files_of(root):
            archive.add(file, f"loadmaster/{file.relative_to(root).as_posix()}", filter=for_anyone)


if __name__ == "__main__":
    parser = bundle.arguments(__doc__)
    parser.add_argument("--python", default="{}.{}".format(*sys.version_info), help="the PC's version, such as 3.11")
    parser.add_argument("--machine", default="x86_64", choices=["x86_64", "aarch64"])
    given = parser.parse_args()
    bundle.make(
        given.output, lambda root, scratch: build(root, scratch, given.python, given.machine, given.constraint), pack
    )
