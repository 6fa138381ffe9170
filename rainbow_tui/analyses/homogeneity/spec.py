"""Whether the record can be used whole."""

from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec
from rainbow_tui.analyses.homogeneity.pages import homogeneity_data, whole_page
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, NOT_HOMOGENEOUS, UNCHECKED
from rainbow_tui.engine.checks.subject import SampleToCheck
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, NoticeType
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.options.model import SEED

_NIL_IS_IDLE = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option has no effect",
    "The homogeneity tests take nil values as they are, so {nil} does not change them.",
)

SPEC = AnalysisSpec(
    name="homogeneity",
    title="Homogeneity",
    example="rainbow homogeneity nile --charts",
    reads="series",
    groups={"simulation": [SEED], **YEARLY_INPUT},
    compute=lambda given: check_homogeneity(given.document.sample, given.document.settings.request.seed),
    subjects=lambda record: [SampleToCheck(record.sample, record.seed)],
    # They are its verdict.
    handles=(NOT_HOMOGENEOUS, DEPENDENT_YEARS, UNCHECKED),
    page=whole_page,
    data=homogeneity_data,
    unused_option_warnings=lambda given: [_NIL_IS_IDLE(nil=remedy("nil"))] if "nil" in given.values else [],
)
