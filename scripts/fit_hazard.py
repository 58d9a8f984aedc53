"""Fit the birth hazard on a yearly panel."""

from eulerbounds.estimators.birth_hazard import fit_hazard_on_file
from eulerbounds.files import load_json, save_json
from eulerbounds.model.settings import HazardPanel
from eulerbounds.pipeline import step


def main() -> None:
    args = step.arguments(
        __doc__, settings="the panel's path and columns (.json)", output="coefficients (.json)"
    ).parse_args()
    settings = load_json(args.settings)
    settings.pop("checksums", None)  # the first release kept them here
    save_json(args.output, fit_hazard_on_file(HazardPanel.parse(settings, str(args.settings))))


if __name__ == "__main__":
    step.run(main)
