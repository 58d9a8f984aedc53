"""The one result of every search."""

from dataclasses import dataclass

import numpy as np

from eulerbounds.estimators.fitting.parameters import Parameters


@dataclass(frozen=True, eq=False)
class Fit:
    parameters: Parameters
    estimate: np.ndarray
    covariance: np.ndarray  # NaN for a parameter that is held, or not identified
    fitted: np.ndarray  # the study's residuals, moments or rows of log likelihood
    steps: int = 0
    failure: str = ""  # why the search did not converge

    @property
    def names(self) -> list[str]:
        return self.parameters.names

    @property
    def se(self) -> np.ndarray:
        return np.sqrt(self.covariance.diagonal())

    @property
    def converged(self) -> bool:
        return not self.failure

    @property
    def unidentified(self) -> list[str]:
        return self.parameters.those(np.isnan(self.se))

    def doubts(self, harmless_edges: tuple[str, ...] = ()) -> list[str]:
        """With any of these, the estimates and their standard errors cannot be relied on."""
        flat, edges = ", ".join(self.unidentified), self.parameters.at_edge(self.estimate)
        doubts = [f"the data do not identify {flat}"] if flat else []
        edges = [name for name in edges if name not in harmless_edges]
        doubts += [f"{name} is at the edge of its range" for name in edges]
        return doubts + [self.failure] * (not self.converged)
