"""Flags for scripts that take a stored policy, or a calibration to solve on the spot."""

import argparse
from pathlib import Path

from eulerbounds.errors import InputError
from eulerbounds.model.calibration import Calibration
from eulerbounds.model.policy import Policy
from eulerbounds.model.settings import Theta
from eulerbounds.model.solver import solve
from eulerbounds.model.tastes import per_child
from eulerbounds.settings import number


def add_policy_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--policy", type=Path, help="from solve.py")
    source.add_argument("--calibration", type=Path, help="from calibrate.py, to solve at --theta")
    parser.add_argument("--theta", type=number(Theta), help="the effect of a child")


def policy_from(args: argparse.Namespace) -> Policy:
    if (args.theta is None) != (args.calibration is None):
        raise InputError("Give --theta with --calibration, and only then.")
    if args.policy:
        return Policy.load(args.policy)
    return solve(Calibration.load(args.calibration), per_child(args.theta))
