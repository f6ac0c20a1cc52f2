"""Makes one archive that runs on a 64-bit Windows PC with no Python, no network and no administrator.

    python packaging/windows.py --runtime python-3.11.9-embed-amd64.zip -o loadmaster-windows.zip

It runs on any system, and needs only Python 3.11 or later, with pip. See docs/development.md.
"""

import re
import shutil
import sys
import zipfile
from pathlib import Path

import bundle
from libraries import BundleError, Target, find_python, sha256

MARKERS = {"os_name": "nt", "sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}
UNUSED = re.compile(r"pythonw\.exe|.*\._pth|(_msi|winsound|_sqlite3)\.pyd|sqlite3\.dll")

# It has no brackets round a path and no delayed expansion, since a folder's name may hold ( ) & or !.
# After a double click, it waits on an error, so that the window stays open to be read.
_START = r"""@echo off
setlocal DisableDelayedExpansion
set "LOADMASTER_BUNDLE=%~dp0."
set "LOADMASTER_PYTHON=%~dp0{program}\python\python.exe"
if not exist "%LOADMASTER_PYTHON%" goto missing
"%LOADMASTER_PYTHON%" -m loadmaster %*
set "LOADMASTER_CODE=%errorlevel%"
goto end
:missing
echo Unpack the whole archive first: right-click it, and choose Extract All.
set "LOADMASTER_CODE=4"
:end
if not "%LOADMASTER_CODE%"=="0" if "%~1"=="" pause
exit /b %LOADMASTER_CODE%
"""


def build(root: Path, scratch: Path, runtime: Path, constraints: list[Path]) -> None:
    unpacked, digits = _runtime(runtime, scratch / "runtime")
    version = f"3.{digits[1:]}"
    python = find_python(version, [unpacked / "python.exe"] * (sys.platform == "win32"))
    target = Target(version, ["win_amd64"], MARKERS)
    program = bundle.add_program(root, scratch, target, python, constraints, "double-click loadmaster.bat")
    (program / "python").mkdir()
    for file in (each for each in unpacked.iterdir() if each.is_file() and not UNUSED.fullmatch(each.name)):
        shutil.copyfile(file, program / "python" / file.name)
    shutil.copyfile(unpacked / "LICENSE.txt", root / "licences" / "python.txt")
    # With this file, Python ignores every other Python on the computer, and every PYTHON variable.
    paths = f"python{digits}.zip\n.\n..\\libraries\n..\\libraries.zip\n"
    bundle.write_text(program / "python" / f"python{digits}._pth", paths)
    bundle.write_text(root / "loadmaster.bat", _START.format(program=program.name))
    checked = runtime if runtime.is_file() else unpacked / f"python{digits}.dll"
    row = "Python", version, "PSF-2.0", f"{sha256(checked)}  {checked.name}"
    bundle.write_text(root / "versions.txt", bundle.version_line(row), "a")


def pack(root: Path, output: Path) -> None:
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=9, strict_timestamps=False) as archive:
        for file in bundle.files_of(root):
            archive.write(file, file.relative_to(root))


def _runtime(path: Path, folder: Path) -> tuple[Path, str]:
    """The folder with the runtime's files, and its version as in "311"."""
    hint = 'Give the "Windows embeddable package (64-bit)" of Python 3.11 or later, as a zip or a folder.'
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            archive.extractall(folder)
    elif path.is_dir():
        folder = path
    else:
        raise BundleError(f"{path}: is neither a zip archive nor a folder. {hint}")
    library = next((each for at in ("", "*/") for each in folder.glob(f"{at}python3[0-9]*.zip")), None)
    digits = library.stem.removeprefix("python") if library else ""
    if library is None or not digits.isdecimal() or int(digits[1:]) < 11:
        raise BundleError(f"{path}: has no python311.zip or later. {hint}")
    for name in "python.exe", f"python{digits}.dll", "LICENSE.txt":
        if not (library.parent / name).is_file():
            raise BundleError(f"{path}: has no {name}. {hint}")
    if _machine(library.parent / "python.exe") not in (None, 0x8664):
        raise BundleError(f"{path}: is for a 32-bit or an ARM computer. {hint}")
    return library.parent, digits


def _machine(program: Path) -> int | None:
    """The processor's number in the header of a Windows program, if it has one."""
    data = program.read_bytes()
    at = int.from_bytes(data[0x3C:0x40], "little")
    return int.from_bytes(data[at + 4 : at + 6], "little") if data[at : at + 4] == b"PE\0\0" else None


if __name__ == "__main__":
    parser = bundle.arguments(__doc__)
    parser.add_argument("--runtime", type=Path, required=True, metavar="PATH", help="the embeddable Python")
    given = parser.parse_args()
    bundle.make(given.output, lambda root, scratch: build(root, scratch, given.runtime, given.constraint), pack)
