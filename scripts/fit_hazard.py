"""Fit the birth hazard on a yearly panel."""

from eulerbounds.files import load_json, save_json
from eulerbounds.model.hazard_fit import fit_hazard_on_file
from eulerbounds.pipeline import step
from eulerbounds.settings.model import HazardPanel


def main() -> None:
    args = step.arguments(
        __doc__, settings="the panel's path and columns (.json)", output="coefficients (.json)"
    ).parse_args()
    settings = load_json(args.settings)
    settings.pop("checksums", None)
    save_json(args.output, fit_hazard_on_file(HazardPanel.parse(settings, str(args.settings))))


if __name__ == "__main__":
    step.run(main)
