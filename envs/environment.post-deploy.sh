#!/usr/bin/env bash
# Snakemake runs this in the conda environment that it has made from environment.yaml.
# It removes PYTHONPATH from jobs, so this module finds the library of whichever run uses the
# environment. A copy of the library would go stale.
set -euo pipefail
packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
cat >"$packages/eulerbounds.py" <<'END'
import os
import sys
from importlib.util import module_from_spec, spec_from_file_location

start = os.path.join(os.environ["EULERBOUNDS_LIBRARY"], "__init__.py")
spec = spec_from_file_location("eulerbounds", start)
sys.modules["eulerbounds"] = library = module_from_spec(spec)
spec.loader.exec_module(library)
END
