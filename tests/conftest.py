import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

# The tests already use every core, and idle BLAS threads would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out slow tests, and those that need a pipeline run or real survey files",
    )


def is_slow(item):
    return item.get_closest_marker("slow") or {"built", "shared"} & set(item.fixturenames)


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        config.hook.pytest_deselected(items=[item for item in items if is_slow(item)])
        items[:] = [item for item in items if not is_slow(item)]
    # The longest test starts first, or one core would be left to finish it alone.
    items.sort(key=lambda item: item.path.name != "test_released.py")


def pytest_collection_finish():
    """Or the objects of all imports would be swept again and again."""
    gc.freeze()
    gc.set_threshold(10_000)


@pytest.fixture(scope="session")
def project():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def shared(project):
    """The folder of survey files and reference results, which may not be redistributed."""
    folder = project.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the survey files and reference results in ../shared")
    return folder


@pytest.fixture(scope="session")
def without_stamps():
    """The PSID's layout as the references have it."""
    return {"extends": "bps2016", "consumption": {"food": ["food", "fout"], "total": "totcons"}}


@pytest.fixture
def many_draws(monkeypatch):
    """Where a cell is weak, a limit moves by 0.01 from one set of the usual draws to another."""
    from eulerbounds.estimators.panel.inequality import inversion

    monkeypatch.setattr(inversion, "DRAWS", 40_000)
    monkeypatch.setattr(inversion, "_normals", inversion._normals.__wrapped__)
