"""The benchmarks' peers do our work, and the checks of that can fail. Nothing is timed here."""

from functools import partial

import numpy as np
import pytest

import eulerbounds as eb


@pytest.fixture(autouse=True)
def benchmarks(project, monkeypatch):
    monkeypatch.syspath_prepend(project / "benchmarks")


@pytest.mark.slow
def test_the_consav_program_agrees_with_us_and_only_at_the_same_theta():
    pytest.importorskip("consav", reason="needs the packages of envs/benchmark.txt")
    import consav_model as peer
    from peers import CASH, growth_gap, policy_gap

    settings = {"arrival": "probabilistic", "low_income_prob": 0.02, "quadrature_nodes": 3}
    policy, other = eb.solve(0.5, **settings), eb.solve(0.4, **settings)
    solution = peer.solve(policy.calibration, 0.5, False)
    assert policy_gap(policy, 700, partial(solution.at, CASH, 700)) < 0.005
    with pytest.raises(eb.InputError, match="policies differ"):
        policy_gap(other, 700, partial(solution.at, CASH, 700))

    def growth(policy):
        sums = eb.simulate(policy, 20, households=20_000)
        return sums.log_growth.sum(axis=2) / sums.count.sum(axis=2)

    sums = peer.simulate(policy.calibration, solution, 20_000, 20, False, range(20))[:, 1:]
    theirs = np.divide(*sums.sum(axis=2).transpose(2, 0, 1)[[1, 0]])
    assert growth_gap(growth(policy), theirs) < 5
    with pytest.raises(eb.InputError, match="simulations differ"):
        growth_gap(growth(eb.solve(0, **settings)), theirs)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The inplace keyword")  # pyfixest's own
def test_the_pyfixest_script_gives_our_estimates_and_only_on_the_same_panel(tmp_path):
    pytest.importorskip("pyfixest", reason="needs the packages of envs/benchmark.txt")
    from bounds_peer import ours, require_agreement, with_pyfixest
    from panel_size import write_panel

    for name, rows in (("a.parquet", 20_000), ("b.parquet", 10_000)):
        write_panel(tmp_path / name, rows)
    theirs = with_pyfixest(tmp_path / "a.parquet")
    require_agreement(ours(tmp_path / "a.parquet"), theirs)
    with pytest.raises(SystemExit, match="estimates differ"):
        require_agreement(ours(tmp_path / "b.parquet"), theirs)
