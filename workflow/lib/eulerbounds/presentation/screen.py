"""A result in a terminal: the answer on one screen, everything in full, or a run's last lines."""

from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.exhibits.text import printable, wrapped
from eulerbounds.notices import Notice
from eulerbounds.presentation import sentences, tables
from eulerbounds.presentation.headings import TITLES
from eulerbounds.presentation.names import PAPERS, sample_name
from eulerbounds.presentation.notices.places import Kind
from eulerbounds.presentation.notices.sentences import lines
from eulerbounds.presentation.sentences import headline_warnings, notices_on, place_of

TITLE = "Inequality bounds on θ/ρ, one more child's effect on log consumption"
MOST_CLOSING_ROWS = 4


def one_screen(result: SurveyBounds, kind: Kind) -> str:
    opening = [f"{TITLE}: {sentences.label(result)}", sentences.sample_used(result)]
    return _joined(
        _paragraphs(*opening, sentences.columns_used(result, in_brief=True)),
        tables.of(result, "headline").plain(),
        _theta(result),
        _gmm(result),
        footnotes(result, kind),
    )


def footnotes(result: SurveyBounds, kind: Kind) -> str:
    """What the answer rests on and what can change it, which must go wherever a table does."""
    warnings = lines(
        [*headline_warnings(result), *notices_on(result, "gmm")], place_of(result, kind)
    )
    return _joined(
        wrapped(f"{sentences.assumptions(result)} {sentences.how_to_read(result)}"),
        "\n".join([*(wrapped(line, indent="  ") for line in warnings), the_rest(result, kind)]),
    )


def details(result: SurveyBounds, kind: Kind) -> str:
    def said(*methods: str) -> str:
        return "\n".join(lines(notices_on(result, *methods), place_of(result, kind)))

    def table(name: str) -> str:
        return tables.of(result, name).plain() if len(getattr(result, name)) else ""

    method = "" if result.cross_sections else sentences.papers_method(result)
    return _joined(
        _paragraphs(f"{TITLES['inequality']}: {sentences.label(result)}", sentences.answer(result)),
        table("inequality"),
        _theta(result),
        wrapped(f"{sentences.inequality_method(result)} {sentences.how_to_read(result)}".strip()),
        table("checks"),
        said("data", "inequality"),
        _paragraphs(f"The bounds of {PAPERS} on θ/ρ", method),
        table("estimates"),
        table("intervals"),
        said("paper"),
        _gmm(result),
        said("gmm"),
        _paragraphs(
            sentences.sample_used(result),
            sentences.columns_used(result),
            sentences.groups_meant(result),
        ),
        f"{TITLES['flow']}\n{table('flow')}",
    )


def closing_lines(result: SurveyBounds, source: str = "") -> list[str]:
    """For the end of a pipeline's run, whose report has the rest."""
    rows = tables.of(result, "headline").plain_cells().itertuples(index=False)
    samples = [
        f"{sample_name(measure, group)}: {interval}"
        + f", breakdown drift {breakdown}" * bool(breakdown)
        for measure, group, interval, _, breakdown, *_ in rows
    ]
    said = [
        f"{100 * result.options.level:g}% intervals for θ/ρ, if the drift is at least "
        f"{sentences.drift_used(result):z.4f} a year",
        *samples[:MOST_CLOSING_ROWS],
    ]
    if others := samples[MOST_CLOSING_ROWS:]:
        said.append(f"The report has {len(others)} more.")
    said += [*[source] * bool(source), *sentences.conditions(result)]
    if doubts := [one for one in headline_warnings(result) if one.code != "synthetic"]:
        said.append(f"Read the {_count(doubts, 'warning')} in the report before you quote it.")
    return list(map(printable, said))


def the_rest(result: SurveyBounds, kind: Kind) -> str:
    hidden = {
        "the data": notices_on(result, "data", "inequality", severity="note"),
        f"the interval of {PAPERS}": [] if result.cross_sections else notices_on(result, "paper"),
    }
    counts = [f"{_count(notes, 'note')} on {what}" for what, notes in hidden.items() if notes]
    details = "`--details`" if kind == "flag" else "`details()`"
    return wrapped(f"{details} has {' and '.join(counts) or 'the rest'}.")


def _count(notices: list[Notice], noun: str) -> str:
    return f"{len(notices)} {noun}{'s' * (len(notices) > 1)}"


def _theta(result: SurveyBounds) -> str:
    if (rho := result.options.rho) is None:
        return ""
    return f"The same for θ at ρ = {rho:g}\n{tables.of(result, 'theta').plain()}"


def _gmm(result: SurveyBounds) -> str:
    if result.gmm.empty:
        return ""
    title = wrapped(f"GMM bounds on θ. {sentences.gmm_method(result)}")
    return f"{title}\n{tables.of(result, 'gmm').plain()}"


def _paragraphs(*texts: str) -> str:
    return "\n".join(wrapped(text) for text in texts if text)


def _joined(*sections: str) -> str:
    return "\n\n".join(filter(None, sections))
