"""Find the sample files that ship with the program."""

from pathlib import Path

from rainbow_tui.files.disk.atomic import real_path


def samples_folder() -> Path:
    """Return the folder of sample files: inside the installed package, or at the top of a checkout."""
    package = real_path(Path(__file__)).parents[2]
    return package / "data" if (package / "data").is_dir() else package.parent / "data"


def is_sample(path: Path) -> bool:
    """Say whether a path is one of the sample files that ship with the program, or their folder."""
    return real_path(path).is_relative_to(samples_folder())


def find_sample(name: str) -> Path | None:
    """Return the sample file with this bare name, in any case, with or without its extension."""
    files = sorted(path for path in samples_folder().glob("*") if path.suffix not in (".md", ".toml"))
    return next((path for path in files if name.lower() in (path.name.lower(), path.stem.lower())), None)
