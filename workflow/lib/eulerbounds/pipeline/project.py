"""Where the Snakefile, scripts and default config are: in the wheel, or in the checkout."""

from pathlib import Path

from eulerbounds.sources import PACKAGE

_PACKAGED = PACKAGE / "_project"
ROOT = _PACKAGED if _PACKAGED.is_dir() else PACKAGE.parents[2]
DEFAULT_CONFIG = ROOT / "config" / "config.yaml"


def project_file(relative: str) -> str:
    """Inside a checkout the path stays relative, so that moving the checkout reruns nothing."""
    return relative if ROOT.resolve() == Path.cwd() else str(ROOT / relative)
