import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

SCRIPT = Path(__file__).with_name("core_figures.py")
CORE = str(Path(__file__).parents[2] / "shared")
MICROPYTHON = shutil.which("micropython", path=sysconfig.get_path("scripts"))


def figures_from(*interpreter):
    environment = {**os.environ, "MICROPYPATH": CORE, "PYTHONPATH": CORE}
    result = subprocess.run(
        [*interpreter, SCRIPT], env=environment, capture_output=True, text=True, timeout=60
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return json.loads(result.stdout)


@pytest.mark.skipif(not MICROPYTHON, reason="MicroPython has no wheel for this platform")
def test_the_core_gives_the_same_figures_on_micropython():
    expected, found = figures_from(sys.executable), figures_from(MICROPYTHON, "-X", "heapsize=8M")
    assert found.keys() == expected.keys()
    for name, figures in expected.items():
        assert len(figures) > 100
        assert found[name] == pytest.approx(figures, rel=1e-9, abs=1e-9), name
