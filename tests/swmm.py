"""Run the real SWMM engine on a rain file, in a project of one paved subcatchment."""

import re
import subprocess
import sys

_PROJECT = """\
[OPTIONS]
FLOW_UNITS {flow_units}
START_DATE 01/01/2000
START_TIME 00:00:00
END_DATE 01/05/2000
END_TIME 00:00:00
WET_STEP 00:01:00
ROUTING_STEP 60

{gauge}

[SUBCATCHMENTS]
S G OUT 5 100 100 1 0

[SUBAREAS]
S 0.01 0.1 0 0 100 OUTLET

[INFILTRATION]
S 3 0.5 4 7 0

[OUTFALLS]
OUT 0 FREE
"""
_RUN = "from swmm.toolkit.solver import swmm_run; swmm_run('run.inp', 'run.rpt', 'run.out')"


def rain_in_swmm_report(folder, gauge_lines, flow_units):
    """The total rain, in mm for CMS and in inches for CFS. The engine allows one run in a process."""
    (folder / "run.inp").write_text(_PROJECT.format(flow_units=flow_units, gauge="\n".join(gauge_lines)))
    subprocess.run([sys.executable, "-c", _RUN], cwd=folder, check=True, capture_output=True)
    return float(re.search(r"Total Precipitation \.+ +\S+ +(\S+)", (folder / "run.rpt").read_text())[1])
