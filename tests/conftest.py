import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep preferences and recovered edits out of the real user's folders."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("RAINBOW_HOME", str(home))
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.delenv("NO_COLOR", raising=False)
    return home


@pytest.fixture(scope="session")
def stations():
    """Real station files, whose licences keep them out of the repository."""
    folder = Path(os.environ.get("RAINBOW_STATIONS", ROOT.parent / "shared" / "stations"))
    if not folder.is_dir():
        pytest.skip("the real station files are absent: set RAINBOW_STATIONS to their folder")
    return folder


@pytest.fixture(scope="session")
def data():
    return ROOT / "data"
