"""Generated sections of the manual, which stand between `<!-- NAME -->` and `<!-- /NAME -->`."""

from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"


def markdown_table(header, rows):
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))


def write_section(page, name, text):
    path = DOCS / page
    before, rest = path.read_text(encoding="utf-8").split(f"<!-- {name} -->")
    after = rest.split(f"<!-- /{name} -->")[1]
    path.write_text(f"{before}<!-- {name} -->\n{text}\n<!-- /{name} -->{after}", encoding="utf-8")
