"""Write the extract that eulerbounds ships, from cexall.dta. README.md here describes both."""

import argparse
from pathlib import Path

import pandas as pd

from eulerbounds.errors import plain_errors
from eulerbounds.files import atomic_path
from eulerbounds.surveys.bundled import CEX_FILE, CEX_LABELS
from eulerbounds.surveys.plain_table import read_columns


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cexall", type=Path, help="of Blundell, Pistaferri and Preston (2008)")
    parser.add_argument("--output", type=Path, default=CEX_FILE, help="default: the shipped file")
    args = parser.parse_args()
    with plain_errors(), atomic_path(args.output) as scratch:
        rows = read_columns(args.cexall, list(CEX_LABELS)).rows
        # Stata holds the amounts in single precision, so these narrow types lose nothing.
        narrow = rows.astype("float32").apply(pd.to_numeric, downcast="integer")
        narrow.to_parquet(scratch, index=False, compression="zstd", compression_level=19)


if __name__ == "__main__":
    main()
