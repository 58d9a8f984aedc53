import pytest
from filelock import FileLock

import eulerbounds as eb
from workspace import HOSTILE, Workspace


@pytest.fixture(scope="session")
def built(project, tmp_path_factory, worker_id):
    """A finished run of the tiny config, made once for all workers. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "built"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            policy = eb.solve(0.5, arrival="probabilistic")
            eb.simulate(policy, households=2)  # so that the copy has compiled code
            workspace = Workspace.create(project, folder)
            panel = eb.simulate_panel(policy, households=600, window=8, measurement_error=0.1)
            panel["group"] = panel.household.mod(2).map({0: HOSTILE, 1: "=1+1"})
            panel.to_csv(folder / "my $urvey.csv", index=False)
            (folder / "printed.txt").write_text(workspace.own_run())
    assert (folder / "results/report.html").exists()
    return Workspace(folder)


@pytest.fixture
def workspace(built, tmp_path):
    return built.copy_to(tmp_path / "a copy")
