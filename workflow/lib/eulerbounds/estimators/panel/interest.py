"""A real interest rate that changes from year to year. A year's rate runs from it to the next."""

import numpy as np

from eulerbounds.errors import InputError, listed
from eulerbounds.estimators.panel.options import BoundsOptions


def for_spans(options: BoundsOptions, earlier: np.ndarray, later: np.ndarray) -> BoundsOptions:
    """With only the rates of the years from each `earlier` to its `later`, which set the drift."""
    first, size = earlier.min(), later.max() - earlier.min() + 1
    spans = np.bincount(earlier - first, minlength=size) - np.bincount(later - first)
    years = (first + np.flatnonzero(spans.cumsum())).tolist()
    if absent := [str(year) for year in years if year not in options.yearly_interest]:
        raise InputError(
            f"interest: some years have no rate ({listed(absent)}). Give one for each that the "
            f"survey spans, from {years[0]} to {years[-1]}. A year's rate runs from it to the next."
        )
    rates = {year: options.yearly_interest[year] for year in years}
    return options.model_copy(update={"interest": rates}) if rates else options


def beyond_the_drift(options: BoundsOptions, years: np.ndarray) -> np.ndarray:
    """What the rates' gaps from their mean have added to a saver's log consumption by each year."""
    rates, (mean, _, rho) = options.yearly_interest, options.calibration
    if not rates:
        return np.zeros(len(years))
    known = sorted(rates)
    steps = np.log([rates[year] / mean for year in known]) / rho
    return np.append(0, steps.cumsum())[np.searchsorted(known, years)]
