"""Estimate the bounds on a clean panel, by both methods, with their intervals and sweeps."""

from dataclasses import replace

from pydantic import Field

from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions, Origin
from eulerbounds.estimators.panel.tables import WHY_NO_PAPERS
from eulerbounds.pipeline import step
from eulerbounds.surveys.panel import Panel
from eulerbounds.synthetic import NOTICE


class Estimation(Origin):
    name: str | None = Field(default=None, description="if not the file's")
    options: BoundsOptions = Field(default_factory=BoundsOptions)
    stand_in: bool = Field(default=False, description="the pipeline's own synthetic panel")


def main() -> None:
    args = step.arguments(
        __doc__, panel="from clean_panel.py", settings=Estimation, output="the result (.json)"
    ).parse_args()
    given = args.settings
    name = args.panel.stem if given.name is None else given.name
    result = estimate_bounds(
        Panel.load(args.panel), given.options, name, given.synthetic, given.truth
    )
    if given.stand_in:
        # It takes no layout or option, so no remedy applies. Its truth shows how far off it is.
        result = replace(result, warnings=[NOTICE])
    result.save(args.output)
    # A run repeats its steps' warnings, and its closing lines already state these two facts.
    doubts = [text for text in result.warnings if text not in (NOTICE, WHY_NO_PAPERS)]
    print(replace(result, warnings=doubts).details())


if __name__ == "__main__":
    step.run(main)
