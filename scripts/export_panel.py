"""Write one simulated run as an ordinary panel. The data are synthetic."""

from eulerbounds.files import load_json
from eulerbounds.model.policy_source import add_policy_arguments, policy_from
from eulerbounds.pipeline import step
from eulerbounds.simulation.panels import simulated_panel
from eulerbounds.simulation.simulator import Simulator
from eulerbounds.tabular import save_csv


def main() -> None:
    parser = step.arguments(
        __doc__,
        settings="households, window and seed; optionally measurement_error and wave_gap (.json)",
        output="the panel (.csv)",
    )
    add_policy_arguments(parser)
    parser.add_argument("--run", type=int, default=0, help="the run's number, from 0")
    args = parser.parse_args()
    settings = load_json(args.settings)
    design = [settings.pop(name) for name in ("households", "window", "seed")]
    panel = simulated_panel(Simulator(policy_from(args), *design), args.run, **settings)
    save_csv(args.output, panel.drop(columns="schedule").assign(source="synthetic"))


if __name__ == "__main__":
    step.run(main)
