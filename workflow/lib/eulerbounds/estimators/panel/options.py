"""How to estimate the bounds on a panel."""

from typing import Self

from pydantic import Field, field_validator, model_validator

from eulerbounds.settings import Settings


class BoundsOptions(Settings):
    split_age: int = 45
    min_age: int = Field(default=20, ge=0)
    max_age: int = Field(default=59, le=120)
    cohort_width: int = Field(default=1, ge=1, le=50)
    leave_one_out: bool = False
    pooled: bool = False
    level: float = Field(default=0.95, ge=0.6, le=0.999)
    rho: float | None = Field(default=None, gt=0, le=50)
    beta: float | None = Field(default=None, gt=0, le=1.5)
    interest: float | None = None

    @field_validator("interest")
    @classmethod
    def _is_gross(cls, interest: float | None) -> float | None:
        if interest is not None and not 0.5 < interest < 2:
            raise ValueError("should be the gross yearly rate R, such as 1.03 for 3%")
        return interest

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if not self.min_age < self.split_age <= self.max_age:
            raise ValueError(
                f"split_age ({self.split_age}) should be above min_age ({self.min_age}) "
                f"and at most max_age ({self.max_age})"
            )
        asks_for_gmm = self.beta is not None or self.interest is not None
        if asks_for_gmm and None in (self.rho, self.beta, self.interest):
            raise ValueError("the GMM bounds need all three of rho, beta and interest")
        return self
