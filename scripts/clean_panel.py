"""Read a survey file by way of its layout, and save it as a clean panel."""

from eulerbounds.files import load_json
from eulerbounds.pipeline import step
from eulerbounds.pipeline.panel_source import PanelSource
from eulerbounds.surveys.clean import load_panel


def main() -> None:
    parser = step.arguments(
        __doc__, settings="path and layout (.json)", output="the clean panel (.parquet)"
    )
    parser.add_argument("--input", help="survey file, in place of the settings' path")
    args = parser.parse_args()
    settings = load_json(args.settings) | ({"path": args.input} if args.input else {})
    wanted = {key: settings[key] for key in ("path", "layout") if key in settings}
    source = PanelSource.parse(wanted, str(args.settings))
    load_panel(source.path, source.layout).save(args.output)


if __name__ == "__main__":
    step.run(main)
