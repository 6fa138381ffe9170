"""The options that say where the work of many stations or cells is done."""

from rainbow_tui.options.option import Option
from rainbow_tui.options.value_types import ValueType, integer_type

WORKER_OPTIONS = (
    Option("workers", "", integer_type(), "Processes to use.", "one for each core"),
    Option(
        "scheduler",
        "",
        ValueType("ADDRESS"),
        "A Dask scheduler, whose workers see the files under the same paths.",
        "this machine",
    ),
)
