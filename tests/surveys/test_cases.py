"""Files modelled on real ones give their clean twin's result, or the message that is allowed."""

import re
import shlex
from pathlib import Path

import pandas as pd

from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError


def result_of(arguments):
    file, *flags = shlex.split(arguments)
    return bounds(
        file,
        name="case",
        **{key[2:]: value for key, value in zip(flags[::2], flags[1::2], strict=True)},
    )


def outcome(case, twins):
    file, *flags = shlex.split(case.twin)
    if (key := (Path(file).read_bytes(), *flags)) not in twins:  # most twins are the same file
        twins[key] = result_of(case.twin)
    twin = twins[key]
    try:
        found = result_of(case.arguments)
    except InputError as error:
        return False, str(error)
    numbers = [
        [
            getattr(result, table).select_dtypes("number").round(5)
            for table in ("inequality", "estimates", "gmm")
        ]
        for result in (found, twin)
    ]
    same = all(map(pd.DataFrame.equals, *numbers))
    return same, " ".join(text for text in found.warnings if text not in twin.warnings)


def test_every_shared_case(shared, monkeypatch):
    monkeypatch.chdir(shared / "cases")
    cases = pd.read_csv("cases.tsv", sep="\t", keep_default_na=False)
    assert len(cases) >= 38
    wrong, twins = {}, {}
    for case in cases.itertuples():
        same, message = outcome(case, twins)
        if not (same or (case.or_message and re.search(case.or_message, message))):
            wrong[case.case] = message
    assert wrong == {}
