"""`eulerbounds calibrate`: a config of the model that is fitted to a survey."""

import argparse
import sys

from eulerbounds.commands.shared import add_files, add_flags, add_layout, given_flags
from eulerbounds.estimators.panel.options import all_options
from eulerbounds.settings import Option, options_of
from eulerbounds.studies.children.own_survey.settings import CalibrationOptions
from eulerbounds.surveys.layouts import Layout


def _options() -> dict[str, Option]:
    of_layouts = {key: one for key, one in all_options().items() if key in Layout.model_fields}
    del of_layouts["controls"], of_layouts["trim"]  # The simulated surveys have neither.
    return options_of(CalibrationOptions) | of_layouts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Fit the life-cycle model to a survey, and print it as a commented config. Save that with "
        "'> mine.yaml'. Then 'eulerbounds run --configfile mine.yaml' says whether the model looks "
        "like the survey, which method can be trusted there, and how large a survey you need."
    )
    add_files(parser)
    add_layout(parser)
    add_flags(parser, _options())


def run(args: argparse.Namespace) -> None:
    from eulerbounds.api.calibrate import calibrate_for
    from eulerbounds.exhibits.text import printable

    given = given_flags(args, _options())
    result = calibrate_for("flag", args.files, args.layout, given, args.name, args.synthetic)
    sys.stdout.write(repr(result))
    for warning in result.warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
