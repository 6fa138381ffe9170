import subprocess
import sys

import pytest

from tests.conftest import ROOT


@pytest.mark.slow
def test_a_row_is_measured_beside_its_baseline():
    """Whether the row holds is not asked: the other tests keep the machine busy."""
    command = [sys.executable, "-X", "utf8", "-m", "benchmarks", "--only", "century"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert not run.stderr
    measure, ours, baseline, ratio, *_ = run.stdout.splitlines()[-1].strip("| ").split(" | ")
    assert measure.startswith("A century") and ours.endswith("s") and baseline.endswith("s")
    assert float(ratio.rstrip("×")) > 0
