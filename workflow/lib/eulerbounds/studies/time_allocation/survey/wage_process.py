"""The variances of wage shocks, from the autocovariances of wage growth d over g years.

σ²_u = −E[d·d₋₁] − e and σ²_v = (E[d²] + 2·E[d·d₋₁])/g, where e is the variance of the error.
"""

import numpy as np
import pandas as pd

from eulerbounds.estimators.fitting.covariance import by_cluster
from eulerbounds.studies.time_allocation.survey.couples import Couples, dummies
from eulerbounds.studies.time_allocation.survey.regression import basis, net_of

LEAST_PAIRS = 30


def wage_process(couples: Couples, error_share: float) -> pd.DataFrame:
    """Standard errors are by household, and take the dummies and e as known."""
    rows, gap = couples.rows, couples.wave_gap
    his, hers = (_growth(couples, spouse) for spouse in (1, 2))
    # As in the authors' programs of 2016, her variance is over the rows that have growth.
    errors = error_share * rows["w1"].var(), error_share * rows["w2"][hers.notna()].var()
    found = []
    for name, one, other, error in (
        ("var_{}1", his, his, errors[0]),
        ("var_{}2", hers, hers, errors[1]),
        ("cov_{}", his, hers, 0.0),
    ):
        products = [one * other, one * couples.lag(other), other * couples.lag(one)]
        means, parts = _means(rows["household"].to_numpy(), pd.concat(products, axis=1))
        for shock, weights in (("u", np.array([0, -0.5, -0.5])), ("v", np.ones(3) / gap)):
            estimate = means @ weights - error * (shock == "u")
            se, n = np.linalg.norm(parts @ weights), products[1].count()
            found.append({"parameter": name.format(shock), "estimate": estimate, "se": se, "n": n})
    table = pd.DataFrame(found)
    negative = table["parameter"].str.startswith("var") & (table["estimate"] < 0)
    return table.assign(admissible=table["estimate"].notna() & ~negative)


def _growth(couples: Couples, spouse: int) -> pd.Series:
    """Net of dummies for the year, and for the spouse's education and year of birth."""
    categories = ["year", f"education{spouse}", f"born{spouse}"]
    growth = couples.change(couples.rows[f"w{spouse}"])
    used = growth.notna() & couples.rows[categories].notna().all(axis=1)
    if used.any():
        growth[used] = net_of(
            basis(dummies(couples.rows[used], categories)), growth[used].to_numpy()
        )
    return growth.where(used)


def _means(household: np.ndarray, products: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each column's mean, and each household's part in its error."""
    counts = products.count().where(products.count() >= LEAST_PAIRS).to_numpy()
    values = products.to_numpy()
    means = np.nansum(values, axis=0) / counts
    deviations = np.nan_to_num(values - means)
    return means, by_cluster(household, deviations) / counts
