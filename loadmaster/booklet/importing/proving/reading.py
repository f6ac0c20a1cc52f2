"""One reading of the files: the tables and entries that it gives, and how they compare with physics."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from loadmaster.booklet.importing.containers.slot_plan import read_slots
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables import to_ship_tables
from loadmaster.booklet.importing.make_tables.derived_columns import derive_keys
from loadmaster.booklet.importing.make_tables.existing_rows import with_existing_rows
from loadmaster.booklet.importing.make_tables.schema_columns import WRITTEN
from loadmaster.booklet.importing.make_tables.tanks_and_holds import entries_from_list, entries_from_tables
from loadmaster.booklet.importing.read_columns.space_names import spaces_of
from loadmaster.booklet.importing.read_columns.to_records import read_records
from loadmaster.booklet.importing.read_columns.unit_conversion import as_column
from loadmaster.booklet.importing.records import Records, blanks
from loadmaster.booklet.physics import laws, spaces
from loadmaster.booklet.physics.comparison import Comparison
from loadmaster.files.ship.ship_edits import Entries
from loadmaster.files.ship.ship_file import HoldEntry, ShipFile, TankEntry
from loadmaster.formats.csv_file import Rows


@dataclass(frozen=True)
class Reading:
    job: ImportJob
    table: str
    records: Records
    tables: dict[str, Records]
    """The imported rows of each table."""
    whole: dict[str, Records]
    """The same, with the rows that she has and keeps."""
    entries: Entries

    @classmethod
    def of(cls, job: ImportJob, table: str, folder: Path, add: bool) -> "Reading":
        if table in ("slots", "power"):
            records = read_slots(job) if table == "slots" else to_ship_tables.power_records(read_records(job), job)
            return cls(job, table, records, {table: records}, {table: records}, {})
        records, kind = read_records(job), kind_of(table)
        if table not in WRITTEN:
            records, entries = entries_from_list(derive_keys(records, job), kind, job)
            return cls(job, table, records, {}, {}, entries)
        records = to_ship_tables.complete_records(records, table, job)
        tables = dict(to_ship_tables.tables(records, table, job))
        tabled = set(tables[f"{kind}_tables"][kind]) if f"{kind}_tables" in tables else set()
        own = np.array([name in tabled for name in records.get(kind, text=True)]) & ~blanks(records.get("volume_m3"))
        entries = entries_from_tables(records.take(own), kind, job)
        whole = {name: with_existing_rows(part, name, folder, add, job) for name, part in tables.items()}
        return cls(job, table, records, tables, whole, entries)

    @cached_property
    def ship(self) -> ShipFile:
        """Her ship.toml with these entries. It is not validated, since a reading may be wrong."""
        kind = kind_of(self.table)
        model = TankEntry if kind == "tank" else HoldEntry
        own = {space.id: dict(space) for space in spaces_of(self.job.ship, kind)}
        own |= {space_id: own.get(space_id, {"id": space_id}) | entry for space_id, entry in self.entries.items()}
        return self.job.ship.model_copy(
            update={f"{kind}s": tuple(model.model_construct(**each) for each in own.values())}
        )

    @cached_property
    def rows(self) -> dict[str, Rows]:
        """All her tables, as they would be after this import."""
        return self.job.tables | {name: records.as_rows(name) for name, records in self.whole.items()}

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """How the imported rows compare with physics. A list is compared with the tables that she has for it."""
        kind = kind_of(self.table)
        found: list[Comparison] = []
        if not self.tables:
            found += spaces.compare_list(self.records.as_rows(self.table), self.ship)
        for name in self.tables or filter(self.rows.__contains__, [f"{kind}_tables"]):
            own = laws.compare(name, self.ship, self.rows)
            found += (
                own if self.tables else [each._replace(columns=("aft_m",)) for each in own if "lcg_m" in each.columns]
            )
        if "tank_trims" in self.tables:
            said = {tank: own["pipe_m"] for tank, own in self.job.particulars.items() if "pipe_m" in own}
            pipes_m = as_column("lcg_m", list(said.values()), "A title", self.job).tolist()
            trims, level = self.rows["tank_trims"], spaces.as_gauged(self.rows)
            found += spaces.compare_pipes(trims, self.ship, level, dict(zip(said, pipes_m, strict=True)))
        imported = {"", *self.entries, *self.records.get(kind, text=True)}
        return [each for each in found if each.space in imported]

    def source_of(self, comparison: Comparison) -> Records | None:
        """The records whose rows a comparison counts, if they are of this import."""
        return self.whole.get(comparison.table) or (self.records if comparison.table == self.table else None)

    @cached_property
    def digest(self) -> str:
        """Two readings with the same digest would write the same figures."""
        digest = hashlib.sha256(repr(self.entries).encode())
        for name, column in (each for records in self.tables.values() for each in records.columns.items()):
            digest.update(
                name.encode()
                + (repr(column.tolist()).encode() if column.dtype == object else (column.round(6) + 0.0).tobytes())
            )
        return digest.hexdigest()


def kind_of(table: str) -> str:
    """The kind of space, "tank" or "hold", that a table's entries in ship.toml are."""
    return "hold" if table.startswith("hold") else "tank"
