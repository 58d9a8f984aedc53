"""The test of the Euler inequality as it is written down, with pandas and plain loops."""

import numpy as np
from scipy.stats import norm, t

# The options under which the cells and their errors are those of this module and the references.
UNGUARDED = {"leavings": "all", "common_shock": None}


def pairs_by_hand(rows, gap):
    earlier = rows.assign(year=rows["year"] + gap)
    pairs = rows.merge(earlier, on=["household", "year"], suffixes=("", "_before"))
    pairs["x"] = pairs["kids"] - pairs["kids_before"]
    pairs["y"] = np.log(pairs["consumption"] / pairs["consumption_before"])
    return pairs.dropna(subset="y").query("20 <= age <= 59")


def window_by_hand(rows, first, last):
    inside = rows[rows["age"].between(first, last)].eval("born = year - age")
    return inside[inside.groupby("born")["year"].transform("nunique") > 1]


def multiplied(scores, draws):
    return np.random.default_rng(5).standard_normal((draws, scores.shape[1])) @ scores


def widening(weights, clusters, cells):
    shares = weights.groupby(clusters).sum() / weights.sum()
    return t.isf(0.05 / cells, 1 / (shares @ shares) - 1) / norm.isf(0.05 / cells)


class PlainTest:
    """With a multiplier for each cluster. `controls` are columns of the rows."""

    def __init__(self, pairs, cluster="household", controls=(), draws=8000):
        pairs = pairs.assign(**{name: pairs[name] - pairs[f"{name}_before"] for name in controls})
        band, leavers = pairs["age"] // 5, pairs[pairs["x"] < 0]
        cells = [pairs[band == one] for one in set(band)]
        cells += [pairs[band.isin([one, one + 1])] for one in set(band) if one + 1 in set(band)]
        cells += [leavers, *(cell for _, cell in leavers.groupby(band))]
        self.cells = [cell for cell in cells if len(cell) >= 50]
        names, clusters = ["x", "y", *controls], pairs[cluster].unique()
        self.means = np.empty((len(names), len(self.cells)))
        self.scores = np.empty((len(names), len(clusters), len(self.cells)))
        for j, cell in enumerate(self.cells):
            for k, name in enumerate(names):
                self.means[k, j] = np.average(cell[name], weights=cell["w"])
                terms = cell["w"] * (cell[name] - self.means[k, j]) / cell["w"].sum()
                sums = terms.groupby(cell[cluster]).sum()
                sums *= np.sqrt(len(sums) / (len(sums) - 1))
                sums *= widening(cell["w"], cell[cluster], len(self.cells))
                self.scores[k, :, j] = sums.reindex(clusters, fill_value=0)
        self.errors = multiplied(self.scores, draws)

    def accepts(self, slope, allowance, level, effects=()):
        weights, size = [slope, -1, *effects], 1 - level
        se = np.linalg.norm(np.tensordot(weights, self.scores, 1), axis=0)
        violations = (weights @ self.means + allowance) / se
        if violations.max() > 5:
            return False
        draws = np.tensordot(weights, self.errors, 1) / se
        slack = np.minimum(violations + np.quantile((-draws).max(axis=1), 1 - size / 10), 0)
        return violations.max() <= np.quantile((draws + slack).max(axis=1), 1 - 0.9 * size)

    def limits(self, near, allowance, level, effects=((),)):
        """The outermost slopes that pass with some `effects`. The grid is fine `near` these."""
        slopes = np.concatenate([end + np.linspace(-0.05, 0.05, 41) for end in near])
        slopes = np.sort(np.append(slopes, np.linspace(-2, 2, 41)))
        return tuple(
            next(b for b in order if any(self.accepts(b, allowance, level, c) for c in effects))
            for order in (slopes, slopes[::-1])
        )


class PlainCohortTest(PlainTest):
    """The same test on slopes within cohorts, with no correction for degrees of freedom."""

    def __init__(self, rows, cluster, draws=8000):
        rows, clusters = rows.assign(logs=np.log(rows["consumption"])), rows[cluster].unique()
        spans = [(age, age + wide - 1) for wide in (10, 15, 20) for age in range(20, 61 - wide, 5)]
        self.means, self.scores = np.empty((2, 18)), np.empty((2, len(clusters), 18))
        for j, cell in enumerate(window_by_hand(rows, *span) for span in spans):
            values, weight = cell[["year", "kids", "logs"]], cell["w"]
            sums = (
                values.mul(weight, axis=0).assign(w=weight).groupby(cell["born"]).transform("sum")
            )
            within = values - sums[values.columns].div(sums["w"], axis=0)
            factor = weight * within["year"] / (weight @ within["year"] ** 2)
            for k, name in enumerate(["kids", "logs"]):
                self.means[k, j] = factor @ within[name]
                terms = factor * (within[name] - self.means[k, j] * within["year"])
                by_cluster = terms.groupby(cell[cluster]).sum()
                by_cluster *= widening(factor * within["year"], cell[cluster], 18)
                self.scores[k, :, j] = by_cluster.reindex(clusters, fill_value=0)
        self.errors = multiplied(self.scores, draws)
