"""`python -m benchmarks.peak OUT ARGUMENTS` runs rainbow and writes its peak memory, in bytes, to OUT.

A child's peak starts at the size of its parent, so the benchmark itself is too large to be that parent.
"""

import resource
import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    status = subprocess.call([sys.executable, "-m", "rainbow_tui", *sys.argv[2:]])
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    Path(sys.argv[1]).write_text(str(peak if sys.platform == "darwin" else peak * 1024))
    sys.exit(status)
