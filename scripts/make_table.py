"""Write one table as CSV, LaTeX, Markdown and HTML, from saved results."""

from eulerbounds.exhibits.catalogue import exhibits, names_of
from eulerbounds.exhibits.inputs import load_inputs
from eulerbounds.pipeline import step


def main() -> None:
    parser = step.arguments(
        __doc__, inputs="the results that it shows...", folder="where to write NAME.*"
    )
    parser.add_argument("--name", choices=names_of("table"), required=True)
    parser.add_argument("--title", default="")
    args = parser.parse_args()
    make = exhibits()[args.name].function.load()
    make(**load_inputs(args.inputs)).save(args.folder / args.name, args.title)


if __name__ == "__main__":
    step.run(main)
