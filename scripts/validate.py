"""Write the table of reference values beside ours into docs/validation.md: python scripts/validate.py"""

import sys
from pathlib import Path

from doc_tables import markdown_table, write_section

sys.path.insert(0, str(Path(__file__).parent.parent))

from tests.published import REFERENCES


def table():
    rows = []
    for reference in REFERENCES:
        found = list(reference.rows())
        ours = " ".join(f"{value:.{decimals}f}" for _, decimals, value, _ in found)
        agrees = all(abs(expected - value) <= tolerance for expected, _, value, tolerance in found)
        within = f"{reference.tolerance:g}" if reference.tolerance else "rounding"
        rows.append(
            [reference.case, reference.source, reference.expected, ours, within if agrees else "MISS"]
        )
    return markdown_table(["Case", "Source", "Reference", "Ours", "Within"], rows)


if __name__ == "__main__":
    write_section("validation.md", "references", table())
