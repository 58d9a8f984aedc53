"""A result's tables for the user's own paper, whose readers know nothing of this package."""

from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.exhibits.latex.text import comments
from eulerbounds.exhibits.table import Table
from eulerbounds.presentation import frames, savers, sentences, tables
from eulerbounds.presentation.headings import TITLES
from eulerbounds.presentation.names import OURS, PAPERS, titled
from eulerbounds.presentation.notices import sentences as notices
from eulerbounds.presentation.sentences import headline_warnings, notices_on, place_of

_OF_THE_PAPER = ("estimates", "intervals", "by_split_age", "gmm")


def table(result: SurveyBounds, name: str) -> Table:
    """With its note."""
    return tables.in_words(tables.of(result, name))._replace(note=_note(result, name))


def caption(result: SurveyBounds, name: str) -> str:
    title = TITLES[name] + (f", at ρ = {result.options.rho:g}" if name == "theta" else "")
    return titled(title, sentences.label_in_print(result))


def latex(result: SurveyBounds, only: str | None = None) -> str:
    """The tables of the screen and Jørgensen's regressions, or `only` one table."""
    is_there = {
        "headline": True,
        "theta": result.options.rho is not None,
        "estimates": not result.cross_sections,
        "gmm": not result.gmm.empty,
    }
    names = [only] if only else [name for name in is_there if is_there[name]]
    # What is too long for a note goes with the tables all the same.
    asides = [sentences.inequality_method(result), sentences.columns_used(result)]
    asides += [savers.method(result)] * savers.is_shown(result)
    asides += notices.lines(result.notices, place_of(result, "print"))
    return "\n".join(
        [*(table(result, one).latex(caption(result, one)) for one in names), comments(asides)]
    )


def markdown(result: SurveyBounds) -> str:
    warnings = notices.sentences(headline_warnings(result), place_of(result, "print"))
    shown = table(result, "headline")._replace(details=" ".join(warnings))
    return shown.markdown(caption(result, "headline"))


def _note(result: SurveyBounds, name: str) -> str:
    if name in _OF_THE_PAPER and result.cross_sections:
        said = [sentences.NO_PAPERS]
    elif name == "gmm":
        doubts = notices.sentences(notices_on(result, "gmm"), place_of(result, "print"))
        said = [sentences.gmm_method(result), *doubts]
    elif name in _OF_THE_PAPER:
        said = [sentences.papers_method(result)]
    elif name in savers.TABLES:
        said = [savers.method(result), f"{savers.BY_ORDER} {savers.SCALES}" * (name == "by_order")]
    elif name == "usual":
        said = [sentences.USUAL]
    elif name in ("headline", "inequality", "theta"):
        beside = name != "inequality" and not (result.cross_sections or savers.is_shown(result))
        said = [
            f"The interval is from the {OURS}, and allows any borrowing limit but no habit.",
            f"That of {PAPERS} is from his two regressions." * beside,
            sentences.assumptions(result),
            savers.both_variants(frames.headline(result)) * (name != "inequality"),
            *([] if name == "theta" else [sentences.how_to_read(result), _sample(result)]),
        ]
    else:
        said = list(sentences.conditions(result))
    return " ".join(filter(None, [*said, sentences.groups_meant(result)]))


def _sample(result: SurveyBounds) -> str:
    used = sentences.sample_used(result)
    return f"The sample has {used}" if used else ""
