import subprocess
import sys

import pytest

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.yearly.series import Series
from rainbow_tui.files.stored.document import Document
from rainbow_tui.files.stored.drafts import Draft, stored_drafts

SESSION = """
from rainbow_tui.files.stored.drafts import Document, Draft, Series
draft = Draft()
draft.write(Document(Series(1990, (1.5, None))))
print(flush=True)
input()
"""


def test_a_draft_belongs_to_its_session_until_that_is_killed():
    with subprocess.Popen(
        [sys.executable, "-c", SESSION], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        (theirs,) = stored_drafts()
        assert not theirs.claim()
        ours = Draft()
        ours.write(Document(Series(2000, (7,))))
        ours.discard()
        other.kill()
        other.wait()
    assert theirs.claim()
    assert theirs.read()[0].series == Series(1990, (1.5, None))
    theirs.discard()
    assert list(theirs.path.parent.iterdir()) == []


@pytest.mark.parametrize(
    ("content", "message"),
    [("", "damaged"), ("[1]", "damaged"), ('{"version": 1}', "damaged"), ('{"version": 4}', "newer release")],
)
def test_an_unreadable_draft_is_a_message(tmp_path, content, message):
    (tmp_path / "1.json").write_text(content)
    with pytest.raises(RainbowError, match=message):
        Draft(tmp_path / "1.json").read()
