"""Non-durable consumption, imputed by inverting a food demand equation that is fitted on the CEX.

The equation is log(real food) = shifters·γ + (slope terms·β)·log(non-durables).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eulerbounds.surveys.bpp2008.sample import BIRTH_YEARS

CEX_COLUMNS = (
    *("year", "yb", "age", "kid", "ncomp", "race", "region", "educh", "complete"),
    *("food", "fout", "ndur", "pf", "wageh", "hourh", "weekh", "wagew", "hourw", "weekw"),
)
OTHER_PRICES = ("palc", "pfutil", "ptran")
# The last year is the base of the year dummies.
CEX_YEARS = range(1980, 1993)
_EDUCATION = {1: 1, 2: 1, 7: 1, 3: 2, 4: 3, 5: 3, 6: 3}


@dataclass(frozen=True)
class FoodDemand:
    shifts: pd.Series
    slopes: pd.Series
    slope_errors: pd.Series
    n: int

    def log_nondurables(self, rows: pd.DataFrame) -> pd.Series:
        """The spending at which each household would buy the food that it reports."""
        unexplained = _log_real_food(rows) - _shifters(rows) @ self.shifts
        return unexplained / (_slope_terms(rows) @ self.slopes)


def fit_food_demand(cex: pd.DataFrame, prices: pd.DataFrame) -> FoodDemand:
    """2SLS, with cohort-education-year means of both spouses' log hourly wages as instruments."""
    from linearmodels.iv import IV2SLS

    rows = cex[cex["yb"].between(*BIRTH_YEARS)].merge(prices, on="year")
    rows = rows.assign(educ=rows["educh"].map(_EDUCATION), kids=rows["kid"], fsize=rows["ncomp"])
    terms = _slope_terms(rows)
    # The means are taken before households with incomplete income reports are dropped.
    wages = [terms.mul(_mean_log_wage(rows, who), axis=0).add_prefix(f"{who} ") for who in "hw"]
    spending = terms.mul(_log(rows["ndur"]), axis=0).add_prefix("slope ")
    parts = [_log_real_food(rows), _shifters(rows), spending, pd.concat(wages, axis=1)]
    usable = (rows["complete"] == 1) & pd.concat(parts, axis=1).notna().all(axis=1)
    fit = IV2SLS(*(part[usable] for part in parts)).fit(cov_type="unadjusted")
    slopes, errors = (
        values[spending.columns].set_axis(terms.columns) for values in (fit.params, fit.std_errors)
    )
    return FoodDemand(fit.params.drop(spending.columns), slopes, errors, int(fit.nobs))


def _log(values: pd.Series) -> pd.Series:
    return np.log(values.where((values > 0) & np.isfinite(values)))


def _log_real_food(rows: pd.DataFrame) -> pd.Series:
    return _log((rows["food"] + rows["fout"]) / (rows["pf"] / 100))


def _cohort(rows: pd.DataFrame) -> pd.Series:
    return rows["yb"] // 5 * 5


def _mean_log_wage(rows: pd.DataFrame, spouse: str) -> pd.Series:
    hourly = rows[f"wage{spouse}"] / (rows[f"hour{spouse}"] * rows[f"week{spouse}"])
    return _log(hourly).groupby([_cohort(rows), rows["educ"], rows["year"]]).transform("mean")


def _dummies(name: str, values: pd.Series, levels: range) -> dict[str, pd.Series]:
    return {
        f"{name} {level}": (values == level).astype(float).where(values.notna()) for level in levels
    }


def _household_type(rows: pd.DataFrame) -> dict[str, pd.Series]:
    return {
        "constant": pd.Series(1.0, rows.index),
        **_dummies("education", rows["educ"], range(2, 4)),
        **_dummies("children", rows["kids"].clip(upper=3), range(1, 4)),
    }


def _slope_terms(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(_household_type(rows) | _dummies("year", rows["year"], CEX_YEARS[:-1]))


def _shifters(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            **_household_type(rows),
            "age": rows["age"],
            "age squared": rows["age"] ** 2,
            **{f"log {price}": np.log(rows[price] / 100) for price in ("pf", *OTHER_PRICES)},
            **_dummies("region", rows["region"], range(1, 4)),
            **_dummies("cohort", _cohort(rows), range(1925, 1960, 5)),
            "family size": rows["fsize"],
            "white": (rows["race"] == 1).astype(float),
        }
    )
