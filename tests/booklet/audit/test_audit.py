"""Errors are put into tables made from closed forms, so the right value of each is known."""

import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadmaster.booklet.audit.audit import audit, audit_tables
from loadmaster.files.locations import demonstration_folder
from loadmaster.files.ship.schemas import readable_tables
from loadmaster.files.ship.ship_file import read_ship_file
from tests import box

TRIMS = (-1, 0, 1)


def with_error(folder, table, row, column, change, **options):
    """The findings with one cell changed, and that cell's right value."""
    header, rows = box.tables(**options)[table]
    at, rows = header.split(",").index(column), [list(each) for each in rows]
    right, rows[row][at] = rows[row][at], change(rows[row][at])
    return audit(box.write(folder, changed={table: (header, rows)}, **options)), right


@pytest.mark.parametrize("book", [box.PLAIN, box.Booklet("midship", "aft", "port", "bow", 4.0, 1.0)])
@pytest.mark.parametrize("trims", [(0,), TRIMS])
def test_corners_and_knuckles_are_not_errors(tmp_path, run, book, trims):
    assert audit(box.write(tmp_path, book, trims=trims)) == []
    assert run("audit", tmp_path).exit_code == 0


@pytest.mark.parametrize("folder", sorted(demonstration_folder().glob("*/")), ids=lambda folder: folder.name)
def test_the_fleet_raises_no_finding_even_if_its_tables_had_been_typed(folder):
    assert audit_tables(read_ship_file(folder), readable_tables(folder)[0]) == []


def test_drafts_that_rounding_leaves_a_millimetre_low_are_no_finding(tmp_path):
    header, rows = box.tables()["hydrostatics"]
    rows = [(trim, draft - 0.001 * (at % 7 == 3), *rest) for at, (trim, draft, *rest) in enumerate(rows)]
    assert audit(box.write(tmp_path, changed={"hydrostatics": (header, rows)})) == []


def test_a_sign_that_is_lost_on_part_of_a_column_is_found(tmp_path):
    """Her waterplane stays 2,000 m². Its centre moves aft 1.5 m for each metre of draft, past midships at 5.5 m."""
    drafts = [2 + step / 10 for step in range(51)]
    rows = [(d, 2050 * d, 8.25 - 0.75 * d, abs(8.25 - 1.5 * d), box.km(d), 170.83) for d in drafts]
    table = "draft_m,displacement_t,lcb_m,lcf_m,km_m,mct_tm_cm", rows
    (found,) = audit(box.write(tmp_path, box.Booklet("midship"), changed={"hydrostatics": table, "bonjean": None}))
    assert "wrong sign" in found.problem
    assert 5.3 <= drafts[found.line - 2] <= 5.8


@settings(max_examples=12)
@given(row=st.integers(1, 129), sign=st.sampled_from([-1, 1]), column=st.sampled_from(["km_m", "displacement_t"]))
def test_a_small_error_in_the_hydrostatics_is_found_with_its_line_and_its_likely_value(tmp_path, row, sign, column):
    change = (lambda km: km + 0.09 * sign) if column == "km_m" else (lambda tonnes: tonnes * (1 + 0.005 * sign))
    (found,), right = with_error(tmp_path, "hydrostatics", row, column, change)
    assert (found.file, found.line, found.column) == ("hydrostatics.csv", row + 2, column)
    assert abs(found.likely - right) < abs(change(right) - right) / 4


@settings(max_examples=12)
@given(row=st.integers(2, 25), sign=st.sampled_from([-1, 1]), angle=st.sampled_from(box.ANGLES))
def test_an_error_of_18_cm_in_one_kn_is_found(tmp_path, row, sign, angle):
    (found,), right = with_error(tmp_path, "cross_curves", row, f"kn_{angle}", lambda kn: kn + 0.18 * sign)
    assert (found.line, found.column, found.likely) == (row + 2, f"kn_{angle}", pytest.approx(right, abs=0.045))


@pytest.mark.parametrize(
    ("table", "row", "column", "change"),
    [
        ("hydrostatics", 60, "lcb_m", lambda x: -x),
        ("hydrostatics", 60, "mct_tm_cm", lambda mct: mct / 10),
        ("hydrostatics", 60, "displacement_t", lambda tonnes: tonnes * 10),
        ("tank_tables", 2, "tcg_m", lambda y: -y),
        ("tank_tables", 2, "lcg_m", lambda x: x + 20),
        ("windage", 9, "area_m2", lambda area: area - 300),
    ],
)
def test_a_wrong_digit_or_sign_in_any_table(tmp_path, run, table, row, column, change):
    (found,), right = with_error(tmp_path, table, row, column, change)
    assert (found.file, found.line, found.likely) == (f"{table}.csv", row + 2, pytest.approx(right, rel=0.002))
    outcome = run("audit", tmp_path)
    assert (outcome.exit_code, f"{table}.csv, line {row + 2}" in outcome.output) == (1, True)


@pytest.mark.parametrize(
    ("table", "column", "change", "file"),
    [
        ("hydrostatics", "tpc_t_cm", lambda tpc: tpc * 1.1, "hydrostatics.csv"),
        ("hydrostatics", "km_m", lambda km: km + 0.5, "cross_curves.csv"),
        ("hydrostatics", "trim_m", lambda trim: -trim, "hydrostatics.csv"),
        ("hydrostatics", "lcb_m", lambda x: x - 50, "hydrostatics.csv"),
        ("bonjean", "area_m2", lambda area: area / 2, "bonjean.csv"),
        ("lightship", "mass_t", lambda mass: mass * 0.95, "lightship.csv"),
        ("lightship", "fore_m", lambda x: x - 6, "lightship.csv"),
    ],
)
def test_a_whole_column_that_is_smooth_but_wrong_is_found_by_physics(tmp_path, table, column, change, file):
    header, rows = box.tables(trims=TRIMS)[table]
    at = header.split(",").index(column)
    rows = [(*row[:at], change(row[at]), *row[at + 1 :]) for row in rows]
    assert file in {found.file for found in audit(box.write(tmp_path, trims=TRIMS, changed={table: (header, rows)}))}


def test_one_trim_s_table_copied_from_another(tmp_path):
    header, rows = box.tables(trims=(-1, 0, 1, 2))["hydrostatics"]
    rows += [(-0.5, *row[1:]) for row in rows if row[0] == 2]
    (found,) = audit(box.write(tmp_path, changed={"hydrostatics": (header, rows)}))
    assert "trim -0.50 is a copy of the table for trim +2.00" in found.problem


def test_a_table_that_cannot_be_read_is_a_finding_and_the_others_are_still_audited(folder, tmp_path):
    with_error(folder, "windage", 9, "area_m2", lambda area: area - 300)
    shutil.copy(folder / "frames.csv", folder / "bonjean.csv")
    assert [found.file for found in audit(folder)] == ["bonjean.csv", "windage.csv"]
