"""Read a survey file by way of its layout, and save it as a clean panel."""

import argparse
from pathlib import Path

from eulerbounds.errors import plain_errors
from eulerbounds.files import load_json
from eulerbounds.settings.panel import PanelSource


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--settings", type=Path, required=True, help="JSON with path and layout")
    parser.add_argument("--input", type=Path, help="survey file, in place of the settings' path")
    parser.add_argument("--output", type=Path, required=True, help="clean panel (.parquet)")
    args = parser.parse_args()

    from eulerbounds.panel.clean import load_panel

    with plain_errors():
        settings = load_json(args.settings) | ({"path": args.input} if args.input else {})
        wanted = {key: settings[key] for key in ("path", "layout") if key in settings}
        source = PanelSource.parse(wanted, str(args.settings))
        load_panel(source.path, source.layout).save(args.output)


if __name__ == "__main__":
    main()
