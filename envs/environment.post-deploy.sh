#!/usr/bin/env bash
# Snakemake runs this in the conda environment that it has made from environment.yaml.
# It removes PYTHONPATH from jobs, so this module finds the library of whichever run uses the
# environment. A copy of the library would go stale.
set -euo pipefail
# Not the `python` on PATH. If an environment was active, conda puts this one in its place there,
# which can be behind that of the run.
packages=$("${CONDA_PREFIX:?}/bin/python" -I -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
if [[ ! $CONDA_PREFIX.post-deploy.sh -ef $0 ]]; then
    echo "error: conda did not activate the environment that $0 belongs to." >&2
    exit 1
fi
mkdir -p "$CONDA_PREFIX/etc/conda/activate.d"
echo 'export PATH="$CONDA_PREFIX/bin:$PATH"' >"$CONDA_PREFIX/etc/conda/activate.d/eulerbounds.sh"
cat >"$packages/eulerbounds.py" <<'END'
import os
import sys
from importlib.util import module_from_spec, spec_from_file_location

start = os.path.join(os.environ["EULERBOUNDS_LIBRARY"], "__init__.py")
spec = spec_from_file_location("eulerbounds", start)
sys.modules["eulerbounds"] = library = module_from_spec(spec)
spec.loader.exec_module(library)
END
