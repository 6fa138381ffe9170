"""What the applications of a dated record share."""

from dataclasses import replace

from rainbow_tui.engine.dated.derivation import Quantity
from rainbow_tui.engine.dated.record import Record


def taken_as(record: Record, quantity: Quantity) -> Record:
    """A record that does not say what it holds is what the application was given it for."""
    if record.quantity != "unknown":
        return record
    return replace(
        record, quantity=quantity, notes=(*record.notes, f"The values are taken to be {quantity}.")
    )
