"""Made-up dated records."""

import numpy as np
import pandas as pd

from rainbow_tui.engine.dated.periods import DAY
from rainbow_tui.engine.dated.record import Record, step_numbers


def record_of(values, start="1981-01-01", step=DAY, quantity="rain", unit="mm", **others):
    first = int(step_numbers(np.array([start], "M8[m]"), step)[0])
    return Record(first, step, np.asarray(values, float), quantity, unit, **others)


def made_up_rain(years=20, seed=1):
    """Daily from 1981, wet on two days in five."""
    days = pd.date_range("1981-01-01", f"{1980 + years}-12-31")
    rng = np.random.default_rng(seed)
    return pd.Series(np.round(rng.gamma(0.8, 9, len(days)) * (rng.random(len(days)) < 0.4), 1), days)


def write_record(path, **columns):
    pd.DataFrame(columns).to_csv(path, index_label="date")
    return path


def decade_totals(daily):
    """A row for each year and a column for each decade; NaN where a day is missing."""
    daily = daily.reindex(pd.date_range(f"{daily.index[0].year}-01-01", f"{daily.index[-1].year}-12-31"))
    days = daily.index
    decades = (days.month - 1) * 3 + np.minimum((days.day - 1) // 10, 2)
    groups = daily.groupby([days.year, decades])
    return groups.sum().where(groups.count() == groups.size()).unstack()
