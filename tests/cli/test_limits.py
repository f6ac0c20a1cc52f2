"""Input past a limit is refused before the work that it would cost, and a crash is never a verdict."""

import subprocess
import sys
import tomllib
import zipfile

import click
import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from loadmaster import LoadmasterError, save_condition
from loadmaster.formats.sheet_extents import xlsx_extents
from loadmaster.formats.toml_limits import require_within_limits
from loadmaster.formats.workbooks import read_workbook
from tests import box

TOO_MUCH = {
    "8 parts in one dotted key": lambda: "a." * 40_000 + "b = 1",
    "8 parts": lambda: "[" + '"a" . ' * 9 + "b]",
    "8 parts in one": lambda: "." * 1_000_000,
    "55,000 tables and lists": lambda: "weights = [" + "{}," * 60_000 + "]",
    "55,000 tables": lambda: "".join(f"k{number}.a.b.c = 1\n" for number in range(20_000)),
    "50,000 weights": lambda: "[[weights]]\nmass_t = 1.0\n" * 50_001,
    "1,000,000 values": lambda: "a = [" + "1," * 1_000_001 + "]",
    "1,200,000 lines": lambda: "\n" * 1_200_001,
    "100,000 characters": lambda: f'name = "{"x" * 100_001}"',
}


@pytest.mark.parametrize("limit", TOO_MUCH)
def test_a_condition_past_a_limit_is_never_parsed(run, ship, tmp_path, monkeypatch, limit):
    (path := tmp_path / "c.toml").write_text("format = 1\n" + TOO_MUCH[limit](), encoding="utf-8")
    loads = tomllib.loads
    monkeypatch.setattr(tomllib, "loads", lambda text: loads(text) if "conventions" in text else pytest.fail("parsed"))
    done = run("check", ship.folder, path)
    assert (done.exit_code, f"limit of {limit}" in done.stderr) == (2, True), done.stderr


@given(st.text("\"'\\#.{[=,\n a", max_size=30), st.booleans())
def test_the_contents_of_strings_and_comments_do_not_count_towards_a_limit(tmp_path, noise, multiline):
    text = tomli_w.dumps({"name": noise + "a." * 20 + noise, "after": "a." * 20}, multiline_strings=multiline)
    require_within_limits(tmp_path, text + "# " + "a." * 20)
    with pytest.raises(LoadmasterError, match="dotted key"):
        require_within_limits(tmp_path, text + "a." * 20 + "b = 1")


@pytest.mark.parametrize(
    ("rows", "extent"),
    [
        ('<row r="2"><c><v>1</v></c><c/><c t="n"><v>1</v></c><c/></row><row><c><v>1</v></c></row>', (3, 3)),
        ("<x:row r='7'><x:c r='AA7'><x:v>1</x:v></x:c><x:c><x:v>1</x:v></x:c></x:row>", (7, 28)),
    ],
)
def test_cells_with_no_reference_are_counted(rows, extent):
    assert list(xlsx_extents(f"<sheetData>{rows}</sheetData>".encode())) == [extent]


def test_a_wide_sheet_of_cells_with_no_reference_is_refused_before_it_is_read(tmp_path, monkeypatch):
    with zipfile.ZipFile(path := tmp_path / "a.xlsx", "w") as archive:
        cell = "<c><v>1</v></c>"
        archive.writestr("xl/worksheets/sheet1.xml", f'<sheetData><row>{cell * 999}</row><row r="99999">{cell}</row>')
    monkeypatch.setattr("loadmaster.formats.workbooks.CalamineWorkbook", None)
    with pytest.raises(LoadmasterError, match="limit of 250 columns"):
        read_workbook(path, path.read_bytes())


@pytest.mark.parametrize("error", [MemoryError, ZeroDivisionError, KeyboardInterrupt, BrokenPipeError, click.Abort])
def test_a_crash_has_an_exit_code_of_its_own(run, ship, tmp_path, monkeypatch, error):
    def crash(_):
        raise error

    save_condition(box.loaded(), tmp_path / "c.toml")
    monkeypatch.setattr("loadmaster.cli.commands.check.result_text", crash)
    done = run("check", ship.folder, tmp_path / "c.toml")
    assert (done.exit_code, done.stdout, bool(done.stderr)) == (4, "", True)


def test_a_crash_is_one_sentence_and_a_log(run, home, monkeypatch):
    monkeypatch.setattr("loadmaster.cli.commands.ships.installed_ships", lambda: 1 / 0)
    said = run("ships").stderr
    (log,) = home.glob("logs/*.txt")
    assert (said.count("\n"), str(log) in said, "ZeroDivisionError" in log.read_text("utf-8")) == (1, True, True)


def test_a_library_that_fails_to_load_has_the_exit_code_of_a_crash():
    code = "import runpy, sys; sys.modules['numpy'] = None; runpy.run_module('loadmaster', run_name='__main__')"
    process = subprocess.run([sys.executable, "-c", code, "ships"], capture_output=True, text=True, check=False)
    assert (process.returncode, "numpy" in process.stderr) == (4, True)
