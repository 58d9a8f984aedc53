"""Where the Snakefile, scripts and default config are: in the wheel, or in the checkout."""

from pathlib import Path

from eulerbounds.sources import ROOT

SCRIPTS = ROOT / "scripts"
DEFAULT_CONFIG = ROOT / "config" / "config.yaml"
OWN_CONFIG = Path("eulerbounds.yaml")  # in the folder of the run, from `eulerbounds init`
ENVIRONMENT = ROOT / "envs" / "environment.yaml"


def project_file(relative: str) -> str:
    """Relative inside a checkout, where commands are then short."""
    return relative if ROOT.resolve() == Path.cwd() else str(ROOT / relative)
