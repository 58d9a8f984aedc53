"""Whether a file is a result that some release of eulerbounds wrote, by how it starts."""

import re
from pathlib import Path

from eulerbounds.files import CALIBRATED, STATA_LABEL

_START_BYTES = 4096
# Every table of results has all the columns of one of these.
_TABLES = (
    "measure group ci_low ci_high",
    "measure group se_cluster n",
    "measure group kid_change se_growth",
    "measure group years_p_value",
    "measure group born_from log_consumption",
    "panel estimate se unreliable",
    "control effect_low effect_high",
    "households pairs arrivals leavings",
    "measure step dropped remaining",
    "rows_read rows_kept main_loss",
    "age no_child one_child",
    "estimator instrument mean sd failed",
)
_TEXTS = re.compile(
    r'\{\s*"format_version":'
    rf"|{re.escape(CALIBRATED)}"
    r"|(Inequality bounds|Bounds) on θ"
    r"|(%.*\n)*\\begin(\{table\}|group)"
    r'|<div class="scroll"|(?i:<!doctype html>)(?s:.*)(eulerbounds|θ)'
    r"|(measure +(group|step) |control +effect_low|\s*households +pairs|wave +read ).*\n-+ "
)


def is_own_output(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(_START_BYTES)
    if start.startswith(b"<stata_dta>"):
        return f"{STATA_LABEL}</label>".encode() in start
    if start.startswith(b"PK"):
        return b"format_version.npy" in start
    text = start.decode(errors="replace")
    header = set(text.partition("\n")[0].split(","))
    return any(set(names.split()) <= header for names in _TABLES) or bool(_TEXTS.match(text))
