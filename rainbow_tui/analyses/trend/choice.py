"""The model that a record supports, among those whose spread is constant until a test says otherwise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rainbow_tui.analyses.trend.candidates import (
    FAILURES,
    Fitted,
    climb,
    first_steps,
    fit_family,
    fullest,
    is_usable,
    likeliest_break,
    with_break,
)
from rainbow_tui.analyses.trend.model import YEAR, ModelStructure, Terms
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

# A model this far below the recommended one in log-likelihood is ruled out.
_DECISIVE = 4.0


@dataclass(frozen=True, eq=False)
class ModelSelection:
    models: tuple[Fitted, ...]
    recommended: Fitted
    rivals: tuple[Fitted, ...]
    """Models that the record cannot rule out, which an interval must therefore allow for."""
    step_year: int
    """The last year before the likeliest break, whether or not the record supports one."""
    tested: tuple[Fitted, ...]
    """The family whose tests decided which terms are supported."""
    weights: Mapping[Fitted, float] = field(default_factory=dict)
    """Of the changing models, where the answer is an average. The design values have the rest of 1."""

    @property
    def break_year(self) -> int | None:
        return self.recommended.form.break_year

    @property
    def first_steps(self) -> tuple[Fitted, ...]:
        return first_steps(self.tested)

    @property
    def unchanging_weight(self) -> float:
        """That of the design values in an average."""
        return round(1 - sum(self.weights.values()), 12)


@ignore_float_errors
def choose(values: Array, years: Array, terms: Terms, distributions: Sequence[str]) -> ModelSelection:
    """A distribution with a shape is kept if it can be fitted: no test can show that a shape is zero."""
    families = [fit_family(ModelStructure(name), values, terms) for name in distributions]
    usable = [family for family in families if is_usable(family)]
    if not usable:
        label, failure = next(
            (one.model.distribution.label, one.failure) for one in families[0] if one.failure
        )
        raise FitError(f"The {label} model cannot be fitted: {FAILURES[failure]}.")
    usable = [family for family in usable if family[0].model.has_shape] or usable
    family = max(usable, key=lambda each: fullest(each).log_likelihood)
    reached = climb(family)
    models = [each for one in families for each in one]
    rivals = [*map(fullest, usable), max(family, key=lambda each: each.log_likelihood - each.form.term_count)]
    # Where rain grows, its spread as a rule grows with it, which takes a long record to show.
    rivals += [each for each in family if each.form.scale and each.form.extends(reached.form)]
    year = likeliest_break(values, years)
    step = with_break(reached, years, year)
    if step.supported:
        models.append(step)
        reached = step
    elif YEAR in reached.form.location:
        rivals.append(step)
    least = reached.log_likelihood - _DECISIVE
    kept = [each for each in dict.fromkeys(rivals) if each is not reached and each.log_likelihood > least]
    return ModelSelection(tuple(models), reached, tuple(kept), year, tuple(family))
