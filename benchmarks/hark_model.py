"""Our model for one birth schedule, as a HARK agent."""

from typing import Any

import numpy as np
from HARK.ConsumptionSaving.ConsIndShockModel import IndShockConsumerType
from HARK.distributions import DiscreteDistributionLabeled

from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import next_income


class AgeVaryingPatience(IndShockConsumerType):
    def check_restrictions(self) -> None:
        """HARK's solver takes a list of discount factors, but its check of their sign does not."""


def make_agent(calibration: Calibration, households: int) -> Any:
    """HARK gets our shock nodes and our asset grid."""
    moves = calibration.years - 1
    agent = AgeVaryingPatience(
        cycles=1,
        T_cycle=moves,
        CRRA=calibration.rho,
        Rfree=[calibration.interest] * moves,
        LivPrb=[1.0] * moves,
        PermGroFac=list(calibration.growth[1:]),
        PermShkStd=[0.1] * moves,  # replaced below
        TranShkStd=[0.1] * moves,
        BoroCnstArt=0.0,
        AgentCount=households,
        T_sim=calibration.working_years,
        NewbornTransShk=True,
    )
    agent.aXtraGrid = calibration.asset_grid[1:]
    agent.IncShkDstn = [_shocks(calibration, year) for year in range(moves)]
    agent.del_from_time_inv("DiscFac")
    agent.add_to_time_vary("DiscFac")
    agent.track_vars = ["cNrm", "pLvl"]
    return agent


def solve_agent(agent: Any, calibration: Calibration, theta: float, kids: np.ndarray) -> None:
    """Children and retirement enter HARK as changes in the discount factor."""
    retired = np.arange(calibration.years) >= calibration.working_years
    taste = np.exp(theta * kids) * np.where(retired, calibration.gamma, 1)
    agent.DiscFac = list(calibration.beta * taste[1:] / taste[:-1])
    agent.solve()


def simulate_agent(agent: Any, rho: float) -> np.ndarray:
    """One run, with Σ log g and Σ g^−ρ by age."""
    agent.initialize_sim()
    agent.simulate()
    consumption = agent.history["cNrm"] * agent.history["pLvl"]
    growth = consumption[1:] / consumption[:-1]
    return np.array([np.log(growth).sum(axis=1), (growth**-rho).sum(axis=1)])


def _shocks(calibration: Calibration, year: int) -> Any:
    income = next_income(calibration, year)
    permanent = income.growth / calibration.growth[year + 1]
    atoms = np.meshgrid(permanent, income.transitory, indexing="ij")
    return DiscreteDistributionLabeled(
        pmv=np.outer(income.growth_weights, income.transitory_weights).ravel(),
        atoms=np.reshape(atoms, (2, -1)),
        var_names=["PermShk", "TranShk"],
        seed=year,
    )
