"""From the files of Blundell, Pistaferri and Preston to what their `data3.dta` holds."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from eulerbounds.errors import InputError
from eulerbounds.surveys.bpp2008.demand import (
    CEX_COLUMNS,
    CEX_YEARS,
    OTHER_PRICES,
    FoodDemand,
    fit_food_demand,
)
from eulerbounds.surveys.bpp2008.sample import select_sample
from eulerbounds.surveys.formats.cells import Cells
from eulerbounds.surveys.formats.readers import read_columns, read_table
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.panel import Drop

IMPUTED = "lc"
_PSID_COLUMNS = (
    *("person", "year", "age", "sex", "race", "educ", "fchg", "state", "marit", "y"),
    *("kids", "fsize", "food", "fout"),
)


def prepare_raw_file(
    path: Path, layout: Layout, required: Sequence[str], optional: Sequence[str]
) -> tuple[pd.DataFrame, list[Drop]]:
    """The selected rows of `data.dta`, with log non-durables and the columns that are asked for."""
    stored = [name for name in required if name not in (IMPUTED, "yb", "region")]
    table = read_table(path, [*_PSID_COLUMNS, *stored], optional, layout)
    cells = Cells(table, str(path))
    rows, drops = select_sample(
        table.assign(**{name: cells.numbers(name) for name in _PSID_COLUMNS})
    )
    if rows.empty:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in drops if count)
        raise InputError(
            f"{path}: the sample selection leaves no rows ({reasons}). "
            "Use the file as it was downloaded."
        )
    cex, other_prices, food_prices = layout.companions(path)
    prices = read_columns(other_prices, ["year", *OTHER_PRICES])
    food_price = read_columns(food_prices, ["year", "pfood"]).set_index("year")["pfood"]
    priced = rows[[*_PSID_COLUMNS, "yb", "region"]].join(prices.set_index("year"), on="year")
    imputed = _demand(cex, prices).log_nondurables(priced.assign(pf=rows["year"].map(food_price)))
    if not (layout.bpp2008 and layout.bpp2008.impute_before_1980):
        imputed = imputed.where(rows["year"] >= CEX_YEARS[0])
    prepared = rows.assign(**{IMPUTED: imputed})
    # The labels describe the codes before recoding.
    prepared.attrs = {}
    return prepared, drops


def _demand(cex: Path, prices: pd.DataFrame) -> FoodDemand:
    rows = read_columns(cex, CEX_COLUMNS)
    try:
        return fit_food_demand(rows, prices)
    except ValueError as error:
        raise InputError(
            f"{cex}: the food demand equation cannot be fitted ({error}). "
            "Use the file as it was downloaded."
        ) from error
