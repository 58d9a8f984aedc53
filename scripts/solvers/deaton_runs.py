"""Estimate ρ in Deaton's model by time iteration, EGM and MPEC, on a shard of synthetic samples."""

from eulerbounds.pipeline import step
from eulerbounds.settings import Settings, number
from eulerbounds.simulation.design import SEED, Seed
from eulerbounds.studies.solvers.contest import compare
from eulerbounds.studies.solvers.economy import Economy
from eulerbounds.studies.solvers.settings import Beta, Deaton
from eulerbounds.tabular import save_csv


class Experiment(Settings):
    seed: Seed = SEED
    model: Deaton = Deaton()


def main() -> None:
    parser = step.arguments(
        __doc__,
        settings=Experiment,
        output="a row for each run and method (.csv)",
        policies="the first run's consumption functions (.csv)",
    )
    parser.add_argument("--beta", type=number(Beta), required=True)
    parser.add_argument("--runs", type=step.run_range, required=True, metavar="FIRST-LAST")
    args = parser.parse_args()
    settings = args.settings
    economy = Economy(settings.model, args.beta)
    runs, policies = compare(economy, settings.seed, step.progress(args.runs, str(args.output)))
    save_csv(args.output, runs)
    save_csv(args.policies, policies)


if __name__ == "__main__":
    step.run(main)
