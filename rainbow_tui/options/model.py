"""The options that choose a model and its estimates: the fields of `Model` and of `Request`."""

from dataclasses import replace

from rainbow_tui.engine.frequency.choices import MODEL_LABELS
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.value_types import choice_type, integer_type, number_type, probability_list_type


def _is_classical(values: OptionValues) -> bool:
    """Tell whether a classical model is set. The recommended answer leaves nothing to choose."""
    return values.get("distribution") != RECOMMENDED


DISTRIBUTION = Option(
    "distribution",
    "Distribution",
    choice_type(MODEL_LABELS["distribution"]),
    "The shape assumed for the values.",
    "normal, or Gumbel for maxima",
    clears=("method",),
)
POSITION = Option(
    "position",
    "Plotting position",
    choice_type(MODEL_LABELS["position"]),
    "The formula that turns the rank of a value into its probability.",
    default=Model.position,
    applies=_is_classical,
)
MODEL = (
    DISTRIBUTION,
    Option(
        "method",
        "Method",
        choice_type(MODEL_LABELS["method"]),
        "How the distribution is fitted to the record.",
        "the usual one",
        applies=_is_classical,
    ),
    Option(
        "group_size",
        "Group size",
        choice_type({"5": "5 years", "6": "6 years"}, int),
        "Order statistics cut the record into groups of consecutive years.",
        default=Model.group_size,
        applies=lambda values: values.get("method") == "osa",
    ),
    Option(
        "transform",
        "Transformation",
        choice_type(MODEL_LABELS["transform"]),
        "Evens out a lopsided record. Results stay in its own unit.",
        default=Model.transform,
        applies=_is_classical,
    ),
    Option(
        "boxcox_lambda",
        "Box-Cox λ",
        number_type("L"),
        "The power to raise the values to. The fitted one removes their skewness.",
        "fitted",
        applies=lambda values: values.get("transform") == "boxcox" and _is_classical(values),
    ),
    Option(
        "constant",
        "Constant",
        number_type("C"),
        "Added to each value before the transformation, and taken off the results.",
        default=Model.constant,
        applies=_is_classical,
    ),
    POSITION,
)

EXCEEDANCE = Option(
    "exceedance",
    "Exceedance (%)",
    probability_list_type("P,P"),
    "The share of years that exceed the value, in percent, as in 10, 50, 80.",
    "the usual ones",
    clears=("return_periods",),
)
RETURN_PERIODS = Option(
    "return_periods",
    "Return periods",
    probability_list_type("T,T"),
    "In years, as in 2, 10, 100.",
    "the usual ones",
    clears=("exceedance",),
)
TAIL = Option(
    "tail",
    "Rare events are",
    choice_type({"high": "high: storms, floods", "low": "low: droughts, low flows"}),
    "The side that return periods refer to.",
    "low for minima, otherwise high",
)
SEED = Option(
    "seed",
    "Seed",
    integer_type(),
    "Starts the simulation: the same seed gives the same digits.",
    default=Request.seed,
)
CONFIDENCE = Option(
    "confidence",
    "Confidence (%)",
    number_type("PERCENT"),
    "How often an interval made in this way holds the true value.",
    default=Request.confidence,
)
SIMULATION = (
    CONFIDENCE,
    Option(
        "resamples",
        "Resamples",
        integer_type(),
        "Simulated records behind the intervals and the corrected tests. 0 turns both off.",
        default=Request.resamples,
    ),
    SEED,
)
REQUEST = (EXCEEDANCE, RETURN_PERIODS, TAIL, *SIMULATION)


def model_options(unset: str) -> tuple[Option, ...]:
    """Return the model's options for an analysis whose default distribution is described by `unset`."""
    return replace(DISTRIBUTION, unset=unset), *MODEL[1:]
