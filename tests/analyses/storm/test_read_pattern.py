import openpyxl
import pytest
from pytest import approx

from rainbow_tui.analyses.storm.read_pattern import read_pattern
from rainbow_tui.engine.errors import RainbowError


def pattern_in(folder, content):
    path = folder / "pattern.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_pattern(path)


@pytest.mark.parametrize(
    "content",
    [
        "time,rain\n0,0\n0.25,0.1\n0.5,0.7\n0.75,0.9\n1,1\n",
        "0,0\n25,10\n50,70\n75,90\n100,100\n",
        "25,10\n50,70\n75,90\n100,100",
        "\ufeffLluvia de diseño\r\n\r\nhora;acumulado\r\n6;0,100\r\n12;0,700\r\n"
        "18;0,900\r\n24;1,000\r\n;\r\nFuente: SENAMHI",
        "t\tP\n0:30\t10%\n1:00\t70%\n1:30\t90%\n2:00\t100%\n".encode("utf-16"),
        "  6   0.1\n 12   0.7\n 18   0.9\n 24   1.0\n",
        "0\n0.1\n0.7\n0.9\n1\n",
        "rain %,time %\n10,25\n70,50\n90,75\n100,100\n",
        "Regen;Zeit\n10;25\n70;50\n90;75\n100;100\n",
        "lluvia,horas\n10,6\n70,12\n90,18\n100,24\n",
        "08:00,0\n08:30,10\n09:00,70\n09:30,90\n10:00,100\n",
        "step,share,remark\n1,0,start\n2,0.1\n3,0.7,peak\n4,0.9\n5,1\n",
        "share\n10\n70\n90\n100\n",
        "0,0\n10,0\n70,0\n90,0\n100,0\n",
    ],
)
def test_a_pattern_is_the_same_however_it_is_saved(tmp_path, content):
    pattern = pattern_in(tmp_path, content)
    assert pattern.times == approx([0, 0.25, 0.5, 0.75, 1]) and pattern.depths == approx(
        [0, 0.1, 0.7, 0.9, 1]
    )


def test_a_pattern_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in ([], [None, "Hour", "Share"], [None, 1, 0.125], [None, 4, 1]):
        book.active.append(row)
    book.save(tmp_path / "pattern.xlsx")
    pattern = read_pattern(tmp_path / "pattern.xlsx")
    assert (pattern.times, pattern.depths) == ((0, 0.25, 1), (0, 0.125, 1))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "fewer than two rows"),
        ("t,p\n1,0.2\n2,0.5\n3,0.3\n", "On line 4 the depth falls from 0.5 to 0.3"),
        ("t,p\n1,0.2\n1,0.5\n3,1\n", "On line 3 the time does not rise"),
        ("t,p\n0,0.2\n1,1\n", "On line 2 the time does not rise"),
        ("t,p\n1,0.2\n2,abc\n3,1\n", "Line 3 holds"),
        ("t,p\n1,0.2\n2,\n3,1\n", "Line 3 holds"),
        ("t,a,b\n1,0.2,0.3\n2,1,1\n", "two columns"),
        ("t,p\n1,\n2,\n3,\n", "Line 2 holds"),
        ("t,p\n1,0\n2,0\n", "no rain"),
        ("1\n" * 600_000, "limit of 1,000,000 bytes"),
    ],
    ids=range(10),
)
def test_refusals(tmp_path, content, words):
    with pytest.raises(RainbowError, match=f"pattern.csv: .*{words}"):
        pattern_in(tmp_path, content)
