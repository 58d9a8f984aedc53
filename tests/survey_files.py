"""One small synthetic panel, and the ways to save it."""

import re

import pandas as pd
import pyreadstat
import pytest
import rdata

from eulerbounds.errors import InputError
from eulerbounds.surveys.load import load_panel
from synthetic import grouped_panel
from worded import worded

ROWS = grouped_panel(households=30).drop(columns="w").replace({"low": "café"})
WRITERS = {
    "csv": lambda rows, path: rows.to_csv(path, index=False),
    "tsv": lambda rows, path: rows.to_csv(path, index=False, sep="\t"),
    "csv.gz": lambda rows, path: rows.to_csv(path, index=False),
    "parquet": lambda rows, path: rows.to_parquet(path),
    "xlsx": lambda rows, path: rows.to_excel(path, index=False),
    "dta": lambda rows, path: rows.to_stata(path, write_index=False, version=118),
    "sav": lambda rows, path: pyreadstat.write_sav(rows, str(path)),
    "zsav": lambda rows, path: pyreadstat.write_sav(rows, str(path), compress=True),
    "xpt": lambda rows, path: pyreadstat.write_xport(rows, str(path)),
    "rds": lambda rows, path: rdata.write_rds(path, _for_r(rows)),
    "rda": lambda rows, path: rdata.write_rda(path, {"panel": _for_r(rows), "n": 1}),
}


def _for_r(rows):
    return rows.reset_index(drop=True).astype(
        dict.fromkeys(rows.select_dtypes("str"), "string[python]")
    )


def assert_same_panel(source, layout="default", expected=ROWS):
    """Returns the panel."""
    found, clean = load_panel(source, layout), load_panel(expected)
    pd.testing.assert_frame_equal(found.rows, clean.rows, rtol=1e-12)
    assert found.drops == clean.drops
    worded(found)
    return found


def saved(folder, content, name="panel.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


SOME = ROWS.index % 17 == 3


def coded(column, code, rows=ROWS):
    """With `code` in some cells."""
    return rows.assign(**{column: rows[column].mask(SOME, code)})


def blank(column):
    return coded(column, float("nan"))


def stata(folder, rows, labels=None, **settings):
    path = folder / "panel.dta"
    rows.to_stata(path, write_index=False, value_labels=labels, **{"version": 118} | settings)
    return path


def refused(message):
    return pytest.raises(InputError, match=re.escape(message))
