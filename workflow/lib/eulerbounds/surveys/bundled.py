"""The one real survey that comes with the package. data/cex/README.md has its source."""

from eulerbounds.sources import ROOT

CEX = "cex"  # as a layout, an example and a panel of the pipeline
CEX_FILE = ROOT / "data" / "cex" / "cex_1980_1992.parquet"
CEX_TITLE = "US Consumer Expenditure Survey, 1980-92 (BLS; Blundell-Pistaferri-Preston 2008)"
CEX_CREDIT = (
    "The data are real married couples in the US Consumer Expenditure Survey of 1980–92: "
    "public-use microdata of the Bureau of Labor Statistics, as prepared by Blundell, Pistaferri "
    "and Preston (2008)."
)
CEX_IN_BRIEF = "These are real couples, in the US Consumer Expenditure Survey of 1980-92."
CEX_LABELS = {
    "year": "Survey year",
    "age": "Age of head",
    "agew": "Age of wife",
    "kid": "Number of children under 18",
    "ncomp": "Number of people in the household",
    "educh": "Education of head: 1, 2, 7 under high school; 3 high school; 4-6 college",
    "food": "Spending on food at home, dollars a year",
    "fout": "Spending on food away from home, dollars a year",
    "ndur": "Spending on non-durables, dollars a year",
    "cpi": "Consumer price index, 1982-84 = 100",
}
