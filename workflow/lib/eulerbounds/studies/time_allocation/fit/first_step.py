"""The parameters that the fit holds fixed, and their covariance."""

from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.studies.time_allocation.model.settings import HOURS, TimeModel
from eulerbounds.studies.time_allocation.model.time_use import Block, blocks_of, demand
from eulerbounds.studies.time_allocation.settings import (
    LEISURE,
    PARENTAL,
    CoupleSelection,
    Specification,
)
from eulerbounds.studies.time_allocation.survey.couples import Couples
from eulerbounds.studies.time_allocation.survey.mrs import estimate_mrs
from eulerbounds.studies.time_allocation.survey.wage_process import wage_process

NAMES = (*LEISURE, *PARENTAL)
# A typical couple's prices of time, and its consumption.
TYPICAL_PRICES, TYPICAL_CONSUMPTION = np.array([[0.7], [0.5]]), 80_000 / HOURS


class Held(NamedTuple):
    model: TimeModel
    covariance: np.ndarray  # of NAMES
    notes: tuple[str, ...] = ()


def with_mrs_estimates(
    held: Held, couples: Couples, sample: CoupleSelection, how: Specification
) -> Held:
    """A block that the panel has no columns for keeps its values and errors."""
    results = estimate_mrs(couples, held.model.tax_mu, sample, how)
    if faults := [f"{one.block}: {fault}" for one in results for fault in one.faults()]:
        raise InputError(
            f"time_allocation.fit.first_step: these estimates cannot be used in the model "
            f"({'; '.join(faults)}). Name another specification, or leave the key out."
        )
    values = {row["parameter"]: row["estimate"] for one in results for row in one.parameters()}
    parts = np.hstack([one.estimate.parts[:, : len(one.names)] for one in results if one.estimate])
    covariance = held.covariance.copy()
    covariance[: len(values), : len(values)] = parts.T @ parts
    notes = [f"{', '.join(values)} are the panel's estimates."]
    notes += ["Their instruments are weak."] * any(one.is_weak for one in results)
    model = with_same_time_use(held.model, held.model.changed(**values))
    return Held(model, covariance, (*held.notes, *notes))


def with_wage_estimates(held: Held, couples: Couples, sample: CoupleSelection) -> Held:
    table = wage_process(couples, sample.error_share)
    try:
        model = held.model.changed(**dict(zip(table["parameter"], table["estimate"], strict=True)))
    except InputError as error:
        raise InputError(
            "time_allocation.fit.wage_process: these estimates cannot be used in the model. "
            f"Leave the key out.\n  {error}"
        ) from None
    note = "The wage process is the panel's, and is taken as known."
    return held._replace(model=model, notes=(*held.notes, note))


def with_same_time_use(old: TimeModel, new: TimeModel) -> TimeModel:
    """Shifters mean nothing at other φ, ρ and η. These leave a typical couple's time as it was."""
    prices = TYPICAL_PRICES * TYPICAL_CONSUMPTION ** (1 / old.eta - 1 / new.eta)
    names = [("a_l1", "a_l2"), ("a_l1_kids", "a_l2_kids"), ("a_t1", "a_t2")]
    before, after = ((*blocks_of(model, False), *blocks_of(model, True)) for model in (old, new))
    changes: dict[str, float] = {}
    for keys, was, block in zip(names, before, after, strict=True):
        times = demand(was, np.log(TYPICAL_PRICES))[0]
        changes |= dict(zip(keys, _shifters(block, prices[:, 0], times[:, 0]), strict=True))
    return new.changed(**changes)


def _shifters(block: Block, prices: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Demand, inverted. It implies S^(1−ρ) = Σ p·x/k."""
    k = 1 / np.array(block.phi) - 1
    terms = prices * times / k
    return np.log(terms) + k * np.log(times) + block.rho / (1 - block.rho) * np.log(terms.sum())
