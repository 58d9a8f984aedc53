"""The results of several panels, as one set of tables."""

import pandas as pd

from eulerbounds.estimators.panel.result import BoundsResult

TABLES = {
    "bounds": "estimates",
    "intervals": "intervals",
    "gmm": "gmm",
    "split_ages": "by_split_age",
    "flow": "flow",
}


def collect(results: list[BoundsResult], paper: list[str]) -> dict[str, pd.DataFrame]:
    """`paper` names the panels that may be compared with the published Table 3."""
    tables = {
        name: pd.concat(getattr(result, table).assign(panel=label(result)) for result in results)
        for name, table in TABLES.items()
    }
    about = [
        {
            "panel": label(result),
            "synthetic": result.synthetic,
            "paper": result.name in paper and not result.synthetic,
            "wave_gap": result.wave_gap,
            "split_age": result.options.split_age,
            "level": result.options.level,
            "warnings": " ".join(result.warnings),
        }
        for result in results
    ]
    return tables | {"notes": pd.DataFrame(about)}


def label(result: BoundsResult) -> str:
    """A synthetic panel says so in its name, since that goes wherever its results do."""
    unmarked = result.synthetic and "synthetic" not in result.name.lower()
    return f"{result.name} (synthetic)" if unmarked else result.name
