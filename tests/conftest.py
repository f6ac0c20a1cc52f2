import itertools
import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from loadmaster import load_ship
from loadmaster.cli.main import cli
from tests import box

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=50,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers():
    """One more than the processors, since the console's tests spend much of their time waiting."""
    return (os.cpu_count() or 1) + 1


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real user's folder, or depends on the terminal."""
    monkeypatch.setenv("LOADMASTER_DRAWING", "full")
    monkeypatch.setenv("LOADMASTER_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def ship(tmp_path_factory):
    """The box, with even-keel tables. Do not change her files."""
    return load_ship(box.write(tmp_path_factory.mktemp("ships") / "box"))


@pytest.fixture
def make_ship(tmp_path):
    numbers = itertools.count()
    return lambda *args, **options: load_ship(box.write(tmp_path / f"box-{next(numbers)}", *args, **options))


@pytest.fixture
def folder(tmp_path):
    """The box's files, free to be spoilt."""
    return box.write(tmp_path / "box")


@pytest.fixture
def run():
    return lambda *arguments: CliRunner().invoke(cli, [str(each) for each in arguments], catch_exceptions=False)
