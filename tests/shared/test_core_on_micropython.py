import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.unix_board import MICROPYTHON, needs_micropython

SCRIPT = Path(__file__).with_name("core_figures.py")
CORE = str(Path(__file__).parents[2] / "shared")


def figures_from(*interpreter):
    environment = {**os.environ, "MICROPYPATH": CORE, "PYTHONPATH": CORE}
    result = subprocess.run(
        [*interpreter, SCRIPT], env=environment, capture_output=True, text=True, timeout=60
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return json.loads(result.stdout)


@needs_micropython
def test_the_core_gives_the_same_figures_on_micropython():
    expected, found = figures_from(sys.executable), figures_from(MICROPYTHON, "-X", "heapsize=8M")
    assert found.keys() == expected.keys()
    for name, figures in expected.items():
        assert len(figures) > 100
        assert found[name] == pytest.approx(figures, rel=1e-9, abs=1e-9), name
