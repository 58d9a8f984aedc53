"""Where the Snakefile, scripts and default config are: in the wheel, or in the checkout."""

from eulerbounds.sources import PACKAGE

_PACKAGED = PACKAGE / "_project"
ROOT = _PACKAGED if _PACKAGED.is_dir() else PACKAGE.parents[2]
DEFAULT_CONFIG = ROOT / "config" / "config.yaml"
