"""Estimate the bounds on a clean panel, by both methods, with their intervals and sweeps."""

from eulerbounds.estimators.panel.display import diagnostics_text, headline_text
from eulerbounds.estimators.panel.estimator import estimate_bounds
from eulerbounds.estimators.panel.options import BoundsOptions
from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.surveys.panel import Panel


def main() -> None:
    args = step.arguments(
        __doc__,
        panel="from clean_panel.py",
        settings="name, synthetic, truth and options (.json)",
        output="the result (.json)",
    ).parse_args()
    settings = load_json(args.settings)
    options = BoundsOptions.parse(settings.get("options", {}), str(args.settings), "options")
    name, synthetic = settings.get("name", args.panel.stem), settings.get("synthetic", False)
    result = estimate_bounds(
        Panel.load(args.panel), options, name, synthetic, settings.get("truth")
    )
    result.save(args.output)
    print(headline_text(result), diagnostics_text(result), sep="\n\n")


if __name__ == "__main__":
    step.run(main)
