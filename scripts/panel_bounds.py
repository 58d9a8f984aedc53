"""Estimate the bounds on a clean panel, by both methods, with their intervals and sweeps."""

from pydantic import Field

from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions, Origin
from eulerbounds.pipeline import step
from eulerbounds.surveys.panel import Panel


class Estimation(Origin):
    name: str | None = Field(default=None, description="if not the file's")
    options: BoundsOptions = Field(default_factory=BoundsOptions)


def main() -> None:
    args = step.arguments(
        __doc__, panel="from clean_panel.py", settings=Estimation, output="the result (.json)"
    ).parse_args()
    given = args.settings
    name = args.panel.stem if given.name is None else given.name
    result = estimate_bounds(
        Panel.load(args.panel), given.options, name, given.synthetic, given.truth
    )
    result.save(args.output)
    print(result.details())


if __name__ == "__main__":
    step.run(main)
