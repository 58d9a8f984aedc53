"""Turn a model's settings into income growth, birth hazards, shock nodes and limits."""

import sys
from pathlib import Path

from eulerbounds.errors import InputError
from eulerbounds.files import load_json
from eulerbounds.model.calibrate import calibrate, limit_warning, with_hazard
from eulerbounds.model.settings import Model
from eulerbounds.pipeline import step


def main() -> None:
    parser = step.arguments(__doc__, output="the calibration (.npz)")
    parser.add_argument("--settings", type=Path, help="model keys (.json); default: the baseline")
    parser.add_argument("--hazard", type=Path, nargs="?", help="from fit_hazard.py")
    args = parser.parse_args()
    model = Model.parse(load_json(args.settings), str(args.settings)) if args.settings else Model()
    if args.hazard:
        model = with_hazard(model, load_json(args.hazard))
    elif model.hazard.panel:
        raise InputError(
            f"{args.settings} names hazard.panel: run fit_hazard.py and give --hazard."
        )
    if warning := limit_warning(model):
        print(f"warning: {warning}", file=sys.stderr)
    calibrate(model).save(args.output)


if __name__ == "__main__":
    step.run(main)
