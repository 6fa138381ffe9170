"""What the applications of a dated record share."""

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.homogeneity import check_homogeneity, failure_sentence
from rainbow_tui.engine.sample import Sample


def homogeneity_warnings(sample: Sample, what: str, seed: int) -> list[str]:
    """One check for a whole application, on a yearly series that stands for the record."""
    try:
        failure = failure_sentence(check_homogeneity(sample, seed))
    except FitError:
        return []
    return [f"{failure} (Tested on the {what}.)"] if failure else []
