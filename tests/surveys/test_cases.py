"""Files modelled on real ones give their clean twin's result, or the message that is allowed."""

import re
import shlex
from itertools import takewhile
from pathlib import Path

import pandas as pd
import pytest

from eulerbounds.api.bounds import bounds
from eulerbounds.errors import InputError
from eulerbounds.presentation.drafts import draft_with_warnings
from eulerbounds.surveys.formats.options import FileFormat


def files_and_options(arguments):
    words = shlex.split(arguments)
    files = list(takewhile(lambda word: not word.startswith("--"), words))
    flags = words[len(files) :]
    return files, {key[2:]: value for key, value in zip(flags[::2], flags[1::2], strict=True)}


def twin_of(case, twins):
    (file,), options = files_and_options(case["twin"])
    if (key := (Path(file).read_bytes(), *options.items())) not in twins:  # most are the same file
        twins[key] = bounds(file, name="case", **options)
    return twins[key]


def outcome(case, twin, scratch):
    """Whether the numbers are the twin's, and all that was said beyond its warnings."""
    files, options = files_and_options(case["arguments"])
    said = ""
    if case.get("draft"):
        said, options["layout"] = draft_with_warnings(files, FileFormat()), scratch / "draft.yaml"
        options["layout"].write_text(said)
    try:
        found = bounds(files, name="case", **options)
    except InputError as error:
        return False, f"{said} error: {error}"
    numbers = [
        [
            getattr(result, table).select_dtypes("number").round(5)
            for table in ("inequality", "estimates", "gmm")
        ]
        for result in (found, twin)
    ]
    same = all(map(pd.DataFrame.equals, *numbers))
    return same, said + " ".join(
        f"warning: {text}" for text in found.warnings if text not in twin.warnings
    )


@pytest.mark.parametrize(
    ("folder", "count"), [("cases", 38), ("cases/more", 18), ("cases/third", 20)]
)
def test_every_shared_case(shared, monkeypatch, tmp_path, folder, count):
    monkeypatch.chdir(shared / folder)
    cases = pd.read_csv("cases.tsv", sep="\t", keep_default_na=False).to_dict("records")
    assert len(cases) >= count
    wrong, twins = {}, {}
    for case in cases:
        same, said = outcome(case, twin_of(case, twins), tmp_path)
        allowed, forbidden = (
            case.get(key) and re.search(case[key], said) for key in ("or_message", "never_message")
        )
        if forbidden or not (same or allowed):
            wrong[case["case"]] = said
    assert wrong == {}
