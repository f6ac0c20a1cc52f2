import pytest

from loadmaster.files.ship.hull_files.keys import HullKeys
from loadmaster.files.ship.hull_files.read_hull import read_hull
from loadmaster.model.ship import Particulars
from loadmaster.model.validation import validate


@pytest.fixture
def read(tmp_path):
    """Reads a hull for a ship of 100 × 20 × 10 m, from these bytes or from a file that is already there."""

    def hull_and_notes(name, data=None, **keys):
        if data is not None:
            (tmp_path / name).write_bytes(data)
        size = Particulars(lpp_m=100, breadth_m=20, depth_m=10)
        return read_hull(tmp_path, validate(HullKeys, {"hull": name, **keys}), size)

    return hull_and_notes
