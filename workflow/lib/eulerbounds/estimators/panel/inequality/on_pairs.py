"""The inequality bounds on a panel, with the warnings that only a panel can need."""

from collections.abc import Iterator

import numpy as np

from eulerbounds.estimators.panel.clustered import in_clusters
from eulerbounds.estimators.panel.inequality import concerns
from eulerbounds.estimators.panel.inequality.cells import LEAST_PAIRS
from eulerbounds.estimators.panel.inequality.choice import PARITIES, Choice
from eulerbounds.estimators.panel.inequality.estimate import InequalityBounds, Row
from eulerbounds.estimators.panel.inequality.pair_samples import describe
from eulerbounds.estimators.panel.inequality.samples import CellSample
from eulerbounds.estimators.panel.inequality.years import LEAST_YEARS
from eulerbounds.notices import Notice, warning


class PairBounds(InequalityBounds):
    def __init__(self, choice: Choice) -> None:
        super().__init__(choice.panel)
        self._choice, self._used = choice, np.zeros(len(choice.pairs.row), bool)

    def add(self, sample: CellSample) -> None:
        super().add(sample)
        self._used[sample.places] = True

    def _uses_leavings(self) -> bool:
        return any(cell["leaving"] and cell["used"] for cell in self.tables["cells"])

    def described(self) -> Row:
        """The table `sample`."""
        return describe(self._choice, in_clusters(self._choice.pairs, np.flatnonzero(self._used)))

    def concerns(self) -> Iterator[Notice]:
        choice, samples = self._choice, self.findings
        yield from concerns.without_cells(samples, warning("no_cell", least=LEAST_PAIRS))
        yield from concerns.weak_results(samples, choice.panel, choice.options)
        if choice.options.leavings == "all":
            yield from _surprise_leavings(choice, [found for found in samples if found.cells])
        elif choice.options.leavings == "auto" and not self._uses_leavings():
            has_ages = "youngest" in choice.panel.rows
            yield warning("no_leaving_age" if has_ages else "no_youngest")
        exposed = concerns.without_shock(samples, choice.options)
        yield from (differing := concerns.differing_years(exposed))
        if not differing and concerns.has_few_years(exposed):
            yield warning("few_years", least=LEAST_YEARS)
        yield from _columns(choice)
        yield from _extra_cells(choice)


def _surprise_leavings(choice: Choice, samples: list[concerns.Findings]) -> Iterator[Notice]:
    for found in samples:
        without = found.ci_low_without_leavings
        is_rejected = np.isnan(found.ci_low) and not np.isnan(without)
        if is_rejected or without <= 0 < found.ci_low:
            code = "rejection_rests_on_leavings" if is_rejected else "sign_rests_on_leavings"
            notice = warning(code, can_foresee=choice.can_foresee)
            yield found.concerned(notice, lower_limit=without)


def _columns(choice: Choice) -> Iterator[Notice]:
    panel, pairs = choice.panel, choice.pairs
    if "price" not in panel.rows:
        yield warning("no_price")
    elif unpriced := np.isnan(pairs.inflation(panel)).sum():
        yield warning("price_unknown", unit="pairs", count=unpriced)
    for name, change in choice.controls.items():
        if unknown := np.isnan(change).sum():
            yield warning("control_unknown", unit="pairs", name=name, count=unknown)
        if not (np.abs(change) > 0).any():
            yield warning("idle_control", name=name)
    if panel.trim:
        yield warning("trim_ignored")


def _extra_cells(choice: Choice) -> Iterator[Notice]:
    options = choice.options
    if options.wealth_cells and (unknown := np.isnan(choice.wealth).sum()):
        yield warning("wealth_unknown", pairs=unknown)
    if options.parity_cells and (choice.parity == len(PARITIES)).all():
        yield warning("idle_parity_cells")
