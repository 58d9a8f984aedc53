"""A household's choices at any wages and assets.

With her working and not, q solves min(log λ − log(βR·E λ'), A') = 0. The better choice is taken.
"""

from typing import Any, NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.numerics.jit import helper, kernel
from eulerbounds.numerics.roots import MOST_STEPS, newton_step
from eulerbounds.studies.time_allocation.model import outlook as future
from eulerbounds.studies.time_allocation.model import period, wages
from eulerbounds.studies.time_allocation.model.outlook import Outlook
from eulerbounds.studies.time_allocation.model.period import Q_RANGE, Job, Outcome, Stage
from eulerbounds.studies.time_allocation.model.solver import Solution

TOLERANCE = 1e-6
CHUNK, FAST_STEPS = 256, 4


Amounts = Any  # an array, or one household's number


class Choices(NamedTuple):
    """In scaled dollars and shares of the year."""

    q: Amounts
    his_hours: Amounts
    her_hours: Amounts
    his_care: Amounts
    her_care: Amounts
    income: Amounts
    net_income: Amounts
    net_consumption: Amounts  # C̃
    work_cost: Amounts
    log_lambda: Amounts
    utility: Amounts
    saved: Amounts  # next year's assets


class States(NamedTuple):
    """A row for each household."""

    assets: np.ndarray
    spots: np.ndarray  # on the lattice of permanent wages
    wages: np.ndarray


def choose(
    solution: Solution,
    age: int,
    sign: int,
    assets: np.ndarray,
    permanent: np.ndarray,
    transitory: np.ndarray,
) -> np.ndarray:
    """A row for each of `Choices`."""
    model = solution.model
    spots = permanent / wages.spacing(model) + (model.wage_points - 1) / 2
    offers = period.with_levels((wages.profile(model, age) + permanent + transitory).T)
    states = States(np.ascontiguousarray(assets), np.ascontiguousarray(spots.T), offers)
    out = np.full((len(Choices._fields), len(assets)), np.nan)
    _choose(solution.stage(age, sign), future.outlook_at(solution, age, sign), states, out)
    if np.isnan(out[0]).any():
        raise InputError(
            f"time_allocation.model: some households have no best choice at age {age}. Raise "
            "wage_points or max_assets, which their wages or assets are far beyond."
        )
    return out


@kernel
def _choose(stage: Stage, outlook: Outlook, states: States, out: np.ndarray) -> None:
    guesses, best, work = np.empty(CHUNK), np.empty(CHUNK), np.empty((10, CHUNK))
    for first in range(0, len(states.assets), CHUNK):
        part = slice(first, first + CHUNK)
        some = States(states.assets[part], states.spots[part], states.wages[part])
        best[:] = -np.inf
        for n in range(len(some.assets)):
            guesses[n] = future.log_lambda_at(outlook, some.spots[n], some.assets[n])[0]
        for works in range(2):
            for _ in range(FAST_STEPS):
                _approach(stage, outlook, some, works == 1, guesses, work)
            for n in range(len(some.assets)):
                job, spot = period.job_of(stage, some.wages[n], works == 1), some.spots[n]
                q, outcome, saved = _search(stage, outlook, job, spot, some.assets[n], guesses[n])
                if saved >= 0:
                    utility = period.utility_at(stage, job, q, outcome)
                    total = utility + future.value_at(outlook, spot, saved, stage.interest)
                    if total > best[n]:
                        best[n] = total
                        _record(stage, job, q, outcome, utility, saved, out[:, first + n])


@helper
def _condition(
    stage: Stage, outlook: Outlook, now: Outcome, saved: float, later: float, later_slope: float
) -> tuple[float, float, bool]:
    """The smaller of the Euler equation's gap and saving, its slope in q, and if it is saving."""
    gap, share = now.log_lambda - later, saved / now.consumption
    saved_slope = -stage.interest * now.dissaving_slope
    if outlook.is_last or share < gap:
        return share, saved_slope / now.consumption, True
    return gap, now.lambda_slope - (later_slope * saved_slope if saved > 0 else 0.0), False


@helper
def _search(
    stage: Stage, outlook: Outlook, job: Job, spot: np.ndarray, assets: float, q: float
) -> tuple[float, Outcome, float]:
    """The root, and next year's assets. They are a debt if her work cannot be paid for."""
    q, low, high = q if abs(q) < Q_RANGE else 0.0, -Q_RANGE, Q_RANGE
    for steps in range(MOST_STEPS):
        now = period.outcome_at(stage, job, q)
        saved = stage.interest * (assets - now.dissaving)
        later, later_slope = future.log_lambda_at(outlook, spot, saved)
        residual, slope, binds = _condition(stage, outlook, now, saved, later, later_slope)
        if abs(residual) < TOLERANCE:
            return q, now, 0.0 if binds else max(saved, 0.0)
        q, low, high = newton_step(q, residual, slope, low, high, steps)
    return q, now, saved


@helper
def _approach(
    stage: Stage, outlook: Outlook, states: States, works: bool, q: np.ndarray, work: np.ndarray
) -> None:
    """A step of `_search` with no bracket, for many households. It only improves the guesses.

    One household's step is a long chain of waits. In short loops, those of many overlap.
    """
    income, slope, log_lambda, consumption, saved = work[0], work[1], work[2], work[3], work[4]
    saved_slope, share, width, low, high = work[5], work[6], work[7], work[8], work[9]
    count, cost, assets = len(states.assets), stage.work_cost if works else 0.0, states.assets
    for n in range(count):
        job = period.job_of(stage, states.wages[n], works)
        income[n], slope[n] = period.income_at(stage, job, q[n])
    for n in range(count):
        now = period.outcome_of(stage, cost, q[n], income[n], slope[n])
        log_lambda[n], consumption[n], slope[n] = now.log_lambda, now.consumption, now.lambda_slope
        saved[n], saved_slope[n] = stage.interest * (assets[n] - now.dissaving), now.dissaving_slope
    for n in range(count):
        share[n] = future.asset_place(outlook, saved[n])
    for n in range(count):
        below, share[n], width[n] = future.segment(outlook, saved[n], share[n])
        low[n] = future.blend(outlook, outlook.log_lambda, states.spots[n], below)
        high[n] = future.blend(outlook, outlook.log_lambda, states.spots[n], below + 1)
    for n in range(count):
        low[n], high[n] = future.between(low[n], high[n], share[n], width[n])
    for n in range(count):
        now = Outcome(0.0, 0.0, log_lambda[n], consumption[n], 0.0, slope[n], saved_slope[n])
        residual, rise, _ = _condition(stage, outlook, now, saved[n], low[n], high[n])
        q[n] -= residual / rise


@helper
def _record(
    stage: Stage,
    job: Job,
    q: float,
    outcome: Outcome,
    utility: float,
    saved: float,
    row: np.ndarray,
) -> None:
    chosen = Choices(
        q=q,
        his_hours=period.tabulated(stage, job, q, period.HIS_HOURS)[0],
        her_hours=period.tabulated(stage, job, q, period.HER_HOURS)[0],
        his_care=period.tabulated(stage, job, q, period.HIS_CARE)[0],
        her_care=period.tabulated(stage, job, q, period.HER_CARE)[0],
        income=outcome.income,
        net_income=outcome.net_income,
        net_consumption=outcome.consumption,
        work_cost=job.cost,
        log_lambda=outcome.log_lambda,
        utility=utility,
        saved=saved,
    )
    for place in range(len(chosen)):
        row[place] = chosen[place]
