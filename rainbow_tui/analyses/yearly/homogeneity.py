"""Whether the record can be used whole."""

from rainbow_tui.analyses.declaration import YEARLY_INPUT, Analysis
from rainbow_tui.engine.checks.stability import DEPENDENT_YEARS, NOT_HOMOGENEOUS, UNCHECKED
from rainbow_tui.engine.checks.subject import Subject
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import (
    UNUSED_OPTION,
    NoticeType,
)
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.options.model import SEED
from rainbow_tui.views.json_output import homogeneity_data
from rainbow_tui.views.yearly.homogeneity import whole_page

_NIL_IS_IDLE = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option has no effect",
    "The homogeneity tests take nil values as they are, so {nil} does not change them.",
)

DECLARATION = Analysis(
    name="homogeneity",
    title="Homogeneity",
    example="rainbow homogeneity nile --charts",
    reads="series",
    groups={"simulation": [SEED], **YEARLY_INPUT},
    compute=lambda given: check_homogeneity(given.document.sample, given.document.settings.request.seed),
    subjects=lambda record: [Subject(record.sample, record.seed)],
    # They are its verdict.
    handles=(NOT_HOMOGENEOUS, DEPENDENT_YEARS, UNCHECKED),
    page=whole_page,
    data=homogeneity_data,
    idle=lambda given: [_NIL_IS_IDLE(nil=remedy("nil"))] if "nil" in given.values else [],
)
