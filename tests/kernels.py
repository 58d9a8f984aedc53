"""Compiles in the project, once for the tests that run there and for all its copies."""

import eulerbounds as eb
from couple_panels import SMALL
from eulerbounds.studies.retirement.lives import lives
from eulerbounds.studies.retirement.settings import Population
from eulerbounds.studies.solvers.economy import Economy
from eulerbounds.studies.solvers.nested import solve_by_time_iteration
from eulerbounds.studies.solvers.settings import Deaton
from eulerbounds.studies.time_allocation.model.simulator import simulate
from eulerbounds.studies.time_allocation.model.solver import solve


def compile_kernels():
    """One that is missing here costs only time."""
    policy = eb.solve(0.5, arrival="probabilistic", grid_points=20, quadrature_nodes=3)
    eb.simulate(policy, households=2)
    policy.consumption(age=30, cash=[1.0], births=[28])
    eb.habits(eb.simulate_habits(households=60, grid_points=30))
    solve_by_time_iteration(Economy(Deaton(), 0.7), 2.0)
    next(simulate(solve(SMALL), 2))
    lives(Population(households=100), [0])
