"""MPEC: choose ρ and the consumption function together, subject to the Euler equation."""

from typing import Any

import numpy as np
from scipy.interpolate import BSpline

from eulerbounds.errors import InputError
from eulerbounds.studies.solvers.economy import RHO_RANGE, Data, Economy, Result, Solution

# The complementarity a·b = 0 is relaxed to a·b = SMOOTHING²/2, which has an interior.
SMOOTHING = 1e-4
IPOPT = {"print_level": 0, "sb": "yes", "tol": 1e-9, "max_iter": 300}


class Mpec:
    """The program for one economy. It is built once, and takes each sample as parameters."""

    def __init__(self, economy: Economy) -> None:
        try:
            import casadi
        except ImportError:
            raise InputError("MPEC needs CasADi. Install it with: pip install casadi") from None
        self.economy, cash = economy, economy.grid
        unknown, rho = casadi.MX.sym("c", len(cash) - 1), casadi.MX.sym("rho")
        consumption = casadi.vertcat(0, unknown)

        # Fitted consumption is linear in the grid values, so the data enter through three sums.
        sums = casadi.MX.sym("sums", len(cash), 3)
        squares = (
            casadi.dot(sums[:, 0], consumption**2)
            + 2 * casadi.dot(sums[:-1, 1], consumption[:-1] * consumption[1:])
            - 2 * casadi.dot(sums[:, 2], consumption)
        )
        saved = casadi.DM(cash[1:]) - unknown
        slack = self._euler_consumption(casadi, consumption, saved, rho) - unknown
        # Fischer–Burmeister: zero only if both are positive and one of them is about zero.
        complementary = saved + slack - casadi.sqrt(saved**2 + slack**2 + SMOOTHING**2)
        program = {
            "x": casadi.vertcat(unknown, rho),
            "p": casadi.vec(sums),
            "f": squares,
            "g": complementary,
        }
        options: dict[str, Any] = {"ipopt": IPOPT, "print_time": False, "show_eval_warnings": False}
        self.solver = casadi.nlpsol("mpec", "ipopt", program, options)

    def _euler_consumption(self, casadi: Any, consumption: Any, saved: Any, rho: Any) -> Any:
        economy = self.economy
        cash, interest, expected = casadi.MX(economy.grid), economy.settings.interest, 0
        for income, weight in np.transpose(economy.quadrature).tolist():
            later_cash = interest * saved + income
            left = casadi.low(cash, later_cash)
            share = (later_cash - cash[left]) / (cash[left + 1] - cash[left])
            later = consumption[left] + share * (consumption[left + 1] - consumption[left])
            expected += weight * later**-rho
        return (interest * economy.beta * expected) ** (-1 / rho)

    def estimate(self, data: Data) -> Result:
        settings, cash = self.economy.settings, self.economy.grid
        knots = np.concatenate([cash[:1], cash, cash[-1:]])
        basis = BSpline.design_matrix(data.cash, knots, 1, extrapolate=True)
        gram = basis.T @ basis
        sums = [gram.diagonal(), np.append(gram.diagonal(1), 0), basis.T @ data.consumption]
        # The start is a line through the data, not the answer of another solver.
        line = np.polynomial.Polynomial.fit(data.cash, data.consumption, 1)
        found = self.solver(
            x0=np.append(np.minimum(line(cash[1:]), 0.9 * cash[1:]), settings.rho_start),
            p=np.concatenate(sums) / len(data.cash),
            lbx=np.append(1e-3 * cash[1:], RHO_RANGE[0]),
            ubx=np.append(cash[1:] + settings.income_floor / 2, RHO_RANGE[1]),
            lbg=0,
            ubg=0,
        )
        *consumption, rho = found["x"].full().ravel()
        report = self.solver.stats()
        converged = report["success"] and RHO_RANGE[0] + 1e-4 < rho < RHO_RANGE[1] - 1e-4
        solution = Solution(cash, np.append(0, consumption))
        return Result(rho if converged else np.nan, solution, report["iter_count"])
