import pytest
from hypothesis import given
from hypothesis import strategies as st

from gestures.io.text import decode

LETTERS = st.characters(exclude_categories=["C"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@given(st.text(LETTERS, max_size=3), st.text(LETTERS, min_size=1, max_size=6), st.integers(0, 300))
def test_unicode_comes_back_however_odd_its_words(encoding, title, label, rows):
    text = f"{title}\n" + f"3,-14,{label}\n" * rows
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("label", ["é", "ü°µ", "ÉÀ", "£€", "…", "Zoë’s"])
@pytest.mark.parametrize("rows", [1, 2, 900])
def test_what_is_not_unicode_is_windows_1252(label, rows):
    text = f"{label},3,-14\n" * rows
    assert decode(text.encode("cp1252")) == text
