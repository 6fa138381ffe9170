"""`rainbow series`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from rainbow_tui.cli.options import add_file_options, add_selection_options, open_document
from rainbow_tui.cli.output import add_output_options, emit, say, warn
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.stored.document import Document, save_document
from rainbow_tui.files.stored.dta import has_dta_suffix
from rainbow_tui.jobs.writing import refuse_to_overwrite
from rainbow_tui.views.json_output import series_data
from rainbow_tui.views.output.csv_text import table_csv
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.yearly.series import provenance, selected_series, series_page, values_table

EXAMPLE = "rainbow series synthetic-daily.csv --months 7 -o july.DTA"


def add_arguments(parser: ArgumentParser) -> None:
    add_file_options(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="save as OUT.DTA or OUT.csv")
    add_selection_options(parser)
    add_output_options(parser)


def run(args: Namespace) -> None:
    document = open_document(args)
    sample = select(document.series, document.settings.selection)
    if args.output:
        _save(document, sample, args.output)
    if args.output is None or args.format or args.charts or args.figures:
        emit(args, lambda: _page(sample), series_data(sample))
    else:
        warn(sample.warnings, args.ascii)
    if args.output:
        say(f"Wrote {sample.n} values to {args.output}.", args.ascii)


def _page(sample: Sample) -> Page:
    page = series_page(sample)
    return replace(page, blocks=(*provenance(sample.series), *page.blocks, values_table(sample)))


def _save(document: Document, sample: Sample, path: Path) -> None:
    refuse_to_overwrite(document.origin, path)
    if not sample.n:
        raise RainbowError(" ".join(["There is no value to save.", *sample.warnings]))
    if has_dta_suffix(path.name):
        # The file holds the selection itself: the original RAINBOW does not read the settings beside it.
        chosen = selected_series(sample)
        series = replace(document.series, first_year=chosen.first_year, values=chosen.values)
        settings = replace(document.settings, selection=Selection(nil=sample.selection.nil))
        save_document(replace(document, series=series, settings=settings), path)
    elif path.suffix.lower() == ".csv":
        write_atomic(path, table_csv(values_table(sample)))
    else:
        raise RainbowError(f"Cannot tell how to write {path}: end its name in .DTA or .csv.")
