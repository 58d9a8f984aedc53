"""Rows are one household's exactly when their ids say so."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest

from eulerbounds.surveys.load import load_panel
from survey_files import ROWS, SOME, assert_same_panel, blank, coded, refused, stata
from worded import assert_notice, assert_only_notice

IDS = ROWS["household"]


def test_an_id_of_two_columns():
    rows = ROWS.assign(family=IDS // 10, person=IDS % 10).drop(columns="household")
    assert not assert_same_panel(rows, {"household": ["family", "person"]}).notices
    assert_same_panel(
        coded("person", np.nan, rows), {"household": ["family", "person"]}, blank("household")
    )
    with refused("several as `household: [a, b]`"):
        load_panel(rows, {"household": "family"})


def test_the_parts_of_an_id_do_not_run_together():
    rows = ROWS.query("household < 103").eval("a = 1 + 10 * (household % 2)").eval("b = 12 - a")
    assert load_panel(rows, {"household": ["a", "b"]}).rows["household"].nunique() == 2


@pytest.mark.parametrize("prefix", ["", "H"])
def test_leading_zeros_that_some_waves_lost(prefix):
    padded = prefix + IDS.astype(str).mask(ROWS["year"] < 2003, IDS.map("{:06}".format))
    assert_only_notice(assert_same_panel(ROWS.assign(household=padded)), "padded_ids", are_one=True)


@pytest.mark.parametrize("shift", [0, 20])
def test_leading_zeros_that_tell_households_apart(shift):
    others = ROWS.assign(household="0" + IDS.astype(str), year=ROWS["year"] + shift)
    panel = load_panel(pd.concat([ROWS.astype({"household": str}), others]))
    assert panel.rows["household"].nunique() == 2 * IDS.nunique()
    assert_notice(panel, "padded_ids", first="0101", second="101", are_one=False)


@pytest.mark.parametrize(
    "ids",
    [
        (IDS + 123_456_000).astype(np.float32),
        (IDS + 2**60).astype(float),
        (IDS * 3 + 123_456_000).astype(np.float32).astype(int).astype(str),
        (IDS + 123_456_789_000).map("{:.5E}".format),
    ],
)
def test_ids_that_lost_precision_are_refused_for_that(ids):
    with refused("lost precision"):
        load_panel(ROWS.assign(household=ids))


def test_they_get_a_warning_even_if_no_row_repeats(tmp_path):
    path = stata(tmp_path, ROWS.assign(household=(IDS * 1_000_001).astype(np.float32)))
    assert_only_notice(assert_same_panel(path), "rounded_ids", name="household")


def test_long_ids_in_parquet_stay_exact_beside_a_gap_or_a_code(tmp_path):
    for code, layout in ((None, {}), (-1, {"missing": {"household": -1}})):
        ids = [code if gap else 2**60 + one for one, gap in zip(IDS, SOME, strict=True)]
        table = pa.Table.from_pandas(ROWS).set_column(0, "household", pa.array(ids, pa.int64()))
        pyarrow.parquet.write_table(table, tmp_path / "panel.parquet")
        assert not assert_same_panel(tmp_path / "panel.parquet", layout, blank("household")).notices
