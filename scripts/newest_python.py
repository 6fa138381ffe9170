"""Print the path of the newest Python installed, if that is newer than this one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def candidates(minor):
    name = f"python3.{minor}"
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    return filter(None, [shutil.which(name), *pyenv.glob(f"versions/3.{minor}.*/bin/{name}")])


def works(path):
    """pyenv's shims stand on the path even for versions that are not in force."""
    return subprocess.run([path, "-c", "import ensurepip, venv"], capture_output=True).returncode == 0


if __name__ == "__main__":
    newer = range(sys.version_info.minor + 10, sys.version_info.minor, -1)
    print(next((path for minor in newer for path in candidates(minor) if works(path)), ""))
