"""numba's cache may be damaged, or work in another way, and results are still right."""

import subprocess
import sys

import pytest

PROGRAM = """
from eulerbounds.numerics.jit import kernel, load_cached_kernels

@kernel
def twice(number):
    return 2 * number

load_cached_kernels()
print(twice(21), sum(twice.stats.cache_hits.values()))
"""


def run(folder, first=""):
    if not (program := folder / "program.py").exists():
        program.write_text(first + PROGRAM)
    return subprocess.run([sys.executable, program], capture_output=True, text=True, check=True)


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "share"), [("nbi", 0), ("nbc", 0), ("nbc", 0.5)])
def test_a_file_that_is_cut_short_is_compiled_again_once(tmp_path, monkeypatch, suffix, share):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    run(tmp_path)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
    assert [run(tmp_path).stdout for _ in range(2)] == ["42 0\n", "42 1\n"]


def test_a_cache_that_we_do_not_know_is_not_used(tmp_path):
    done = run(tmp_path, "import numba.core.caching as c; del c.IndexDataCacheFile._load_data")
    assert done.stdout == "42 0\n"
    assert "pip install numba==" in done.stderr
    assert not list(tmp_path.rglob("*.nbi"))
