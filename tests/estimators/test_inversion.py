"""The search for limits, against a fine grid, and the test's size where cells are small."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from eulerbounds.estimators.panel.inequality.inversion import InequalityTest
from eulerbounds.estimators.panel.inequality.search import Search
from quick import cell_sample
from synthetic import euler_panel


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12, 24))
def test_no_slope_of_a_fine_grid_is_accepted_outside_the_limits_near_rejection(seed):
    rng = np.random.default_rng(seed)
    households, error = rng.choice([200, 400, 1500]), rng.choice([0.1, 0.3, 0.6])
    rows = euler_panel(seed, households=households, error=error, gap=rng.choice([1, 2]))
    test = InequalityTest(cell_sample(rows).cells)
    for level in (0.95, 0.5):
        largest = test.largest_drift(0.3, level)
        for drift in (largest + 0.0001, largest, largest - 0.0005):
            low, high = test.limits(drift, level)
            assert np.isnan(low) == (drift > largest)
            # No critical value is above 3.1, so nothing outside this range can pass.
            for first, last in test.violations.ranges_below(drift, 3.1):
                slopes = np.tan(np.linspace(first, last, 400))
                outside = slopes[~((slopes > low - 0.001) & (slopes < high + 0.001))]
                assert all(test.excess(np.arctan(one), drift, level) > 0 for one in outside)


@pytest.mark.parametrize("others", [[], [0.9], [0.36]])
def test_an_island_between_two_points_of_the_grid_is_found(others):
    def statistic(angles):
        return np.abs(np.subtract.outer(angles, [0.32, *others])).min(axis=-1)

    search = Search(lambda angle: statistic(angle) - 0.005, statistic)
    grid = np.linspace(0, 1, 11)
    assert search.accepts_any(grid)
    assert search.first_accepted(grid) == pytest.approx(0.315, abs=1e-4)
    assert search.first_accepted(grid[::-1]) == pytest.approx(
        max([0.32, *others]) + 0.005, abs=1e-4
    )


@pytest.mark.slow
def test_unequal_weights_in_small_cells_keep_the_size():
    """Every inequality binds. Normal critical values reject in 9% of these panels."""
    runs, households, waves, rejections = 300, 400, 6, 0
    for seed in range(runs):
        rng = np.random.default_rng(seed)
        age = rng.integers(20, 55, (households, 1)) + np.arange(waves)
        kids = 6 + ((rng.random(age.shape) < 0.25) * np.where(age < 38, 1, -1)).cumsum(axis=1)
        household, wave = np.indices(age.shape).reshape(2, -1)
        rows = pd.DataFrame({"household": household, "year": 2000 + wave, "age": age.ravel()})
        rows["kids"], rows["w"] = kids.ravel(), rng.lognormal(0, 1.2, households)[household]
        rows["consumption"] = np.exp(0.2 * rows["kids"] + rng.normal(0, 0.25, len(rows)))
        test = InequalityTest(cell_sample(rows, {"weight": "w"}).cells)
        rejections += test.excess(np.arctan(0.2), 0, 0.95) > 0
    assert binom.ppf(0.01, runs, 0.045) <= rejections <= binom.ppf(0.99, runs, 0.05)
