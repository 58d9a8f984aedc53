"""The notices of a clean panel, a result or a refusal, by their codes and their facts.

Each notice that is looked at is also worded, so that no test need quote a sentence to try it.
"""

import re
from string import Formatter

from eulerbounds.errors import InputError
from eulerbounds.presentation.notices.places import Place
from eulerbounds.presentation.notices.sentences import WORDINGS, sentence
from eulerbounds.presentation.sentences import place_of
from eulerbounds.surveys.panel import Panel


def codes(found):
    return [notice.code for notice in worded(found)]


def notice_of(found, code):
    chosen = [notice for notice in worded(found) if notice.code == code]
    assert len(chosen) == 1, f"expected one {code} among {codes(found)}"
    return chosen[0]


def assert_notice(found, code, /, **facts):
    """The facts are among its values, or those of its sample if it has just one."""
    notice = notice_of(found, code)
    known = notice.values | (notice.samples[0] if len(notice.samples) == 1 else {})
    assert {name: known[name] for name in facts} == facts, f"expected {facts} in {notice}"


def assert_only_notice(found, code, /, **facts):
    assert codes(found) == [code], f"expected only {code}, and found {codes(found)}"
    assert_notice(found, code, **facts)


def worded(found):
    """Its notices, once each has been made into a whole sentence."""
    if isinstance(found, InputError):
        place = Place("print")
    elif isinstance(found, Panel):
        place = Place("layout", found.layout)
    else:
        place = place_of(found, "keyword")
    for notice in found.notices:
        text, wording = sentence(notice, place), WORDINGS[notice.code]
        # A setting's own braces, as in {max: -1}, have a space after the colon.
        assert text and not re.search(r"\{\w*(\}|!|:\S)", text), text
        # A value that is absent would leave a gap in the sentence, and raise nothing.
        for _, name, spec, _ in Formatter().parse(wording.says + wording.remedy):
            if name not in (None, "samples", "set", "fix", "did_you_mean"):
                assert name in notice.values or spec.startswith(("if:", "unless:")), (name, notice)
    return found.notices
