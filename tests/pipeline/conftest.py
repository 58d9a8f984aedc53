import os

import pytest
from filelock import FileLock

import eulerbounds as eb
from kernels import compile_kernels
from workspace import HOSTILE, Workspace


@pytest.fixture(scope="session")
def built(project, tmp_path_factory, worker_id):
    """A finished run of the tiny config, made once for all workers. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "built"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            compile_kernels()
            workspace = Workspace.create(project, folder)
            policy = eb.solve(0.5, arrival="probabilistic")
            panel = eb.simulate_panel(policy, households=600, window=8, measurement_error=0.1)
            panel["group"] = panel.household.mod(2).map({0: HOSTILE, 1: "=1+1"})
            panel.to_csv(folder / "my $urvey.csv", index=False)
            # Not from a fork, so that every step is seen to import what it needs.
            (folder / "printed.txt").write_text(workspace.own_run(env=os.environ))
    assert (folder / "results/report.html").exists()
    return Workspace(folder)


@pytest.fixture
def workspace(built, tmp_path):
    return built.copy_to(tmp_path / "a copy")
