"""Draw one figure as PDF and PNG, from saved results."""

from eulerbounds.exhibits.figures.index import FIGURES
from eulerbounds.exhibits.figures.style import save_figure, use_style
from eulerbounds.exhibits.inputs import load_inputs
from eulerbounds.files import load_json
from eulerbounds.pipeline import step


def main() -> None:
    parser = step.arguments(
        __doc__,
        inputs="the results that it shows...",
        style="font_size and dpi (.json)",
        folder="where to write NAME.pdf and NAME.png",
    )
    parser.add_argument("--name", choices=FIGURES, required=True)
    args = parser.parse_args()
    use_style(**load_json(args.style))
    save_figure(FIGURES[args.name](**load_inputs(args.inputs)), args.folder / args.name)


if __name__ == "__main__":
    step.run(main)
