import csv
from pathlib import Path

import pytest

from tests import box, sheets


class Importer:
    """Runs imports into the box ship, which starts with no tables, and holds the files to import."""

    def __init__(self, tmp_path, run):
        self.files, self.run = tmp_path, run
        self.start()

    def start(self, book=box.PLAIN, keep=(), **keys):
        self.folder = self.files / f"ship-{len(list(self.files.iterdir()))}"
        box.write(self.folder, book, changed={name: None for name in box.tables() if name not in keep}, keys=keys)

    def file(self, content):
        """A file with this content: CSV for a list of rows, or a workbook for rows by sheet name."""
        if isinstance(content, Path):
            return content
        if isinstance(content, dict):
            return sheets.xlsx(self.files / "book.xlsx", content)
        return sheets.delimited(self.files / "table.csv", content)

    def attempt(self, table, content, *options):
        """Runs an import, and checks that a failed one leaves every file as it was."""
        before = self.contents()
        outcome = self.run("import", self.folder, table, self.file(content), *options)
        assert outcome.exit_code == 0 or (outcome.exit_code == 2 and self.contents() == before)
        return outcome

    def imported(self, table, content, *options):
        outcome = self.attempt(table, content, *options)
        assert outcome.exit_code == 0, outcome.output
        self.said = " ".join(outcome.output.split())
        return self.table(table) if table not in ("tanks", "holds") else None

    def refused(self, table, content, *options):
        outcome = self.attempt(table, content, *options)
        assert outcome.exit_code == 2, outcome.output
        return " ".join(outcome.stderr.split())

    def contents(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

    def table(self, name):
        with (self.folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        words = ("tank", "hold", "name", "opening", "service", *["frame"] * (name == "strength_limits"))
        return {key: [row[key] if key in words or not row[key] else float(row[key]) for row in rows] for key in rows[0]}


@pytest.fixture
def importer(tmp_path, run):
    return Importer(tmp_path, run)
