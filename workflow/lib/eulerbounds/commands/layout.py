"""`eulerbounds layout`: a draft layout for one file."""

import argparse
from pathlib import Path

from eulerbounds.commands.shared import FILE_HELP, READING, add_flags, show


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print a commented draft layout, guessed from the file's names, labels and values. "
        "Save it with '> layout.yaml', check it, and give it to 'eulerbounds bounds --layout'."
    )
    parser.add_argument("file", type=Path, help=FILE_HELP)
    add_flags(parser, "reading (default: detected)", READING)


def run(args: argparse.Namespace) -> None:
    from eulerbounds.surveys.draft.layout import draft_layout
    from eulerbounds.surveys.formats.options import FileFormat

    file_format = FileFormat.parse({key: getattr(args, key) for key in READING}, "options")
    show(draft_layout(args.file, file_format))
