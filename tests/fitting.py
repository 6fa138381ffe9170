"""Short ways to a sample and an analysis."""

from functools import cache

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.analysis import analyse, with_uncertainty
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.disk.samples import find_sample
from rainbow_tui.files.stored.document import open_dta
from rainbow_tui.options.store import OptionStore

ESTIMATORS = [(name, method) for name, each in DISTRIBUTIONS.items() for method in each.estimators]


@cache
def sample_series(name):
    return open_dta(find_sample(name)).series


def as_series(source):
    if isinstance(source, str):
        return sample_series(source)
    return source if isinstance(source, Series) else Series(1951, tuple(source))


def sample_of(source, **options):
    return select_sample(as_series(source), OptionStore(options).settings.selection)


def analysed(source, resamples=0, **options):
    """`source` is a sample's name, a Series or plain values."""
    return with_uncertainty(analyse(as_series(source), OptionStore(options, resamples=resamples).settings))


def values_at(source, **options):
    return [estimate.value for estimate in analysed(source, **options).estimates]
