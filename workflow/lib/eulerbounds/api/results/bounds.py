"""A survey's bounds as the user gets them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import pandas as pd

from eulerbounds.api.results.base import Result, Summary
from eulerbounds.estimators.panel.result import SurveyBounds
from eulerbounds.exhibits.text import for_the_screen
from eulerbounds.files import save_json
from eulerbounds.presentation import exports, frames, screen, sentences, stored, tables
from eulerbounds.presentation.notices import sentences as notices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class BoundsResult(Result, SurveyBounds):
    """The bounds on θ/ρ and the savers' estimate, for each measure of consumption and group.

    The tables are DataFrames. They hold θ/ρ, except in columns that are named after θ.

    Attributes
    ----------
    inequality, cells, by_drift, checks, controls
        The inequality bounds, the cells behind them, the same at other drifts, two checks of
        their assumptions, and the controls.
    savers, by_order, by_savings
        The savers' estimate with its two variants, the same for first and later children, and at
        other thresholds. They are empty without wealth and income.
    usual
        The literature's estimates at all ages, by OLS and with the cohort instrument.
    estimates, intervals, gmm, by_split_age
        Jørgensen's two regressions, their interval, the same by GMM, and at other split ages.
    sample, flow, cohorts
        What was used, what was dropped at each step, and the cohorts of cross-sections.
    waves
        For each wave and role: the rows read and kept, the largest loss, and the role's mean.
    notices
        A record for each of `warnings`, with its `code`, `severity`, `method`, `samples` and
        `values`. The severity is "warning" if it can change the answer, and otherwise "note".
    provenance
        The package's `version`, each of the `inputs` with its `name` and `sha256`, and the whole
        `layout` and `options`. It is empty in a result that version 0.2 or earlier saved.
    """

    @classmethod
    def _of(cls, found: SurveyBounds) -> Self:
        return cls(**vars(replace(found, notices=notices.ranked(found.notices))))

    @classmethod
    def load(cls, path: Path | str) -> Self:
        return cls._of(stored.load(Path(path)))

    @property
    def warnings(self) -> list[str]:
        """Every warning and note as a sentence. Those that can change the interval come first."""
        return stored.warnings(self, "keyword")

    @property
    def headline(self) -> pd.DataFrame:
        """The table of `tidy`."""
        return frames.headline(self)

    def tidy(self) -> pd.DataFrame:
        """A row for each measure and group.

        `ci_low` and `ci_high` are the interval of the inequality bounds, in log points, and
        `percent_low` and `percent_high` are the same in per cent of consumption. From the
        `breakdown_drift` up, that interval excludes 0. `paper_ci_low` and `paper_ci_high` are
        Jørgensen's interval. `status` says why a limit is missing or infinite, if one is.

        `savers_estimate`, `savers_se`, `savers_ci_low` and `savers_ci_high` are the savers'
        estimate. They are empty unless `savers_status` is "estimated". If it is "variants
        disagree", report both `savers_across_ages` and `savers_within_ages`.

        The other columns are the options, with "auto" as it was decided, so that stacked results
        can be told apart.
        """
        return self.headline

    def details(self) -> str:
        """Every method in full, with every note and the sample flow, as text."""
        return for_the_screen(screen.details(self, "keyword"))

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON: what is not available is null, and infinities are "inf" and "-inf"."""
        return stored.to_dict(self, "keyword")

    def __repr__(self) -> str:
        return screen.one_screen(self, "keyword")

    def _summary(self) -> Summary:
        note = [sentences.sample_used(self), screen.under_the_headline(self)]
        place = sentences.place_of(self, "keyword")
        return Summary(
            f"{screen.TITLE}: {sentences.label(self)}",
            tables.in_words(tables.of(self, "headline")),
            " ".join([*note, screen.the_rest(self, "keyword")]).strip(),
            notices.sentences(sentences.headline_warnings(self), place),
        )

    def _figure(self, on: "Sequence[Axes]") -> "Figure":
        from eulerbounds.presentation.figures.intervals import intervals_figure

        return intervals_figure(frames.shown_of(self, "headline"), on)

    def _text(self, form: str) -> str:
        return super()._text(form) if form == "csv" else exports.whole(self, form, "keyword")

    def _save_whole(self, path: Path) -> None:
        save_json(path, self.to_dict())
