"""The blocks of the config for the exhibits beside the Monte Carlo."""

from typing import Annotated

from pydantic import Field, field_validator

from eulerbounds.estimators.panel.options import Robustness
from eulerbounds.model.settings import Age, ModelChanges, Thetas
from eulerbounds.settings import Count, Runs, Settings

# How far an assumption is off, in log points a year.
Error = Annotated[float, Field(ge=-0.5, le=0.5)]
Share = Annotated[float, Field(ge=0, le=1)]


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
    drift_error: tuple[Error, ...] = (0.005, 0.01, 0.02)
    taste_fall: tuple[Error, ...] = (0.005, 0.01, 0.02)


class Sensitivity(Settings):
    runs: Runs = 5
    variants: dict[str, ModelChanges | None] = Field(default_factory=dict)


class Faults(Settings):
    """What is wrong with a synthetic survey. docs/coverage.md defines each."""

    miscounted: Share = 0.0
    forgotten: Share = 0.0
    counted_under: int | None = Field(default=None, ge=1)
    partings: Share = 0.0
    fostering: Share = 0.0
    year_shock: float = Field(default=0.0, ge=0, le=1)
    trimmed: float = Field(default=0.0, ge=0, le=0.5)


class Remedy(Robustness):
    """What a user who knew of the faults would set. They would also leave trimming to `trim`."""

    adults: tuple[float, float] | None = None  # The range of an adult's effect, as a control.

    @field_validator("adults")
    @classmethod
    def _is_a_range(cls, ends: tuple[float, float] | None) -> tuple[float, float] | None:
        if ends and ends[0] > ends[1]:
            raise ValueError("should have the lower end first, such as [0.1, 0.4]")
        return ends


class Design(Settings):
    """How a design of the coverage study differs from the baseline."""

    model: ModelChanges = Field(default_factory=dict)
    panels: Runs | None = None
    wave_gap: int | None = Field(default=None, ge=1)
    drift_error: Error = 0.0
    taste_fall: Error = 0.0
    households: Count | None = None
    waves: int | None = Field(default=None, ge=2)
    faults: Faults = Field(default_factory=Faults)
    remedy: Remedy | None = None


class Coverage(Settings):
    panels: Runs = 200
    thetas: Thetas = (0, 0.1, 0.5)
    # The paper's choices for its simulations and for the PSID.
    split_ages: tuple[Annotated[int, Field(ge=21, le=59)], ...] = Field(
        default=(40, 45), min_length=1
    )
    designs: dict[str, Design | None] = Field(default_factory=dict)
