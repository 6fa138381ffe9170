"""A batch in real processes, interrupted in real ways."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from tests.commands import rainbow

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs signals and process groups")

# While the file `hold` exists, a worker that comes to the last station leaves its process id and waits.
PROGRAM = """
import multiprocessing, os, pathlib, signal, sys, time
from rainbow_tui.cli.main import main
from rainbow_tui.analyses.batch import stations

def held(series, settings, analyse=stations.analyse):
    if "Last" in series.description and os.path.exists("hold"):
        pathlib.Path(f"{os.getpid()}.pid").touch()
        time.sleep(600)
    return analyse(series, settings)

stations.analyse = held
if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    multiprocessing.set_start_method(sys.argv[1])
    sys.exit(main(sys.argv[2:]))
"""
COMMAND = ["batch", "many.csv", "--resamples", "100", "--workers"]


@pytest.fixture
def whole(tmp_path, monkeypatch):
    """What one worker writes when left alone."""
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(2)
    rows = [f"{name},{2000 + i},{rng.gumbel(50, 15)}\n" for name in [*"ABCDEFGH", "Last"] for i in range(12)]
    Path("many.csv").write_text("station,year,rain\n" + "".join(rows))
    Path("program.py").write_text(PROGRAM)
    assert rainbow(*COMMAND, 1, "-o", "whole.csv").status == 0
    return Path("whole.csv").read_bytes()


@contextlib.contextmanager
def started(method):
    arguments = [sys.executable, "program.py", method, *COMMAND, "2", "-o", "out.csv"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            yield process
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise


def held_worker(process):
    deadline = time.monotonic() + 60
    while not (found := list(Path().glob("*.pid"))) or b",H," not in Path("out.csv").read_bytes():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.02)
    return int(found[0].stem)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "stop", "status", "message"),
    [
        ("fork", lambda parent, worker: os.killpg(parent, signal.SIGINT), 130, "Run the same command again"),
        ("fork", lambda parent, worker: os.kill(parent, signal.SIGKILL), -9, ""),
        ("fork", lambda parent, worker: os.kill(worker, signal.SIGKILL), 1, "worker died at or soon after"),
        ("spawn", lambda parent, worker: os.kill(parent, signal.SIGHUP), -1, ""),
    ],
    ids=["ctrl-c", "kill-9", "dead-worker", "hang-up"],
)
def test_an_interrupted_batch_leaves_no_worker_and_resumes(whole, method, stop, status, message):
    Path("hold").touch()
    with started(method) as process:
        stop(process.pid, held_worker(process))
        # Every worker holds the pipe open, so this returns only when all have gone.
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == status
    assert message in errors and "Traceback" not in errors
    assert "7 of them kept" in rainbow(*COMMAND, 1, "-o", "out.csv").err
    assert Path("out.csv").read_bytes() == whole


@pytest.mark.slow
def test_two_workers_write_what_one_does(whole):
    with started("fork") as process:
        assert process.communicate(timeout=60)[1] == "Wrote 9 stations to out.csv.\n"
    assert Path("out.csv").read_bytes() == whole
