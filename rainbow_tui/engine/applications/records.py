"""What the applications of a dated record share."""

from dataclasses import replace

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.frequency.analysis import SHORT_RECORD, break_warnings, short_warning
from rainbow_tui.engine.yearly.selection import Sample


def taken_as(record: Record, quantity: Quantity) -> Record:
    """A record that does not say what it holds is what the application was given it for."""
    if record.quantity != "unknown":
        return record
    return replace(
        record, quantity=quantity, notes=(*record.notes, f"The values are taken to be {quantity}.")
    )


def short_record_warnings(years: float) -> list[str]:
    return [short_warning(f"as few as {round(years, 1):g} years")] if years < SHORT_RECORD else []


def homogeneity_warnings(sample: Sample, what: str, seed: int) -> list[str]:
    """One check for a whole application, on a yearly series that stands for the record."""
    return [each + f" (Tested on the {what}.)" for each in break_warnings(sample, seed)]
