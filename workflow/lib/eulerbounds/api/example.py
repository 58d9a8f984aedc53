"""The surveys to try things on."""

from typing import Literal

import pandas as pd

from eulerbounds import progress
from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.surveys.bundled import CEX, CEX_FILE
from eulerbounds.synthetic import WORD


def example(name: Literal["synthetic", "cex"] = "synthetic") -> pd.DataFrame:
    """Get a survey to try the other functions on: a synthetic panel, or real households.

    The synthetic survey follows 2,500 simulated couples for up to ten years. One more child truly
    raises log consumption by θ/ρ = 0.25, and a grown child who stays at home raises it by 0.2.
    Spending is measured with error. As in a real survey, the columns have names of their own,
    families drop out or skip a year, a refusal is coded as -9, and a few rows were entered twice.

    The real one has 15,512 married couples in the US Consumer Expenditure Survey (CEX) of 1980–92,
    each seen once. They are public-use microdata of the Bureau of Labor Statistics, as prepared by
    Blundell, Pistaferri and Preston (2008). Please credit both. The layout "cex" reads them.

    Parameters
    ----------
    name
        "synthetic" or "cex". Neither needs a download.

    Returns
    -------
    pandas.DataFrame
        A row for each family and year, the same at every call. The synthetic survey's column
        `source` says "synthetic", so every result that is made from it is labelled as synthetic.

    Examples
    --------
    >>> survey = eb.example()
    >>> names = {"household": "famid", "age": "age_wife", "kids": "nkids"}
    >>> result = eb.bounds(survey, names, consumption="spending")
    >>> real = eb.bounds(eb.example("cex"), "cex")
    """
    if name == CEX:
        stored = pd.read_parquet(CEX_FILE)
        # In the file's narrow types, the square of an age would overflow.
        wide = {"i": "int64", "f": "float64"}
        return stored.astype({column: wide[kind.kind] for column, kind in stored.dtypes.items()})
    if name != WORD:
        raise InputError(f"There is no example {name!r}. {did_you_mean(str(name), (WORD, CEX))}")
    from eulerbounds.studies.children.example import example_survey  # imports the solver

    with progress.shown():
        progress.say("Simulating the example survey")
        return example_survey()
