"""The simulator's inner loop: a block of households, a year at a time.

A block's arrays stay in the processor's cache. Its households are sorted by the start of their
window, so those still to be simulated, and those now observed, are each one slice.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import float32, float64, int32, uint8, uint32, uint64

from eulerbounds.numerics.elementary import exp2_single, log2_single
from eulerbounds.numerics.jit import helper, kernel, summing_helper
from eulerbounds.numerics.search import CHUNK, SortedRows, Space, interpolate
from eulerbounds.simulation.shocks import draw_shocks

BLOCK = 2048
# Rows a multiple of 4 KB apart would compete for the same cache lines.
ROW = BLOCK + 80
# The rows of a block. GROWTH is G·η, TRANSITORY is ε and RATIO is g, the growth of consumption.
SCHEDULE, STATE, POLICY_ROW = range(3)
WEALTH, CONSUMED, GROWTH, TRANSITORY, CASH, RATIO, LOGS, POWERS = range(8)
# The last axis of `sums`, and of `paths`.
COUNT, LOG_SUM, POWER_SUM = range(3)
PATH_GROWTH, PATH_TRANSITORY, PATH_CASH, PATH_CONSUMED = range(4)


class Tables(NamedTuple):
    """The model, laid out for the kernel."""

    savings: SortedRows  # savings as a function of cash, both above the limit
    states: np.ndarray  # (years, schedules): 4·(the policy's row) + Δk + 1, to save a look-up
    shock_laws: np.ndarray  # (years, 6)
    limit: np.ndarray  # (years,)
    floor: np.ndarray  # (years,) the least cash above the limit
    interest: float32
    rho: float32


class Block(NamedTuple):
    """The households' present, with a row for each quantity."""

    streams: np.ndarray  # the four words of the generator
    whole: np.ndarray
    real: np.ndarray
    search: Space


@kernel
def simulate_block(
    tables: Tables,
    schedules: np.ndarray,
    starts: np.ndarray,
    seeds: np.ndarray,
    window: int,
    sums: np.ndarray,
    paths: np.ndarray,
) -> None:
    """Add to sums[year, Δk + 1] the count, Σ log g and Σ g^−ρ of the observed differences.

    There must be at most BLOCK households. If `paths` has room, paths[household, year] gets
    G·η, ε, cash and consumption.
    """
    before, members = np.empty(len(tables.limit) + 2, np.int64), np.empty(BLOCK, uint32)
    block = Block(
        np.empty((4, ROW), uint32),
        np.empty((3, ROW), uint32),
        np.empty((8, ROW), float32),
        (np.empty(CHUNK, uint8), np.empty((3, CHUNK + 8), uint64)),
    )
    _sort_by_start(starts, before, members)
    _enter(block, members[: len(schedules)], schedules, seeds)
    real = block.real
    for year in range(len(tables.limit)):
        done = before[max(year - window + 1, 0)]
        _live_a_year(tables, block, year, done, len(schedules))
        _add_sums(block, slice(done, before[year]), tables.rho, sums[year])
        for i in range(done, len(schedules) if len(paths) else 0):
            record = paths[members[i], year]
            record[PATH_GROWTH], record[PATH_TRANSITORY] = real[GROWTH, i], real[TRANSITORY, i]
            record[PATH_CASH] = real[CASH, i] + tables.limit[year]
            record[PATH_CONSUMED] = real[CONSUMED, i]


@helper
def _enter(block: Block, members: np.ndarray, schedules: np.ndarray, seeds: np.ndarray) -> None:
    for i in range(len(members)):
        block.real[WEALTH, i], block.real[CONSUMED, i] = 0, 1
    for i in range(len(members)):
        block.whole[SCHEDULE, i] = schedules[members[i]]
        for word in range(4):
            block.streams[word, i] = seeds[members[i], word]


@helper
def _live_a_year(tables: Tables, block: Block, year: int, done: int, size: int) -> None:
    limit, floor, states = tables.limit[year], tables.floor[year], tables.states[year]
    whole, real = block.whole, block.real
    # Whole vectors are faster, even with a few households too many.
    for first in range(done - done % 32, size, CHUNK):
        live = slice(first, min(first + CHUNK, size))
        schedule, state, row = whole[SCHEDULE, live], whole[STATE, live], whole[POLICY_ROW, live]
        wealth, consumed, growth = real[WEALTH, live], real[CONSUMED, live], real[GROWTH, live]
        transitory, cash, ratio = real[TRANSITORY, live], real[CASH, live], real[RATIO, live]

        draw_shocks(block.streams, live, tables.shock_laws[year], growth, transitory, ratio)
        for i in range(len(cash)):
            state[i] = states[schedule[i]]
        for i in range(len(cash)):
            resources = tables.interest * wealth[i] / growth[i] + transitory[i]
            cash[i], row[i] = max(resources - limit, floor), state[i] >> uint32(2)
        interpolate(tables.savings, row, cash, block.search, wealth)
        for i in range(len(cash)):
            saved = max(wealth[i], float32(0))
            ratio[i] = growth[i] * (cash[i] - saved) / consumed[i]
            consumed[i], wealth[i] = cash[i] - saved, saved + limit


@helper
def _sort_by_start(starts: np.ndarray, before: np.ndarray, members: np.ndarray) -> None:
    """A stable counting sort. before[t] becomes the number of windows that start before t."""
    for t in range(len(before)):
        before[t] = 0
    for start in starts:
        before[start + 2] += 1
    for t in range(1, len(before)):
        before[t] += before[t - 1]
    for i in range(len(starts)):
        members[before[starts[i] + 1]] = i
        before[starts[i] + 1] += 1


@helper
def _add_sums(block: Block, observed: slice, rho: float32, sums: np.ndarray) -> None:
    state, ratio = block.whole[STATE, observed], block.real[RATIO, observed]
    # The powers are summed less one, so that single precision is not spent on adding up ones.
    logs, powers = block.real[LOGS, : len(ratio)], block.real[POWERS, : len(ratio)]
    for i in range(len(ratio)):
        logs[i] = log2_single(ratio[i])
    if rho == 2:
        for i in range(len(ratio)):
            powers[i] = float32(1) / (ratio[i] * ratio[i]) - float32(1)
    else:
        for i in range(len(ratio)):
            powers[i] = exp2_single(-rho * logs[i]) - float32(1)
    for kind in range(3):
        count, log_sum, power_sum = _sum_where(state, int32(kind), logs, powers)
        sums[kind, COUNT] += count
        sums[kind, LOG_SUM] += log_sum * math.log(2)
        sums[kind, POWER_SUM] += float64(power_sum) + count


@summing_helper
def _sum_where(
    state: np.ndarray, kind: int32, first: np.ndarray, second: np.ndarray
) -> tuple[float32, float32, float32]:
    count = first_sum = second_sum = float32(0)
    for i in range(len(first)):
        chosen = float32(int32(state[i] & uint32(3)) == kind)
        count += chosen
        first_sum += chosen * first[i]
        second_sum += chosen * second[i]
    return count, first_sum, second_sum
