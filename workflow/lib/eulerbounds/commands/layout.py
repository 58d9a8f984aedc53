"""`eulerbounds layout`: a draft layout for a survey."""

import argparse
import sys

from eulerbounds.commands.shared import add_files, add_flags, given_flags
from eulerbounds.settings import options_of
from eulerbounds.surveys.formats.options import FileFormat


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print a commented draft layout, guessed from the files' names, labels and values. "
        "Save it with '> layout.yaml', check it, and give it to 'eulerbounds bounds --layout'."
    )
    add_files(parser)
    add_flags(parser, options_of(FileFormat))


def run(args: argparse.Namespace) -> None:
    from eulerbounds.presentation.drafts import draft_with_warnings

    sys.stdout.write(
        draft_with_warnings(
            args.files, FileFormat.parse(given_flags(args, options_of(FileFormat)), "options")
        )
    )
