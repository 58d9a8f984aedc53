"""Write one table as CSV, LaTeX, Markdown and HTML, from saved results."""

from eulerbounds.exhibits.inputs import load_inputs
from eulerbounds.exhibits.tables.index import TABLES
from eulerbounds.pipeline import step


def main() -> None:
    parser = step.arguments(
        __doc__, inputs="the results that it shows...", folder="where to write NAME.*"
    )
    parser.add_argument("--name", choices=TABLES, required=True)
    parser.add_argument("--title", default="")
    args = parser.parse_args()
    TABLES[args.name](**load_inputs(args.inputs)).save(args.folder / args.name, args.title)


if __name__ == "__main__":
    step.run(main)
