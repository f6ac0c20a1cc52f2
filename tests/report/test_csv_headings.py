"""Programs read the CSV reports, so their table titles and column headings never change.

released_csv_headings.csv has a row for each table: the report, the table's title, and its column headings if it has
any. Add rows for a new report, and never edit an old one. To reword a table on screen, give its `Section` the
released words as `csv_title` or `csv_header`.
"""

import csv
import re
from datetime import datetime
from io import BytesIO
from itertools import groupby
from pathlib import Path

import pytest
import tomli_w
from pypdf import PdfReader

from loadmaster import Condition, HoldCargo, Parcel, TankFill, save_condition
from loadmaster.report.render import pdf, spreadsheet, text
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from tests import box, subdivided_box

REPORTS = {
    "condition": "report harbour-barge 1-loaded --working",
    "oil and damage cases": "report damage-box oil.toml",
    "corrected shear": "report shear-box alternate.toml",
    "calculation": "explain bulk-carrier 5-grain-in-slack-holds",
    "calculation from one table": "explain BOX oil.toml --topic drafts",
    "no calculation": "explain BOX sunk.toml",
    "ballast": "ballast BOX tender.toml --lock FP",
    "ballast for a loll": "ballast BOX loll.toml --lock FP --least-gm 5",
    "no ballast": "ballast BOX oil.toml --least-gm 9",
    "wrong entries": "ballast BOX overfilled.toml",
    "cargo": "cargo bulk-carrier 1-loaded-departure --restow",
    "plan": "voyage general-cargo ballast-exchange",
    "BLU plan": "voyage harbour-barge load-gravel --blu",
    "port rotation": "voyage BOX ROTATION",
    "sequence": "sequence harbour-barge 2-ballast 1-loaded",
    "stowage plan": "stowage BOX parcels.toml",
    "ullage report": "ullage BOX oil.toml",
    "arrival": "arrival general-cargo 5-deck-cargo-slack-tanks",
    "draft survey": "survey BOX survey.toml",
    "inclining test": "incline BOX inclining.toml",
    "lightweight check": "incline BOX lightweight.toml",
    "flooding": "flood product-tanker 1-loaded-departure WB3S CT3S",
    "floodable length": "floodable product-tanker",
    "grounding": "ground general-cargo 1-loaded-departure --at 130 --fall 0.4",
    "docking": "ground general-cargo 3-ballast-departure --dock",
}


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def reading(draft_m):
    drafts = {f"{at}_{side}_m": draft_m for at in ("fore", "mid", "aft") for side in ("port", "starboard")}
    return drafts | {"water_density_t_m3": 1.025, "tanks": {"DBP": {"percent": 100}}}


@pytest.fixture
def csv_tables(run, ship, tmp_path, monkeypatch):
    """Runs a command, and returns the rows of each table in its CSV."""
    monkeypatch.chdir(tmp_path)
    subdivided_box.write(tmp_path / "damage-box", subdivided_box.cases("FP"))
    factors = [{"hold": hold, "factor": 0.2, "topside": []} for hold in box.HOLDS]
    box.write(tmp_path / "shear-box", keys={"shear_factors": factors})
    ore = HoldCargo(mass_t=3000, stowage_factor_m3_t=0.8)
    conditions = {
        "alternate": Condition(holds=dict.fromkeys(("H1", "H3", "H5"), ore)),
        "oil": box.loaded(tanks={"CO": TankFill(sounding_m=1, density_15_t_m3=0.85, temperature_c=30)}),
        "parcels": Condition(
            parcels=[Parcel(name="Bags", place="H3", mass_t=90, stowage_factor_m3_t=2, discharge_port="Dakar")]
        ),
        "sunk": box.loaded(20000),
        "tender": box.loaded(kg=9.1),
        "loll": box.loaded(kg=9.1, tanks={"DBP": TankFill(percent=50), "DBS": TankFill(percent=50)}),
        "overfilled": box.loaded(tanks={"DBP": TankFill(percent=120)}),
    }
    for name, condition in conditions.items():
        save_condition(condition, f"{name}.toml")
    shifts = [{"mass_t": 20, "to_starboard_m": m, "deflections_mm": [mm]} for m, mm in ((12, 61), (-24, -60), (12, 0))]
    documents = {
        "survey": {"port": "Santos", "initial": reading(2.0), "final": reading(5.0)},
        "inclining": {"drafts": reading(2.0), "pendulums_m": [4.0], "shifts": shifts},
        "lightweight": {"drafts": reading(2.0)},
    }
    for name, document in documents.items():
        Path(f"{name}.toml").write_text(tomli_w.dumps({"format": 1, **document}), encoding="utf-8")

    def tables(command):
        paths = {"BOX": ship.folder, "ROTATION": Path(__file__).parents[1] / "stored/format-1-cargo/rotation.toml"}
        done = run(*(paths.get(word, word) for word in command.split()), "-o", "report.csv")
        assert done.exit_code in (0, 1, 3), done.output
        return [list(rows) for filled, rows in groupby(read_rows(Path("report.csv")), bool) if filled]

    return tables


@pytest.mark.parametrize("report", REPORTS)
def test_a_csv_keeps_its_released_titles_and_headings(csv_tables, report):
    released = [row[1:] for row in read_rows(Path(__file__).with_name("released_csv_headings.csv")) if row[0] == report]
    tables = csv_tables(REPORTS[report])
    found = [rows[0] + (rows[1] if len(row) > 1 else []) for rows, row in zip(tables, released, strict=True)]
    assert found == released


def test_a_csv_keeps_its_released_row_keys(csv_tables):
    def keys(rows):
        return list(dict.fromkeys(row[0] for row in rows[1:] if len(row) > 1))

    released = "Ship", "Of", "Result", "Warning", "Basis", "Notice"
    assert keys(csv_tables(REPORTS["grounding"])[0]) == [*released, "Methods"]
    identity, verdict, results, *_ = csv_tables("report BOX loll.toml")
    assert keys(identity) == [
        *("Ship", "Condition", "Service, zone and water", "Calculated", "Program"),
        *("Ship data checksum", "Ship data", "Condition checksum"),
    ]
    assert keys(verdict) == ["Verdict", "Reason", "Warning", "Notice"]
    assert {"displacement_t", "gm_fluid_m", "flooding_angle_deg", "roll_period_s"} < set(keys(results))


def test_only_the_csv_has_the_released_words(ship):
    table = Section("New table", "l", ["New column"], [["1"]], csv_title="Old table", csv_header=["Old column"])
    report = Report("New report", ship, "", None, "", [table], csv_title="Old report")
    time = datetime.now().astimezone()
    printed = PdfReader(BytesIO(pdf.report_bytes(report, time))).pages[0].extract_text()
    for age, output in (
        ("New", printed),
        ("New", text.report_text(report)),
        ("Old", spreadsheet.report_bytes(report, time).decode()),
    ):
        assert re.findall(r"(New|Old) (?:report|table|column)", output) == [age] * 3
