"""Ask how the rain of a day is spread, and say what was inferred from the answer."""

from rainbow_tui.analyses.idf.maxima import DurationMaxima
from rainbow_tui.analyses.idf.shapes import RULES, SHORTEST_INFERRED, UNKNOWN, DayShape
from rainbow_tui.engine.dated.periods import DAY, HOUR, duration_label, duration_text
from rainbow_tui.engine.errors import AmbiguousInputError, Offer, RainbowError
from rainbow_tui.engine.messages import format_message, join_messages, list_names, remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType

INFERRED = "inferred_durations"
# No reference gauge with 20 years has a ratio outside this.
_OBSERVED_RATIOS = (0.1, 0.75)

_QUESTION = (
    "The rain in {wanted} is not measured here, since the time step is {step}. It can be inferred, if you "
    "say how the rain of a day is spread."
)
_OWN_SHAPE = "This file can serve as its own recording gauge."
_ANSWERS = (
    "Give the local ratio of the 1-hour to the 24-hour depth with {ratio}: about 0.2 for steady coastal or "
    "typhoon rain, 0.35 on tropical islands and in cool climates, 0.45 where thunderstorms bring the "
    "heaviest rain, and 0.65 in dry lands with short storms. Or name a recording gauge nearby with {gauge}, "
    "or the national rule that your client demands with {rule} ({rules}). If you do not know, {unknown} "
    "gives a central value with a wide interval."
)
_OFFERS = (
    Offer("ratio", "", "I know the ratio or climate", "typical values are listed"),
    Offer("ratio_from", "", "I have a recording gauge", "its file gives the shape"),
    Offer("rule", "", "My client demands a rule", "from India, Peru or Brazil"),
    Offer("ratio", UNKNOWN, "I do not know", "central value, wide interval"),
)
_FROM_RATIO = NoticeType(
    INFERRED,
    "caution",
    "Short durations are inferred, not measured",
    "Depths under {step} are not measured, but inferred with the ratio {ratio:.2f}. Their intervals include "
    "the error of that step, which was measured only in North America.",
)
_NOTICE_BY_SOURCE = {
    "ratio": _FROM_RATIO,
    "gauge": _FROM_RATIO.with_template(
        "Depths under {step} are not measured, but inferred from the gauge {name}, whose ratio is "
        "{ratio:.2f}. Their intervals include the error of that step, which was measured only in North "
        "America."
    ),
    "unknown": _FROM_RATIO.with_template(
        "Depths under {step} are not measured, but inferred with a central ratio of {ratio:.2f}, as the "
        "local one is unknown. Their intervals include the error of that step, which was measured only in "
        "North America. A local ratio, given with {remedy}, narrows them."
    ),
    "rule": _FROM_RATIO.with_template(
        "Depths under {step} are not measured, but inferred by the {name} rule, which implies a ratio of "
        "{ratio:.2f}. Away from their home, such rules are off by −42 to +133 %. The intervals allow for any "
        "usual ratio, and their error was measured only in North America."
    ),
}
_UNUSUAL_RATIO = NoticeType(
    "unusual_ratio",
    "grave",
    "The ratio of the 1-hour to the 24-hour depth is unusual",
    "A ratio of {ratio:.2f} is unusual: gauges lie within {low:g} to {high:g}. Check that it is the "
    "depth in 1 hour over the depth in 24 hours, and not a ratio of intensities.",
)
_NOTHING_TO_INFER = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option has no effect",
    "{option} has no effect, since the gauge measures durations as short as any that is needed.",
)
_ONLY_CORRECTS = _NOTHING_TO_INFER.with_template(
    "No duration under a day is needed, so {option} serves only to choose the method and the correction."
)
_OPTION_BY_SOURCE = {"ratio": "ratio", "unknown": "ratio", "gauge": "ratio_from", "rule": "rule"}


def require_shape(shape: DayShape | None, wanted: int, step: int) -> DayShape:
    """Return the shape with which a duration under the gauge's step is inferred, or else ask for one."""
    if wanted < SHORTEST_INFERRED:
        raise RainbowError(
            f"The rain in {duration_text(wanted)} is not measured here, and none under "
            f"{duration_text(SHORTEST_INFERRED)} can be inferred."
        )
    if shape:
        return shape
    question = _QUESTION.format(wanted=duration_text(wanted), step=duration_text(step))
    answers = format_message(
        _ANSWERS,
        ratio=remedy("ratio"),
        gauge=remedy("ratio_from"),
        rule=remedy("rule"),
        rules=list_names(list(RULES), last=" or "),
        unknown=remedy("ratio", UNKNOWN),
    )
    sentences = [question, _OWN_SHAPE, answers] if step <= HOUR else [question, answers]
    raise AmbiguousInputError(join_messages(" ", sentences), "ratio", [UNKNOWN], _OFFERS)


def inference_warnings(shape: DayShape, step: int) -> list[Notice]:
    """Say that the depths under the gauge's step are inferred, and from what."""
    notice = _NOTICE_BY_SOURCE[shape.source]
    warnings = [notice(step=duration_text(step), ratio=shape.ratio, name=shape.name, remedy=remedy("ratio"))]
    low, high = _OBSERVED_RATIOS
    if not low <= shape.ratio <= high:
        warnings.append(_UNUSUAL_RATIO(ratio=shape.ratio, low=low, high=high))
    return warnings


def unused_shape_warnings(
    shape: DayShape | None, maxima: DurationMaxima, shortest_needed: int
) -> list[Notice]:
    """Warn if a shape was given, and no duration is short enough to need it."""
    if shape is None or shortest_needed < maxima.shortest:
        return []
    notice = _ONLY_CORRECTS if maxima.step == DAY else _NOTHING_TO_INFER
    return [notice(option=remedy(_OPTION_BY_SOURCE[shape.source]))]


def inference_sentence(shape: DayShape, step: int) -> str:
    """Say in one short sentence what a depth was inferred from."""
    templates = {
        "ratio": "It is inferred from {step} maxima, with the ratio {ratio:.2f}.",
        "gauge": "It is inferred from {step} maxima, with a nearby gauge's ratio of {ratio:.2f}.",
        "unknown": "It is inferred from {step} maxima, with the ratio unknown ({ratio:.2f} assumed).",
        "rule": "It is inferred from {step} maxima, by the {name} rule (ratio {ratio:.2f}).",
    }
    return templates[shape.source].format(step=duration_label(step), ratio=shape.ratio, name=shape.name)
