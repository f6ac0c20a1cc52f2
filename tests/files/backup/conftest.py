from datetime import UTC, datetime

import pytest

from loadmaster import load_ship, save_condition
from loadmaster.files.store.signed_records import save_signed_record
from loadmaster.model.signing import signed
from tests import box


@pytest.fixture
def work(home):
    """A user's folder with a ship, a condition, a signed record and a report."""
    ship = load_ship(box.write(home / "ships" / "北极星"))
    save_condition(box.loaded(), home / "conditions" / "北极星" / "loaded.toml")
    record = signed(ship, box.loaded(), "pass", "Chief officer", "Master", datetime(2026, 5, 1, tzinfo=UTC))
    save_signed_record(ship, record, record.signature)
    (home / "reports").mkdir()
    (home / "reports" / "one report.pdf").write_bytes(bytes(range(256)) * 40)
    return ship


@pytest.fixture
def stored():
    """The contents of each file in a folder, without the hidden ones."""

    def read(folder):
        names = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
        return {name: (folder / name).read_bytes() for name in names if "/." not in f"/{name}"}

    return read


@pytest.fixture
def move(monkeypatch):
    """Makes another folder the user's, as on another computer."""
    return lambda folder: monkeypatch.setenv("LOADMASTER_HOME", str(folder)) or folder
