"""Fetching the wheels for another system, and unpacking them small and precompiled."""

import email
import hashlib
import importlib
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

UNUSED = re.compile(
    r"(^|/)tests/|\.(pyi|pxd|pyx|h|c|cpp|lib|a|whl|f90|pc|scm)$|^numpy/(f2py|distutils|_pyinstaller)/|/py\.typed$"
    r"|^[^/]+\.data/scripts/|\.dist-info/(?!METADATA$)"
)
"""What no program needs at run time. The licences are taken out first."""
_LICENCE = re.compile(r"\.dist-info/(licenses/|.*(licen[cs]e|copying|notice|authors))", re.IGNORECASE)

# It runs in the target's version of Python, since bytecode differs between versions. A zip archive loses the times of
# its files, so the bytecode is not checked against them.
_COMPILE = """
import compileall, py_compile, sys
mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
options = dict(quiet=2, force=True, invalidation_mode=mode, stripdir=sys.argv[2])
compileall.compile_dir(sys.argv[1], legacy=sys.argv[3] == "beside", **options)
"""


class BundleError(Exception):
    """Why a bundle cannot be made, with the remedy."""


class Target(NamedTuple):
    python: str
    """Like "3.11"."""
    platforms: Sequence[str]
    """The platform tags of the wheels that it can load."""
    markers: Mapping[str, str]
    """How it differs from this system, in the terms of PEP 508."""


class Wheel(NamedTuple):
    file: Path
    name: str
    version: str
    licence: str
    requires: Sequence[str]

    @classmethod
    def read(cls, file: Path) -> "Wheel":
        with zipfile.ZipFile(file) as wheel:
            name = next(each for each in wheel.namelist() if re.fullmatch(r"[^/]+\.dist-info/METADATA", each))
            about = email.message_from_string(wheel.read(name).decode("utf-8"))
        classified = [each.rpartition(":: ")[2] for each in about.get_all("Classifier", []) if "License ::" in each]
        licence = about["License-Expression"] or ", ".join(classified) or (about["License"] or "").partition("\n")[0]
        return cls(file, about["Name"], about["Version"], licence, about.get_all("Requires-Dist", []))


def pip(*arguments: str | Path) -> None:
    """Runs pip with this computer's settings, and so with its index and its constraint files."""
    done = subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, arguments)], capture_output=True, check=False)
    if done.returncode:
        raise BundleError(f"pip {arguments[0]} failed:\n{done.stderr.decode(errors='replace')[-3000:]}")


def provide_tools(folder: Path) -> None:
    """Makes the two libraries that the build itself uses importable, so that it needs only Python and pip."""
    try:
        for name in "markdown_it", "packaging.requirements":
            importlib.import_module(name)
    except ImportError:
        pip("install", "--target", folder, "markdown-it-py", "packaging")
        sys.modules.pop("packaging", None)
        sys.path.insert(0, str(folder))
        importlib.invalidate_caches()


def fetch(project: Path, target: Target, constraints: Sequence[Path], folder: Path) -> list[Wheel]:
    """The program's own wheel, and then each that it needs on the target.

    pip judges a requirement such as "on Windows only" by the system that it runs on. So those are judged again here.
    """
    pip("wheel", "--no-deps", "-w", folder / "own", project)
    own = Wheel.read(*(folder / "own").glob("*.whl"))
    options = ["--only-binary=:all:", f"--python-version={target.python}", "--implementation=cp"]
    options += [*(f"--platform={each}" for each in target.platforms), *(f"--constraint={each}" for each in constraints)]
    asked: dict[str, str] = {}
    wheels, fetched = [own], dict[str, Wheel]()
    while (wanted := requirements(wheels, target)) != asked:
        asked = wanted
        if not fetched.keys() >= set(wanted.values()):
            shutil.rmtree(folder / "all", ignore_errors=True)
            pip("download", "-d", folder / "all", *options, *wanted)
            fetched = {_key(wheel.name): wheel for wheel in map(Wheel.read, (folder / "all").glob("*.whl"))}
        wheels = [own, *(fetched[name] for name in sorted(set(wanted.values())))]
    return wheels


