"""Settings of the studies that go beyond the paper's Monte Carlo."""

from typing import Annotated, Any, Literal

from pydantic import Field

from eulerbounds.settings.base import Settings
from eulerbounds.settings.model import Age, Theta

Count = Annotated[int, Field(ge=1)]
Runs = Annotated[int, Field(ge=1, le=1_000_000)]
Thetas = Annotated[tuple[Theta, ...], Field(min_length=1)]
# Keys of `model` to change. They are checked once they are laid over it.
ModelChanges = dict[str, Any]


class FourPeriod(Settings):
    rho: float = Field(default=2.0, ge=0.1, le=50)
    growth: float = Field(default=1.08, ge=1, le=2)
    child_prob: float = Field(default=0.5, gt=0, lt=1)
    income_cost: float = Field(default=0.02, ge=0, le=0.5)


class BoundsMap(Settings):
    """Each list is varied alone, with the rest as in `model`."""

    runs: Runs = 5
    thetas: Thetas = (0, 0.1, 0.25, 0.5, 0.75, 1)
    growth_scale: tuple[float, ...] = (0, 0.5, 1, 1.5, 2)
    beta: tuple[float, ...] = (0.9, 0.95, 0.975, 0.99)
    kappa: tuple[float, ...] = (0, 0.25, 0.5, 1)
    split_age: tuple[Age, ...] = Field(default=(30, 35, 40, 45, 50), min_length=1)


class Sensitivity(Settings):
    runs: Runs = 5
    variants: dict[str, ModelChanges | None] = Field(default_factory=dict)


class SyntheticPanel(Settings):
    """About the size of the paper's PSID sample, with about its noise."""

    theta: Theta = 0.5
    households: Count = 1800
    waves: int = Field(default=8, ge=2)
    wave_gap: int = Field(default=1, ge=1)
    measurement_error: float = Field(default=0.25, ge=0, le=3)

    @property
    def window(self) -> int:
        return (self.waves - 1) * self.wave_gap + 1


class Coverage(Settings):
    panels: Runs = 200
    thetas: Thetas = (0, 0.1, 0.5)
    # The paper's choices for its simulations and for the PSID.
    split_ages: tuple[Annotated[int, Field(ge=21, le=59)], ...] = Field(
        default=(40, 45), min_length=1
    )


Objective = Literal["normal", "logistic", "absolute", "differenced_log"]


class Specification(Settings):
    """What to estimate. `theta` stands for all of the taste shifter's parameters."""

    free: tuple[Literal["theta", "beta", "rho", "gamma"], ...] = Field(
        default=("theta",), min_length=1
    )
    taste: Literal["per_child", "by_order_and_age"] = "per_child"
    objective: Objective = "normal"
    theta: Theta = 0.0  # the starting value, or the value if it is not free


class StructuralMonteCarlo(Settings):
    runs: Runs = 50
    shard_runs: Runs = 25
    households: tuple[Count, ...] = Field(default=(1000, 50000), min_length=1)
    periods: tuple[Annotated[int, Field(ge=2)], ...] = Field(default=(5, 20), min_length=1)
    thetas: Thetas = (0, 0.1, 0.3, 0.5)
    error_sd: float = Field(default=1.0, gt=0)


class Comparison(Settings):
    runs: Runs = 20
    households: Count = 5000
    periods: int = Field(default=20, ge=2)
    thetas: Thetas = (0, 0.1, 0.3, 0.5, 0.75, 1)
    measurement_error: float = Field(default=0.1, gt=0, le=3)
    wrong_kappa: float = Field(default=0.5, ge=0)


class Sample(Settings):
    """How a survey's rows become the model's states."""

    measure: str | None = None
    min_age: Age = 25
    tax_rate: float = Field(default=0.0, ge=0, lt=1)
    child_spacing: int = Field(default=2, ge=1, le=10)
    max_consumption: float = Field(default=5.0, gt=0)  # over permanent income
    growth_bands: tuple[Age, ...] = (30, 40, 50)


class Structural(Settings):
    model: ModelChanges = Field(default_factory=lambda: {"arrival": "probabilistic"})
    panel: str | None = None
    panel_model: ModelChanges = Field(default_factory=dict)
    sample: Sample = Sample()
    specifications: dict[str, Specification | None] = Field(default_factory=dict)
    monte_carlo: StructuralMonteCarlo = StructuralMonteCarlo()
    comparison: Comparison = Comparison()


class Deaton(Settings):
    """The thesis's chapter 1. It leaves open rho, error_sd, income_floor and grid_max."""

    interest: float = Field(default=1.05, ge=1, le=1.5)
    income_mean: float = Field(default=10.0, gt=0)
    income_sd: float = Field(default=10.0, gt=0)
    income_floor: float = Field(default=1.0, gt=0)
    rho: float = Field(default=2.0, gt=1, lt=10)
    rho_start: float = Field(default=3.0, gt=1, lt=10)
    error_sd: float = Field(default=1.0, gt=0)
    households: Count = 5000
    periods: Count = 10
    grid_points: int = Field(default=200, ge=10, le=2000)
    grid_max: float = Field(default=500.0, gt=0)
    quadrature_nodes: int = Field(default=8, ge=2, le=64)


class Solvers(Settings):
    runs: Runs = 50
    shard_runs: Runs = 25
    betas: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = Field(
        default=(0.7, 0.95, 0.99), min_length=1
    )
    model: Deaton = Deaton()
