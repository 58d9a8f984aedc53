"""From the files of Blundell, Pistaferri and Preston to what their `data3.dta` holds."""

from collections.abc import Sequence
from dataclasses import replace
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
from eulerbounds.surveys.formats.header import Request
from eulerbounds.surveys.formats.readers import read_table
from eulerbounds.surveys.formats.table import Table
from eulerbounds.surveys.layouts import Layout
from eulerbounds.surveys.ledger import Ledger
from eulerbounds.surveys.plain_table import read_columns
from eulerbounds.surveys.values.cells import SurveyCells

IMPUTED = "lc"
_PSID_COLUMNS = (
    *("person", "year", "age", "sex", "race", "educ", "fchg", "state", "marit", "y"),
    *("kids", "fsize", "food", "fout"),
)


def prepare_raw_file(path: Path, layout: Layout, wanted: Request, ledger: Ledger) -> Table:
    """The selected rows of `data.dta`, with log non-durables and the columns that are asked for."""
    stored = [name for name in wanted.required if name not in (IMPUTED, "yb", "region")]
    request = Request(wanted.source, [*_PSID_COLUMNS, *stored], wanted.optional, aside=wanted.aside)
    # The authors' selection goes by the codes, and recodes them, so their labels do not apply.
    table = replace(read_table(path, request, layout), value_labels={})
    cells = SurveyCells.of(table, request)
    raw = {name: columns[0].values for name, columns in cells.columns.items()}
    rows = select_sample(
        pd.DataFrame(raw).assign(**{name: cells.read(name) for name in _PSID_COLUMNS}), ledger
    )
    if rows.empty:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in ledger.drops if count)
        raise InputError(
            f"{path}: the sample selection leaves no rows ({reasons}). "
            "Use the file as it was downloaded."
        )
    cex, other_prices, food_prices = layout.companions(path)
    prices = _companion(other_prices, ["year", *OTHER_PRICES], table)
    food_price = _companion(food_prices, ["year", "pfood"], table).set_index("year")["pfood"]
    priced = rows[[*_PSID_COLUMNS, "yb", "region"]].join(prices.set_index("year"), on="year")
    imputed = _demand(cex, prices, table).log_nondurables(
        priced.assign(pf=rows["year"].map(food_price))
    )
    if not (layout.bpp2008 and layout.bpp2008.impute_before_1980):
        imputed = imputed.where(rows["year"] >= CEX_YEARS[0])
    prepared = rows.assign(**{IMPUTED: imputed})
    header = {name: table.header.get(name, "") for name in prepared}
    return replace(table, frame=prepared, header=header)


def _companion(path: Path, columns: Sequence[str], survey: Table) -> pd.DataFrame:
    found = read_columns(path, columns)
    for notice in found.notices:
        survey.warn(notice)
    return found.rows


def _demand(cex: Path, prices: pd.DataFrame, survey: Table) -> FoodDemand:
    rows = _companion(cex, CEX_COLUMNS, survey)
    try:
        return fit_food_demand(rows, prices)
    except ValueError as error:
        raise InputError(
            f"{cex}: the food demand equation cannot be fitted ({error}). "
            "Use the file as it was downloaded."
        ) from error
