"""One year of a household, as a function of q = log(λ·m).

λ is the marginal utility of wealth, and m = χ(1 − μ)·Y^(−μ) the marginal net rate. A spouse's
hour has the price exp(q)·W, so q gives hours, then income Y, then λ, and then consumption.
"""

import functools
from typing import NamedTuple

import numpy as np

from eulerbounds.numerics.elementary import exp, log
from eulerbounds.numerics.jit import helper
from eulerbounds.studies.time_allocation.model.settings import HOURS, TimeModel
from eulerbounds.studies.time_allocation.model.time_use import Block, blocks_of, time_use

# The table of time use, over each spouse's log price. Its first node is at a price of 0.
LOWEST, HIGHEST, NODES = -10.0, 6.0, 201
PER_UNIT = (NODES - 1) / (HIGHEST - LOWEST)
HIS_HOURS, HER_HOURS, UTILITY, HIS_CARE, HER_CARE = range(5)
Q_RANGE = 150.0  # brackets every root


class Stage(NamedTuple):
    """What one type faces with or without a young child, in scaled dollars."""

    table: np.ndarray
    taste: float  # a_C·z
    eta: float
    work_cost: float
    transfer: float
    mu: float
    log_chi: float
    log_rate: float  # log χ(1 − μ)
    interest: float


class Job(NamedTuple):
    """Both wages, with her working or not."""

    his: float
    hers: float
    log_his: float
    log_hers: float
    cost: float


class Outcome(NamedTuple):
    income: float
    net_income: float
    log_lambda: float
    consumption: float  # net of her cost of work
    dissaving: float
    lambda_slope: float  # ∂log λ/∂q
    dissaving_slope: float


def stage_of(model: TimeModel, kids: bool, sign: int) -> Stage:
    log_chi = np.log(model.tax_chi) - model.tax_mu * np.log(HOURS)
    return Stage(
        table=_table(blocks_of(model, kids, sign)),
        taste=float(model.a_c * kids),
        eta=model.eta,
        work_cost=(model.work_cost + model.child_care * kids) / HOURS,
        transfer=(model.transfer_kids if kids else model.transfer) / HOURS,
        mu=model.tax_mu,
        log_chi=float(log_chi),
        log_rate=float(log_chi + np.log1p(-model.tax_mu)),
        interest=model.interest,
    )


def with_levels(log_wages: np.ndarray) -> np.ndarray:
    """For `job_of`. The last axis is the spouse."""
    return np.ascontiguousarray(np.concatenate([np.exp(log_wages), log_wages], axis=-1))


@functools.lru_cache(maxsize=12)
def _table(blocks: tuple[Block, ...]) -> np.ndarray:
    axis = np.append(-np.inf, np.linspace(LOWEST, HIGHEST, NODES)[1:])
    use = time_use(blocks, np.reshape(np.meshgrid(axis, axis, indexing="ij"), (2, -1)))
    return np.column_stack([*use.hours, use.utility, *use.care]).reshape(NODES, NODES, -1)


@helper
def job_of(stage: Stage, wages: np.ndarray, works: bool) -> Job:
    """`wages` holds his and hers, and then their logs."""
    his, hers, log_his, log_hers = wages[0], wages[1], wages[2], wages[3]
    if works:
        return Job(his, hers, log_his, log_hers, stage.work_cost)
    return Job(his, 0.0, log_his, -1e9, 0.0)


@helper
def _cell(log_price: float) -> tuple[np.uint64, float, float]:
    """The node below, the way on from it, and how fast that moves with q."""
    place = (log_price - LOWEST) * PER_UNIT
    inside = min(max(place, 0.0), NODES - 1.000001)
    node = np.uint64(np.int64(inside))
    return node, inside - np.int64(node), PER_UNIT if inside == place else 0.0


@helper
def tabulated(stage: Stage, job: Job, q: float, column: int) -> tuple[float, float]:
    """An entry of the table, and its slope in q."""
    (i, x, x_slope), (j, y, y_slope) = _cell(q + job.log_his), _cell(q + job.log_hers)
    table, one = stage.table, np.uint64(1)
    low, high = table[i, j, column], table[i + one, j, column]
    low_rise, high_rise = table[i, j + one, column] - low, table[i + one, j + one, column] - high
    across = high - low + y * (high_rise - low_rise)
    slope = x_slope * across + y_slope * (low_rise + x * (high_rise - low_rise))
    return low + y * low_rise + x * across, slope


@helper
def income_at(stage: Stage, job: Job, q: float) -> tuple[float, float]:
    """Y, and its slope in q."""
    his, his_slope = tabulated(stage, job, q, HIS_HOURS)
    hers, her_slope = tabulated(stage, job, q, HER_HOURS)
    income = stage.transfer + job.his * his + job.hers * hers
    return income, job.his * his_slope + job.hers * her_slope


@helper
def net_of_tax(stage: Stage, log_income: float) -> float:
    return exp(stage.log_chi + (1 - stage.mu) * log_income)


@helper
def consumption_at(stage: Stage, log_lambda: float) -> float:
    return exp(stage.eta * (stage.taste - log_lambda))


@helper
def consumption_utility(stage: Stage, consumption: float, marginal: float) -> float:
    return consumption * marginal / (1 - 1 / stage.eta)


@helper
def outcome_at(stage: Stage, job: Job, q: float) -> Outcome:
    income, slope = income_at(stage, job, q)
    return outcome_of(stage, job.cost, q, income, slope)


@helper
def outcome_of(stage: Stage, cost: float, q: float, income: float, slope: float) -> Outcome:
    log_income, growth = log(income), slope / income
    log_lambda, lambda_slope = q + stage.mu * log_income - stage.log_rate, 1 + stage.mu * growth
    net, consumption = net_of_tax(stage, log_income), consumption_at(stage, log_lambda)
    spent = consumption + cost - net
    spent_slope = -stage.eta * consumption * lambda_slope - (1 - stage.mu) * net * growth
    return Outcome(income, net, log_lambda, consumption, spent, lambda_slope, spent_slope)


@helper
def utility_at(stage: Stage, job: Job, q: float, outcome: Outcome) -> float:
    goods = consumption_utility(stage, outcome.consumption, exp(outcome.log_lambda))
    return goods + tabulated(stage, job, q, UTILITY)[0]
