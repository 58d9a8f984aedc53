"""Numbers written as text, with either decimal mark and any usual thousands separator."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

OTHER_MARK = {".": ",", ",": "."}
_MISSING = ["", ".", "..", "-", "–", "—", "na", "n/a", "n.a.", "nan", "<na>", "null"]
# Spreadsheet errors, which reach us from a workbook as empty cells.
_MISSING += ["#n/a", "#null!", "#div/0!", "#value!", "#ref!", "#num!", "#name?"]
# Stata's and SAS's lettered missing values.
_MISSING += [f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"]


def blank_missing(text: pa.Array, names: bool = False) -> pa.Array:
    """Trim each cell, and null those that mean 'missing'. `names` lose only enclosing quotes."""
    text = pc.utf8_trim(pc.utf8_trim_whitespace(text), "\0\x1a" if names else '"\0\x1a')
    if names and pc.any(pc.starts_with(text, '"')).as_py():
        text = pc.replace_substring_regex(text, '^"([^"]*)"$', r"\1")
    missing = pc.is_in(pc.ascii_lower(text), pa.array(_MISSING, text.type))
    return pc.if_else(missing, None, text)


def plain_numbers(text: pa.Array) -> np.ndarray | None:
    """The quick way, for text that is written as a program would write it."""
    try:
        return text.cast(pa.float64()).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return None


def tidy(text: pa.Array) -> pa.Array:
    """Remove currency signs and grouping spaces, and spell digits and minus signs in ASCII."""
    text = pc.replace_substring(pc.utf8_normalize(text, "NFKC"), "−", "-")
    # Accountants write a negative number as (5) or 5-.
    text = pc.replace_substring_regex(text, r"^\((.+)\)$|^(.+)-$", r"-\1\2")
    text = pc.replace_substring_regex(text, r"^(-?)[$€£¥] ?| ?[$€£¥]$", r"\1")
    grouped = pc.match_substring_regex(text, r"^[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?$")
    return pc.if_else(grouped, pc.replace_substring_regex(text, "[ '’]", ""), text)


def fits(text: pa.Array, decimal: str) -> np.ndarray:
    """Which cells are missing, or are numbers if `decimal` is the decimal mark."""
    point, comma = f"[{decimal}]", f"[{OTHER_MARK[decimal]}]"
    whole = rf"(\d+|[1-9]\d{{0,2}}({comma}\d{{3}})+)"
    pattern = rf"^[+-]?({whole}({point}\d*)?|{point}\d+)([eE][+-]?\d+)?$"
    return pc.match_substring_regex(text, pattern).fill_null(True).to_numpy(zero_copy_only=False)


def has_mark(text: pa.Array) -> np.ndarray:
    return pc.match_substring_regex(text, "[.,]").fill_null(False).to_numpy(zero_copy_only=False)


def evident_decimal(text: pa.Array) -> str | None:
    """The decimal mark that more cells fit, if either. 1,234 fits both."""
    lead = int(fits(text, ".").sum()) - int(fits(text, ",").sum())
    return None if lead == 0 else "." if lead > 0 else ","


def convert(text: pa.Array, decimal: str) -> np.ndarray:
    text = pc.replace_substring(pc.replace_substring(text, OTHER_MARK[decimal], ""), decimal, ".")
    return text.cast(pa.float64()).to_numpy(zero_copy_only=False)
