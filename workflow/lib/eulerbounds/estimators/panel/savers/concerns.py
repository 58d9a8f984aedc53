"""Why the savers' estimate is missing, or may be wrong."""

from collections.abc import Iterator

import numpy as np

from eulerbounds.estimators.panel.inequality.choice import Choice
from eulerbounds.estimators.panel.inequality.concerns import Findings
from eulerbounds.estimators.panel.inequality.estimate import Row
from eulerbounds.estimators.panel.savers.estimate import NEEDED
from eulerbounds.estimators.panel.savers.samples import ACROSS, LEAST_SAVERS, POOLED, WITHIN
from eulerbounds.notices import Notice, note, warning

DISAGREE = 0.01  # The variants do if the p-value of their agreement is below this.
# Children seem to stay if the adults rise in this share of the pairs in which one leaves.
STAYING_SHARE, LEAST_LEAVINGS = 0.2, 20
OF_AGE = 18


def savers_concerns(choice: Choice, rows: list[Row], bounds: list[Findings]) -> Iterator[Notice]:
    options = choice.options
    if absent := [role for role in NEEDED if role not in choice.panel.rows]:
        idle = list(options.model_dump(include={"savings", "premium"}, exclude_defaults=True))
        yield (warning if idle else note)("no_savings", absent=absent, idle=idle)
        return
    for found in bounds:
        own = (one for one in rows if (one["measure"], one["group"]) == found[:2])
        yield from _of_a_sample({one["variant"]: one for one in own}, found, options.savings)
    if any(np.isfinite(one["ci_low"]) for one in rows):
        yield from _children_who_stay(choice)


def _of_a_sample(variants: dict[str, Row], bounds: Findings, savings: float) -> Iterator[Notice]:
    pooled = variants[POOLED]
    if pooled["pairs"] < LEAST_SAVERS:
        few = note("few_savers", least=LEAST_SAVERS, savings=savings)
        yield bounds.concerned(few, pairs=pooled["pairs"])
    elif pooled["agreement_p"] < DISAGREE:
        both = {variant: variants[variant]["estimate"] for variant in (ACROSS, WITHIN)}
        yield bounds.concerned(warning("variants_disagree"), **both, p_value=pooled["agreement_p"])
    elif not np.isfinite(pooled["ci_low"]):
        yield bounds.concerned(note("savers_alike"))
    elif pooled["estimate"] < bounds.ci_low or pooled["estimate"] > bounds.ci_high:
        overlap = pooled["ci_high"] >= bounds.ci_low and pooled["ci_low"] <= bounds.ci_high
        yield bounds.concerned(warning("outside_the_bounds", overlap=bool(overlap)))


def _children_who_stay(choice: Choice) -> Iterator[Notice]:
    """A survey that counts children until 18 shows a leaving, and no fall in consumption."""
    rows, leaves = choice.panel.rows, choice.pairs.kid_change < 0

    def share_rising(change: np.ndarray) -> float:
        known = change[leaves & ~np.isnan(change)]
        return float(np.mean(known > 0)) if len(known) >= LEAST_LEAVINGS else np.nan

    # A control that rises then, such as the number of adults, already allows for them.
    is_allowed_for = any(share_rising(one) >= STAYING_SHARE for one in choice.controls.values())
    if is_allowed_for or choice.options.count_everyone:
        return
    if "family_size" in rows:
        share = share_rising(choice.pairs.change(rows["family_size"] - rows["kids"]))
        if share >= STAYING_SHARE:
            yield warning("children_stay", share=share)
    elif choice.can_foresee and choice.leaving_age <= OF_AGE:
        yield warning("children_may_stay", age=choice.leaving_age)
