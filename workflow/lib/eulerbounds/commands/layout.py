"""`eulerbounds layout`: a draft layout for a survey."""

import argparse

from eulerbounds.commands.shared import READING, add_files, add_flags, show


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print a commented draft layout, guessed from the files' names, labels and values. "
        "Save it with '> layout.yaml', check it, and give it to 'eulerbounds bounds --layout'."
    )
    add_files(parser)
    add_flags(parser, "reading (default: detected)", READING)


def run(args: argparse.Namespace) -> None:
    from eulerbounds.surveys.draft.layout import draft_layout
    from eulerbounds.surveys.formats.options import FileFormat

    file_format = FileFormat.parse({key: getattr(args, key) for key in READING}, "options")
    show(draft_layout(args.files, file_format))
