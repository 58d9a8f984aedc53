"""What a draft makes of its survey: the gap between waves, or that it is no panel."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from eulerbounds.errors import InputError, listed
from eulerbounds.notices import Notice
from eulerbounds.surveys.assembly.paths import Survey
from eulerbounds.surveys.cleaning.cross_sections import comes_back, ids_are_reused
from eulerbounds.surveys.cleaning.spacing import gap_counts
from eulerbounds.surveys.draft.comments import entry, paragraph
from eulerbounds.surveys.load import load_panel

COMMON_GAP = 0.1  # The share of rows from which a gap is listed.
# Puts notices into sentences, with remedies for the layout that follows them.
Words = Callable[[Iterable[Notice], dict[str, Any]], list[str]]


def trial(files: Survey, layout: dict[str, Any], may_have_ids: bool, words: Words) -> Iterator[str]:
    """The wave gap, and what `bounds` would say about the file."""
    try:
        panel = load_panel(files, layout)
    except InputError as error:
        yield from _offer(files, layout, may_have_ids, words) or paragraph(
            f"This draft does not read the file yet: {error}", *words(error.notices, layout)
        )
        return
    counts = gap_counts(panel.rows)
    shares = {gap: count / counts.sum() for gap, count in enumerate(counts) if count}
    common = sorted({panel.wave_gap, *(gap for gap in shares if shares[gap] >= COMMON_GAP)})
    found = listed((f"{gap} ({share:.0%})" for gap, share in shares.items()), 6)
    yield from paragraph(f"The years between a household's consecutive rows: {found}.")
    yield entry("wave_gap", common if len(common) > 1 else common[0])
    households = panel.rows["household"].nunique()
    yield from paragraph(
        f"This draft reads {len(panel.rows):,} rows of {households:,} households.",
        *words(panel.notices, layout),
    )


def _offer(files: Survey, layout: dict[str, Any], may_have_ids: bool, words: Words) -> list[str]:
    """Of `cross_sections`, if the survey reads so. It is a comment while a panel is possible."""
    try:
        survey = load_panel(files, layout | {"cross_sections": True})
    except InputError:
        return []
    if comes_back(survey.rows).any() and not ids_are_reused(survey.rows):
        return []
    is_sure = not (may_have_ids or comes_back(survey.rows).any())
    choice = (
        "As it seems to see each household once, the entry below follows birth cohorts"
        if is_sure
        else "If the survey sees each household once, remove the # below to follow birth cohorts"
    )
    finding = "its ids follow no" if "household" in layout else "no column seems to follow a"
    offer = paragraph(
        f"This draft does not read the file as a panel, as {finding} household from year to year.",
        "If it is a panel, name the households' ids as `household`.",
        f"{choice} instead. That needs no `household`. Each cohort must then be the same "
        "population in every survey, so `age` must be that of the person by whose age the sample "
        "was chosen.",
        f"It then reads {len(survey.rows):,} rows from {survey.rows['year'].nunique()} surveys.",
        *words(survey.notices, layout),
    )
    return [*offer, entry("cross_sections", True, is_sure)]
