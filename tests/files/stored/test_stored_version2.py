"""Files as version 2 wrote them. Every later release must open them whole: never edit the fixtures."""

import math
from pathlib import Path

from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodFacts, FloodSettings, Threshold
from rainbow_tui.engine.settings import Settings
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document, open_dta
from rainbow_tui.files.stored.drafts import Draft

FIXTURES = Path(__file__).parent / "version2"
FACTS = FloodFacts(
    (AnnualPeak(1950, 900, 900, "historical"), AnnualPeak(2002, 0, 5), AnnualPeak(2004, 140, math.inf)),
    (Threshold(2002, 2002, 5), Threshold(2004, 2004, 0, 140)),
    (2005,),
    FloodSettings(skew="station"),
    90,
    0.4,
    ("1950 was left out.",),
)
SERIES = Series(2001, (21.5, 5, 30, 140, 77.25), "Synthetic river", "cfs", "max", (), FACTS.answered, FACTS)
SETTINGS = Settings(
    flood=FloodSettings(
        (AnnualPeak(1920, 1000, 1200, "historical"),),
        (Threshold(1900, 1979, 800), Threshold(1980, 2000, math.inf)),
        "weighted",
        -0.2,
        0.3,
        "inv",
        "mgbt",
        True,
    )
)


def test_a_sidecar_with_floods_opens_whole():
    document = open_dta(FIXTURES / "river.DTA")
    assert (document.series, document.settings) == (SERIES, SETTINGS)


def test_a_draft_with_floods_opens_whole_and_is_written_again():
    draft = Draft()
    draft.write(Draft(FIXTURES / "draft.json").read()[0])
    assert draft.read()[0] == Document(SERIES, SETTINGS)
    draft.discard()
