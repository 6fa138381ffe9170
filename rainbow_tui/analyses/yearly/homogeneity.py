"""Whether the record can be used whole."""

from rainbow_tui.analyses.declaration import YEARLY_INPUT, Analysis
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.yearly.homogeneity import Homogeneity, check_homogeneity
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.model import SEED
from rainbow_tui.views.json_output import homogeneity_data
from rainbow_tui.views.yearly.homogeneity import whole_page

_NIL_IS_IDLE = (
    "The homogeneity tests take nil values as they are, so " + remedy("nil") + " does not change them."
)


def check(document: Document) -> Homogeneity:
    return check_homogeneity(
        select(document.series, document.settings.selection), document.settings.request.seed
    )


DECLARATION = Analysis(
    name="homogeneity",
    title="Homogeneity",
    example="rainbow homogeneity nile --charts",
    reads="series",
    groups={"simulation": [SEED], **YEARLY_INPUT},
    compute=lambda given: check(given.document),
    page=whole_page,
    data=homogeneity_data,
    idle=lambda given: [_NIL_IS_IDLE] * ("nil" in given.values),
)
