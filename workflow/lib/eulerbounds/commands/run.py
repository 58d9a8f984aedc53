"""`eulerbounds run`: Snakemake on the project's Snakefile, in the current folder."""

import sys
import time
from pathlib import Path

from eulerbounds.caches import RUN_CACHE, use_writable_caches
from eulerbounds.commands.run_arguments import for_snakemake
from eulerbounds.errors import refuse_windows


def run(arguments: list[str]) -> None:
    if {"-h", "--help"} & set(arguments):
        # ./run shows the same text without installing anything.
        text = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8")
        sys.stdout.write(text.replace("RUN", "eulerbounds run").replace("COMMAND", "eulerbounds"))
        return
    refuse_windows()
    began, verbose = time.monotonic(), "--verbose" in arguments
    words = ["--help" if word == "--snakemake-help" else word for word in arguments]
    if verbose:
        words.remove("--verbose")  # a second one is Snakemake's own, for debugging
    words = for_snakemake(words)
    use_writable_caches(RUN_CACHE)
    try:
        from eulerbounds.commands.run_summary import summary
        from eulerbounds.pipeline.terminal.launch import run_snakemake

        if plan := run_snakemake(words, verbose):
            sys.stdout.write(summary(plan, time.monotonic() - began))
    except KeyboardInterrupt:
        print("Stopped. Finished steps are kept: run the same command to go on.", file=sys.stderr)
        sys.exit(130)
