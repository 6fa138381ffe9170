"""Build the wheel, install it outside the checkout, and use it there: python scripts/check_wheel.py

Dependencies come from the running environment; the package itself comes from the wheel alone.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent

USE_IT = """
import asyncio, pathlib, sys
import rainbow_tui
from rainbow_tui.cli.main import main
from rainbow_tui.tui.app import RainbowApp

assert pathlib.Path(rainbow_tui.__file__).is_relative_to(sys.argv[1]), rainbow_tui.__file__
assert round(rainbow_tui.fit("bombay-total")["estimates"][0]["value"]) == 2686
assert main(["report", "synthetic-daily.csv", "-o", "report.html"]) == 0
assert "<svg" in pathlib.Path("report.html").read_text(encoding="utf-8")

async def open_a_sample():
    app = RainbowApp(pathlib.Path("nile"))
    async with app.run_test() as pilot:
        await pilot.pause(0.5)
        assert "Nile" in app.export_screenshot()

asyncio.run(open_a_sample())
"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder).resolve() / "site"
        pip = [sys.executable, "-m", "pip", "--quiet"]
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
        [wheel] = Path(folder).glob("*.whl")
        subprocess.run([*pip, "install", "--no-deps", "--target", site, wheel], check=True)

        tracked = [path for path in (ROOT / "rainbow_tui").rglob("*.*") if path.parent.name != "__pycache__"]
        wanted = [path.relative_to(ROOT) for path in tracked]
        wanted += [Path("rainbow_tui", path.relative_to(ROOT)) for path in (ROOT / "data").iterdir()]
        if missing := [str(path) for path in wanted if not (site / path).exists()]:
            sys.exit(f"The wheel lacks {', '.join(missing)}.")
        environment = os.environ | {"PYTHONPATH": str(site), "RAINBOW_HOME": folder}
        subprocess.run([sys.executable, "-c", USE_IT, site], cwd=folder, env=environment, check=True)
    print(f"{wheel.name} installs and runs.")


if __name__ == "__main__":
    main()