def unpack(wheels: Sequence[Wheel], python: Sequence[str] | None, program: Path, licences: Path) -> None:
    """Puts the wheels in `program`: those of pure Python in libraries.zip, and the others in the folder libraries.

    One archive is quicker than thousands of files to unpack, to copy to a USB stick, and to scan for viruses.
    The program itself keeps its source, so that the log of an error shows its lines.
    """
    loose, pure = program / "libraries", program / "pure"
    for wheel in wheels[1:]:
        _extract(wheel, pure if wheel.file.name.endswith("-none-any.whl") else loose, licences)
    for folder in (loose, pure) if python else ():
        _compile(python, folder, folder, "beside")
        for compiled in folder.rglob("*.pyc"):  # a file that is only for Python 2 has none, and stays as it is
            compiled.with_suffix(".py").unlink(missing_ok=True)
    _extract(wheels[0], loose, licences)
    _compile(python, loose / "loadmaster", loose, "cache")
    with zipfile.ZipFile(program / "libraries.zip", "w") as archive:  # not compressed, for a quick start
        for file in sorted(pure.rglob("*")):
            archive.write(file, file.relative_to(pure))
    shutil.rmtree(pure)


def find_python(version: str, others: Sequence[Path] = ()) -> list[str] | None:
    """The command for a Python of this version that runs on this computer, if there is one."""
    for command in [sys.executable], *([str(each)] for each in others), [f"python{version}"], ["py", f"-{version}"]:
        try:
            found = subprocess.run([*command, "--version"], capture_output=True, text=True, check=False).stdout
        except OSError:
            continue
        if found.startswith(f"Python {version}."):
            return command
    return None


def sha256(file: Path) -> str:
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()


def requirements(wheels: Sequence[Wheel], target: Target) -> dict[str, str]:
    """What these wheels require on the target, each with the name of its package."""
    from packaging.requirements import Requirement

    system = {"python_version": target.python, "python_full_version": f"{target.python}.0", **target.markers}
    found, extras = {}, {_key(wheel.name): {""} for wheel in wheels}
    for wheel in (*wheels, *wheels):  # twice, since a later wheel may ask for an extra of an earlier one
        for each in map(Requirement, wheel.requires):
            marker, each.marker = each.marker, None
            if marker is None or any(marker.evaluate(system | {"extra": one}) for one in extras[_key(wheel.name)]):
                found[str(each)] = _key(each.name)
                extras.setdefault(_key(each.name), {""}).update(each.extras)
    return found


def _key(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _extract(wheel: Wheel, folder: Path, licences: Path) -> None:
    with zipfile.ZipFile(wheel.file) as archive:
        for name in (each for each in archive.namelist() if not each.endswith("/")):
            if _LICENCE.search(name):
                within = re.sub(r".*\.dist-info/(licenses/)?", "", name)
                (kept := licences / f"{_key(wheel.name)}.txt").parent.mkdir(exist_ok=True)
                with kept.open("ab") as file:
                    file.write(f"==== {within} ====\n\n".encode() + archive.read(name) + b"\n\n")
            elif not UNUSED.search(name):
                archive.extract(name, folder)
        if not any(map(_LICENCE.search, archive.namelist())):  # its notice is then at the top of its source
            tops = (archive.read(each) for each in archive.namelist() if re.fullmatch(r"[^/]+/__init__\.py", each))
            notice = b"\n".join(line for top in tops for line in top.splitlines()[:20] if line.startswith(b"#"))
            licences.mkdir(exist_ok=True)
            (licences / f"{_key(wheel.name)}.txt").write_bytes(f"{wheel.licence}\n\n".encode() + notice + b"\n")


def _compile(python: Sequence[str] | None, folder: Path, top: Path, place: str) -> None:
    if python and subprocess.run([*python, "-c", _COMPILE, folder, top, place], check=False).returncode:
        raise BundleError(f"{folder.name}: could not be compiled.")
