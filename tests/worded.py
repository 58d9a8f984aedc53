"""A clean panel's or a result's notices, by their codes or as a user would read them."""

from eulerbounds.presentation.notices.places import Place
from eulerbounds.presentation.notices.sentences import sentence


def codes(found):
    return [notice.code for notice in found.notices]


def notice_of(found, code):
    (notice,) = (notice for notice in found.notices if notice.code == code)
    return notice


def texts(panel):
    """In the order in which they were given."""
    return [sentence(notice, Place("layout", panel.layout)) for notice in panel.notices]


def said(panel):
    return " ".join(texts(panel))
