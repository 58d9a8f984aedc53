"""Monte Carlo runs of a solved model. A run depends on the seed and its own number alone."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.model.family import families, schedule_probabilities
from eulerbounds.model.policy import Policy
from eulerbounds.simulation.kernel import BLOCK, COUNT, LOG_SUM, POWER_SUM, Tables, simulate_block
from eulerbounds.simulation.seeds import run_generator
from eulerbounds.simulation.shocks import shock_laws
from eulerbounds.simulation.sums import Sums

# The most runs, and households in all, that are simulated together. They take 25 MB.
BATCH_RUNS, BATCH_HOUSEHOLDS = 20, 1_000_000


class Households(NamedTuple):
    schedules: np.ndarray  # sorted, so that neighbours share policy rows
    starts: np.ndarray  # the first observed year
    seeds: np.ndarray  # (households, 4): each one's generator state


class Paths(NamedTuple):
    """One run by household and year, up to the end of each window, and zero after it."""

    households: Households
    growth: np.ndarray  # G·η
    transitory: np.ndarray
    cash: np.ndarray  # over permanent income, as is consumption
    consumption: np.ndarray


class Simulator:
    def __init__(self, policy: Policy, households: int, window: int, seed: int) -> None:
        self.calibration = calibration = policy.calibration
        self.households, self.window, self.seed = households, window, seed
        self.years = years = calibration.working_years
        if not 2 <= window <= years:
            raise InputError(f"window must be from 2 to the {years} working years, not {window}.")
        self.probabilities = schedule_probabilities(calibration)
        kids, limit = families(calibration).kids[:years], calibration.limit[:years]
        kid_change = np.diff(kids, axis=0, prepend=0)
        in_debt = np.append(False, limit[:-1] < 0)
        self.tables = Tables(
            savings=policy.savings,
            states=(4 * policy.rows[:years] + kid_change + 1).astype(np.uint32),
            shock_laws=shock_laws(calibration),
            limit=limit.astype(np.float32),
            # A draw beyond the worst quadrature node can leave a debtor with less than nothing.
            floor=np.where(in_debt, calibration.consumption_floor, 0).astype(np.float32),
            interest=np.float32(calibration.interest),
            rho=np.float32(calibration.rho),
        )

    def draw_households(self, run: int) -> Households:
        generator = run_generator(self.seed, run)
        counts = generator.multinomial(self.households, self.probabilities)
        schedules = np.repeat(np.arange(len(counts), dtype=np.uint32), counts)
        seeds = generator.bit_generator.random_raw((self.households, 2)).view(np.uint32)
        starts = generator.integers(self.years - self.window + 1, size=self.households, dtype="u4")
        return Households(schedules, starts, seeds)

    def sums(self, runs: Iterable[int]) -> Sums:
        size, waiting = np.clip(BATCH_HOUSEHOLDS // self.households, 1, BATCH_RUNS), iter(runs)
        by_run: dict[int, np.ndarray] = {}
        while batch := list(islice(waiting, size)):
            no_paths = np.empty((len(batch), 0, self.years, 4), np.float32)
            sums = self._simulate([self.draw_households(run) for run in batch], no_paths)
            by_run.update(zip(batch, sums, strict=True))
        table = np.array(list(by_run.values()))[:, 1:]  # entry has no difference
        calibration = self.calibration
        return Sums(
            runs=np.array(list(by_run)),
            ages=calibration.entry_age + np.arange(1, self.years),
            count=table[..., COUNT].astype(np.int64),
            log_growth=table[..., LOG_SUM].copy(),
            power=table[..., POWER_SUM].copy(),
            rho=calibration.rho,
            discount=calibration.interest * calibration.beta,
        )

    def paths(self, run: int) -> Paths:
        households = self.draw_households(run)
        paths = np.zeros((self.households, self.years, 4), np.float32)
        self._simulate([households], paths[None])
        return Paths(households, *np.moveaxis(paths, -1, 0))

    def _simulate(self, runs: list[Households], paths: np.ndarray) -> np.ndarray:
        """The runs take turns at each block, whose policy rows are then already in cache."""
        sums = np.zeros((len(runs), self.years, 3, 3))
        for first in range(0, self.households, BLOCK):
            block = slice(first, first + BLOCK)
            for households, run_sums, run_paths in zip(runs, sums, paths, strict=True):
                members = Households(*(values[block] for values in households))
                simulate_block(self.tables, *members, self.window, run_sums, run_paths[block])
        return sums
