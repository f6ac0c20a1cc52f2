"""The offline bundles. Those that are built with real wheels need pip's index, and run only with: pytest -m bundles"""

import hashlib
import importlib.util
import os
import platform
import re
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

import pytest

HERE = Path(__file__).parents[1] / "packaging"
DIGITS = "{}{}".format(*sys.version_info)


def script(name, *arguments, **options):
    # The embeddable Python for Windows does not look beside a script for its modules.
    start = f"import runpy, sys; sys.path.insert(0, {str(HERE)!r})"
    start += f"; runpy.run_path({str(HERE / name)!r}, run_name='__main__')"
    return subprocess.run([sys.executable, "-c", start, *arguments], capture_output=True, text=True, **options)


@pytest.fixture
def runtime(tmp_path):
    """A stand-in for the embeddable Python: the same names, with no program in them."""
    with zipfile.ZipFile(tmp_path / "runtime.zip", "w") as archive:
        for name in "python.exe", "LICENSE.txt", *(f"python{DIGITS}.{each}" for each in ("dll", "zip", "_pth")):
            archive.writestr(name, name)
    return tmp_path / "runtime.zip"


@pytest.mark.bundles
def test_the_windows_archive_is_whole(runtime, tmp_path):
    (constraints := tmp_path / "constraints.txt").write_text("tomli-w==1.1.0\n")
    environment = os.environ | {"PIP_CONSTRAINT": str(constraints)}
    done = script("windows.py", "--runtime", runtime, "-o", tmp_path / "bundle.zip", env=environment)
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(tmp_path / "bundle.zip") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
        (program,) = {name.split("/")[0] for name in files if name.startswith("program-")}
        pure = zipfile.ZipFile(archive.open(f"{program}/libraries.zip")).namelist()

    sums = [line.split("  ") for line in files.pop("SHA256SUMS.txt").decode().splitlines()]
    assert {name: digest for digest, name in sums} == {n: hashlib.sha256(d).hexdigest() for n, d in files.items()}
    rows = [line.split() for line in files["versions.txt"].decode().splitlines()[2:]]
    versions = {row[0].lower().replace("_", "-"): row[1] for row in rows}
    needed = tomllib.loads((HERE.parent / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert {re.match(r"[\w-]+", each)[0] for each in needed} | {"python", "pydantic-core"} <= versions.keys()
    assert versions["tomli-w"] == "1.1.0"
    assert {f"licences/{name}.txt" for name in (*versions, "fonts")} <= files.keys()

    assert f"{program}\\python\\python.exe".encode() in files["loadmaster.bat"]
    assert files["loadmaster.bat"].count(b"\n") == files["loadmaster.bat"].count(b"\r\n")
    assert b"..\\libraries.zip" in files[f"{program}/python/python{DIGITS}._pth"]
    assert ("textual/app.pyc" in pure, f"{program}/python/python.exe" in files) == (True, True)
    assert {Path(name).suffix for name in files} & {".pyd", ".so"} == {".pyd"}
    for source in (name for name in files if name.endswith(".py")):
        assert Path(importlib.util.cache_from_source(source)).as_posix() in files
    assert f"{program}/libraries/loadmaster/ship_data/general-cargo/ship.toml" in files
    assert not [name for name in files if name.startswith(("data/", "user-folder"))]

    for page in (name for name in files if name.endswith(".html")):
        for target, anchor in re.findall(r'(?:href|src)="([^"#]*)#?([^"]*)"', files[page].decode()):
            assert not anchor or f'id="{anchor}"'.encode() in files[f"manual/{target}" if target else page]
            assert not target or f"manual/{target}" in files, (page, target)


@pytest.mark.bundles
@pytest.mark.skipif(sys.platform != "linux", reason="it runs the bundle")
def test_the_linux_archive_works_by_itself_and_an_upgrade_keeps_the_work(tmp_path):
    done = script("linux.py", "--machine", platform.machine(), "-o", tmp_path / "bundle.tar.gz")
    assert done.returncode == 0, done.stderr
    top, environment = tmp_path / "船 a stick", {"PATH": f"{Path(sys.executable).parent}:/usr/bin:/bin"}

    def loadmaster(*arguments):
        line = [top / "loadmaster" / "loadmaster", *arguments]
        settings = environment | {"HOME": str(tmp_path), "LANG": "C.UTF-8"}
        return subprocess.run(line, env=settings, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    with tarfile.open(tmp_path / "bundle.tar.gz") as archive:
        archive.extractall(top, filter="data")
        loadmaster("folder", "--portable")
        loadmaster("backup", "harbour-barge", "-o", "barge.zip")
        loadmaster("restore", "barge.zip")
        archive.extractall(top, filter="data")
    assert (Path(loadmaster("folder").strip()) / "ships" / "harbour-barge").is_relative_to(top)
    assert "already have every file" in loadmaster("restore", "barge.zip")
    subprocess.run([sys.executable, "-I", "-S", HERE / "try_bundle.py", *top.glob("*/program-*")], check=True)


def test_a_wrong_runtime_is_named_before_anything_is_fetched(tmp_path):
    done = script("windows.py", "--runtime", tmp_path, "-o", tmp_path / "bundle.zip")
    assert (done.returncode, "has no python311.zip" in done.stderr, list(tmp_path.iterdir())) == (1, True, [])


def test_what_only_windows_needs_is_fetched_and_what_only_linux_needs_is_not(monkeypatch):
    monkeypatch.syspath_prepend(HERE)
    libraries, windows = map(importlib.import_module, ("libraries", "windows"))
    own = ['a[more]>=1; os_name == "nt"', 'b; sys_platform == "linux"']
    wheels = [
        libraries.Wheel(Path(), "a", "1", "", ['c; extra == "more"']),
        libraries.Wheel(Path(), "own", "1", "", own),
    ]
    found = libraries.requirements(wheels, libraries.Target("3.11", [], windows.MARKERS))
    assert found == {"a[more]>=1": "a", "c": "c"}
