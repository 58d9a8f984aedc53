"""The inner loop of the nested fixed point: from parameters to residuals."""

from dataclasses import replace

import numpy as np

from eulerbounds.errors import InputError
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import by_order_and_age, per_child
from eulerbounds.studies.structural.observations import Observations
from eulerbounds.studies.structural.settings import Specification

TASTE_PARAMETERS = {
    "per_child": ["theta"],
    "by_order_and_age": [f"theta{order}{age}" for order in "123" for age in "12"],
}
# The least and most that the search may try, and the step of its numerical derivative.
SEARCH = {
    "theta": (-3.0, 3.0, 2e-3),
    "beta": (0.5, 1.3, 2e-4),
    "rho": (0.2, 20.0, 1e-2),
    "gamma": (0.02, 50.0, 5e-3),
    # Above −1/3, so that three children leave the taste shifter positive.
    **dict.fromkeys(TASTE_PARAMETERS["by_order_and_age"], (-0.33, 20.0, 2e-3)),
}


class Problem:
    def __init__(self, calibration: Calibration, data: Observations, spec: Specification) -> None:
        self.calibration, self.data, self.spec = calibration, data, spec
        self.thetas = TASTE_PARAMETERS[spec.taste]
        preferences = {name: getattr(calibration, name) for name in ("beta", "rho", "gamma")}
        self.given = dict.fromkeys(self.thetas, spec.theta) | preferences
        self.names = [name for name in self.given if name.rstrip("123") in spec.free]
        self.lowest, self.highest, self.steps = np.reshape(
            [SEARCH[name] for name in self.names], (-1, 3)
        ).T
        self.start = np.clip([self.given[name] for name in self.names], self.lowest, self.highest)
        self._pairs = data.household[1:] == data.household[:-1]
        self.differenced = spec.objective == "differenced_log"
        self.household = data.household[1:][self._pairs] if self.differenced else data.household
        if self.differenced and not (self._pairs.any() and (data.consumption > 0).all()):
            raise InputError(
                "The differenced_log objective needs positive consumption, and households "
                "that are seen more than once. Choose another objective."
            )

    def predict(self, values: np.ndarray) -> np.ndarray:
        """Solve the model, and read off consumption at each observed state."""
        parameters = self.given | dict(zip(self.names, map(float, values), strict=True))
        thetas = [parameters.pop(name) for name in self.thetas]
        taste = per_child(*thetas) if self.spec.taste == "per_child" else by_order_and_age(thetas)
        policy = solve(replace(self.calibration, **parameters), taste)
        return policy.consume(self.data.year, self.data.schedule, self.data.cash)

    def residuals(self, values: np.ndarray) -> np.ndarray:
        return self.compare(self.predict(values))

    def jacobian(self, values: np.ndarray) -> np.ndarray:
        """By central differences: ρ is too weakly identified for one-sided ones."""
        changes = [
            self.residuals(values + step) - self.residuals(values - step)
            for step in np.diag(self.steps)
        ]
        return np.column_stack(changes) / (2 * self.steps)

    def compare(self, predicted: np.ndarray) -> np.ndarray:
        if self.differenced:
            return np.diff(np.log(self.data.consumption / predicted))[self._pairs]
        return self.data.consumption - predicted
