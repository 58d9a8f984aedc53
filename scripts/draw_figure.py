"""Draw one figure as PDF and PNG, from saved results."""

from eulerbounds.exhibits.catalogue import exhibits, names_of
from eulerbounds.exhibits.inputs import load_inputs
from eulerbounds.exhibits.style import save_figure, use_style
from eulerbounds.files import load_json
from eulerbounds.pipeline import step


def main() -> None:
    parser = step.arguments(
        __doc__,
        inputs="the results that it shows...",
        style="font_size and dpi (.json)",
        folder="where to write NAME.pdf and NAME.png",
    )
    parser.add_argument("--name", choices=names_of("figure"), required=True)
    args = parser.parse_args()
    use_style(**load_json(args.style))
    draw = exhibits()[args.name].function.load()
    save_figure(draw(**load_inputs(args.inputs)), args.folder / args.name)


if __name__ == "__main__":
    step.run(main)
