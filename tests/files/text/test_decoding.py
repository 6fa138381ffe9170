import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rainbow_tui.files.text.decoding import decode_text

WESTERN = [
    "Liège\n1\n",
    "Año;Precipitación\n",
    "São João, março, ação",
    "août;°C;m³/s",
    "Größe",
    "É",
    "Århus – 1",
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("text", WESTERN)
def test_western_text(text, encoding):
    assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "cp850", "mac_roman"])
def test_unmarked_utf16_and_old_code_pages(encoding):
    text = "Année;février;août;décembre\n1990;1;2;3\n"
    assert decode_text(text.encode(encoding)) == text


def test_another_script():
    text = "Год;Количество осадков за год на станции Иркутск\n1990;450\n"
    assert decode_text(text.encode("cp1251")) == text


@given(st.binary())
def test_any_bytes_give_text(data):
    assert isinstance(decode_text(data), str)


def test_opening_a_dta_file_imports_nothing_heavy():
    script = (
        "import sys; from rainbow_tui.inputs.opening import open_file; open_file('nile');"
        "from rainbow_tui.files.text.decoding import decode_text; decode_text(b'Li\\xe8ge');"
        "print(*{'numpy', 'charset_normalizer', 'tomli_w', 'filelock'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
