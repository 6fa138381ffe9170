"""Decide which models make sense for a sample, and say why the others do not."""

from dataclasses import replace
from itertools import compress
from typing import Any, Literal

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS, METHODS, Distribution
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.engine.settings import RECOMMENDED, Model
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.engine.yearly.series import Series, format_year_ranges

ModelField = Literal["distribution", "method", "transform", "position"]

MODEL_LABELS: dict[ModelField, dict[str, str]] = {
    "distribution": {name: entry.label for name, entry in DISTRIBUTIONS.items()} | {RECOMMENDED: RECOMMENDED},
    "method": METHODS,
    "transform": {name: entry.label for name, entry in TRANSFORMS.items()},
    "position": {name: entry.label for name, entry in POSITIONS.items()},
}


def distribution_of(model: Model) -> Distribution:
    """Look up the distribution that a resolved classical model names."""
    return DISTRIBUTIONS[model.distribution or ""]


def resolve_model(model: Model, series: Series) -> Model:
    """Return the model with its default distribution and method filled in and its names checked."""
    if model.distribution is None:
        model = replace(model, distribution="gumbel" if series.statistic == "max" else "normal")
    if model.distribution in DISTRIBUTIONS and not model.method:
        model = replace(model, method=next(iter(distribution_of(model).estimators)))
    for field, labels in MODEL_LABELS.items():
        if (name := getattr(model, field)) is not None and name not in labels:
            raise RainbowError(f"There is no {field} called {name!r}. Choose from {', '.join(labels)}.")
    return model


def model_label(model: Model, *, method: bool = True) -> str:
    """Return the label of a resolved model, such as `normal + log, regression`."""
    if model.is_recommended:
        return f"{RECOMMENDED} method" if method else RECOMMENDED
    label = distribution_of(model).label
    if model.transform != "none":
        label += f" + {TRANSFORMS[model.transform].label}"
    return f"{label}, {METHODS[model.method or '']}" if method else label


def parameter_count(model: Model) -> int:
    """Count the parameters that a model fits, those of its transformation included."""
    if model.is_recommended:
        return 3  # Both of its families have three.
    return distribution_of(model).parameter_count + TRANSFORMS[model.transform].parameter_count(model)


def fit_refusal(model: Model, sample: Sample) -> str | None:
    """Return why a resolved model cannot be fitted to the sample, or None if it can."""
    return model_refusal(model) or (None if model.is_recommended else _range_refusal(model, sample))


def model_refusal(model: Model) -> str | None:
    """Return why a resolved model cannot be fitted whatever the values, or None if it can."""
    if model.is_recommended:
        return _recommended_refusal(model)
    return _method_refusal(model) or _transform_refusal(model)


def _recommended_refusal(model: Model) -> str | None:
    """Return why an option that is set does not go with the recommended method, or None."""
    options = {"method": model.method, "transform": model.transform != "none", "constant": model.constant}
    for option, value in options.items():
        if value:
            return (
                "The recommended answer has its own way of fitting the values as they are, so "
                + remedy(option)
                + " does not go with it. Leave that unset, or name a distribution."
            )
    return None


def _method_refusal(model: Model) -> str | None:
    """Return why the model's distribution is not fitted by its method, or None if it is."""
    distribution = distribution_of(model)
    if model.method in distribution.estimators:
        return None
    offered = " or ".join(METHODS[name] for name in distribution.estimators)
    if model.method == "regression":
        why = "no probability paper makes it straight before its shape is known"
    else:
        owners = [entry.label for entry in DISTRIBUTIONS.values() if model.method in entry.estimators]
        why = f"that is for {' and '.join(owners)} only" if len(owners) < 3 else "that is unreliable for it"
    method = METHODS[model.method or ""]
    return f"The {distribution.label} distribution is not fitted by {method}: {why}. Use {offered}."


def _transform_refusal(model: Model) -> str | None:
    """Return why the model's transformation does not go with its distribution, or None if it does."""
    distribution, transform = distribution_of(model), TRANSFORMS[model.transform]
    if transform.fitted_parameters and distribution.name != "normal":
        return f"{transform.label} makes the values symmetric, so it goes with the normal distribution only."
    if transform.shifts_with_unit and distribution.needs_positive_values:
        return (
            f"The {distribution.label} distribution starts at zero, and the zero of a logarithm depends on "
            "the unit, so the two do not go together."
        )
    return None


def _range_refusal(model: Model, sample: Sample) -> str | None:
    """Return why some values lie outside the range that the model can take, or None if none does."""
    distribution, transform = distribution_of(model), TRANSFORMS[model.transform]
    shifted = np.array([value for _, value in sample.non_nil]) + model.constant
    refused = transform.out_of_range(shifted, distribution.needs_positive_values)
    if outside := [year for year, _ in compress(sample.non_nil, refused)]:
        positive = distribution.needs_positive_values
        need = "above zero" if positive or transform.needs == "positive" else "of zero or more"
        part = f"{distribution.label} distribution" if positive else f"{transform.label} transformation"
        return (
            f"The {part} needs values {need}, which {format_year_ranges(outside, 4)} "
            f"{'lacks' if len(outside) == 1 else 'lack'}. Add a constant or set a nil value."
        )
    if shifted.size and np.ptp(shifted) and transform.lacks_inner_median(shifted):
        return "SMEMAX needs a median that lies between the smallest and the largest value."
    return None


def change_model_field(model: Model, field: ModelField, name: str, sample: Sample) -> Model:
    """Set a model's field. A new distribution brings its default method and drops a refused transform."""
    changes: dict[str, Any] = {field: name}
    if field == "distribution":
        changes["method"] = None
    changed = resolve_model(replace(resolve_model(model, sample.series), **changes), sample.series)
    if changed.is_recommended and field == "distribution":
        return Model(RECOMMENDED, position=changed.position)
    if field == "distribution" and fit_refusal(changed, sample):
        return replace(changed, transform="none")
    return changed


def refusals_by_choice(field: ModelField, sample: Sample, model: Model) -> dict[str, str | None]:
    """Map each classical choice for one field of a model to why it is refused, or None if it is offered."""

    def refusal_of_choice(name: str) -> str | None:
        changed = change_model_field(model, field, name, sample)
        if changed.is_recommended:
            return _recommended_refusal(changed)
        if field == "method":
            return _method_refusal(changed)
        if field == "position" or name == "none":
            return None
        return _transform_refusal(changed) or _range_refusal(changed, sample)

    return {name: refusal_of_choice(name) for name in MODEL_LABELS[field] if name != RECOMMENDED}


def cycle_model_field(model: Model, field: ModelField, sample: Sample, by: int = 1) -> Model:
    """Return the model with one field moved to the next choice offered, or with `by=-1` the one before."""
    current = getattr(resolve_model(model, sample.series), field)
    names = [
        name
        for name, why in refusals_by_choice(field, sample, model).items()
        if why is None or name == current
    ]
    if current not in names:
        # The recommended answer is outside the cycle, so the step enters it at one end.
        return change_model_field(model, field, names[0 if by > 0 else -1], sample) if names else model
    return change_model_field(model, field, names[(names.index(current) + by) % len(names)], sample)
