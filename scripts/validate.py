"""Write the reference values beside ours into docs/evidence/validation.md: python scripts/validate.py"""

import sys
from pathlib import Path

from doc_tables import markdown_table, write_section

sys.path.insert(0, str(Path(__file__).parent.parent))

from tests.conftest import outside_path
from tests.published import FLOOD_REFERENCES, REFERENCES, network_references


def table(references=REFERENCES):
    rows = []
    for reference in references:
        found = list(reference.rows())
        ours = " ".join(f"{value:.{decimals}f}" for _, decimals, value, _ in found)
        agrees = all(abs(expected - value) <= tolerance for expected, _, value, tolerance in found)
        within = f"{reference.tolerance:g}" if reference.tolerance else "rounding"
        rows.append(
            [reference.case, reference.source, reference.expected, ours, within if agrees else "MISS"]
        )
    return markdown_table(["Case", "Source", "Reference", "Ours", "Within"], rows)


def flood_table(folder):
    rows = []
    for reference in FLOOD_REFERENCES:
        found = list(reference.rows(folder))
        ours = " ".join(f"{value:.{decimals}f}" for _, decimals, value, _ in found)
        agrees = all(abs(expected - value) <= tolerance for expected, _, value, tolerance in found)
        rows.append([reference.case, reference.source, reference.expected, ours, "yes" if agrees else "MISS"])
    return markdown_table(["Case", "Source", "Reference", "Ours", "Agrees"], rows)


if __name__ == "__main__":
    write_section("evidence/validation.md", "references", table())
    if (folder := outside_path("references")).is_dir():
        write_section("evidence/validation.md", "floods", flood_table(folder))
        write_section("evidence/validation.md", "regions", table(network_references(folder)))
