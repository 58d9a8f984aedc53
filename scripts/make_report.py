"""Put the scorecard, every exhibit, and the settings into one self-contained page."""

from eulerbounds.exhibits.report import render_report
from eulerbounds.files import load_json, write_text
from eulerbounds.pipeline import step


def main() -> None:
    args = step.arguments(
        __doc__,
        settings="the sections, config and versions (.json)",
        template="the page's template",
        results="the folder that has tables/ and figures/",
        output="the page (.html)",
    ).parse_args()
    write_text(args.output, render_report(args.template, args.results, load_json(args.settings)))


if __name__ == "__main__":
    step.run(main)
