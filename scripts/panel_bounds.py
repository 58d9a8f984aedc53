"""Estimate the bounds on a clean panel, with intervals and the sweep over the split age."""

import argparse
from pathlib import Path

from eulerbounds.errors import plain_errors
from eulerbounds.files import load_json
from eulerbounds.settings.panel import BoundsOptions


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--panel", type=Path, required=True, help="clean panel (.parquet)")
    parser.add_argument(
        "--settings", type=Path, required=True, help="JSON with name, synthetic and options"
    )
    parser.add_argument("--output", type=Path, required=True, help="result (.json)")
    args = parser.parse_args()

    from eulerbounds.panel.data import Panel
    from eulerbounds.panel.display import diagnostics_text
    from eulerbounds.panel.estimator import estimate_bounds

    with plain_errors():
        settings = load_json(args.settings)
        options = BoundsOptions.parse(settings.get("options", {}), str(args.settings), "options")
        name, synthetic = settings.get("name", args.panel.stem), settings.get("synthetic", False)
        result = estimate_bounds(Panel.load(args.panel), options, name, synthetic)
        result.save(args.output)
        print(diagnostics_text(result))


if __name__ == "__main__":
    main()
