import itertools
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from ifc_writer import Model
from portal_frame import portal_frame

import weldbim

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# pytest has a process for each core already, and a test cannot watch what another process does.
os.environ.setdefault("WELDBIM_PROCESSES", "1")

REAL_FILES = Path(os.environ.get("WELDBIM_REAL_FILES") or Path(__file__).parents[2] / "shared")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="Also run the tests on whole real models.")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("--slow"):
        pytest.skip("it runs on a whole real model, which is slow: `make test-all` runs it")


@pytest.fixture(scope="session")
def real_files():
    if not (REAL_FILES / "models").is_dir():
        pytest.skip("other people's files are not part of the project: name their folder in WELDBIM_REAL_FILES")
    return REAL_FILES


@pytest.fixture(scope="session")
def write_ifc(tmp_path_factory):
    folder, numbers = tmp_path_factory.mktemp("models"), itertools.count()
    return lambda pieces, **options: Model(pieces, **options).write(folder / f"model{next(numbers)}.ifc")


@pytest.fixture(scope="session")
def found(write_ifc):
    """The welds.json content for a model of some pieces."""
    return lambda pieces, **options: weldbim.check(write_ifc(pieces, **options)).data


@pytest.fixture(scope="session")
def portal(tmp_path_factory):
    return portal_frame().write(tmp_path_factory.mktemp("sample") / "portal_frame.ifc")


@pytest.fixture
def checked(write_ifc, tmp_path):
    """The welds.json content for some pieces, under the text of a force table and of a settings file."""

    def run(pieces, loads=None, settings=None, code=None, **options):
        files = {"loads": (tmp_path / "loads.csv", loads), "settings": (tmp_path / "office.toml", settings)}
        given = {name: path for name, (path, text) in files.items() if text and path.write_text(text, encoding="utf-8")}
        return weldbim.check(write_ifc(pieces, **options), code=code, **given).data

    return run
