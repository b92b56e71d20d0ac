"""The shortcuts by which a long sheet of results is written."""

import textwrap
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from pvvalue_xl.batch.wrapping import count_lines
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.streaming import with_rows_streamed

WORDS = ["a", "roof", "well-kept", "B2-3-04", "one--two", "-", "so-and-so's", "$19,903.", "", "\t"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(WORDS[:-2] * 9 + WORDS), max_size=30), st.integers(3, 40))
def test_lines_are_counted_as_textwrap_makes_them(words, width):
    text = " ".join(words)
    assert count_lines(text, width) == (len(textwrap.wrap(text, width)) or 1)


@pytest.mark.parametrize("is_large", [False, True])
def test_rows_that_are_compressed_apart_make_one_sound_sheet(tmp_path, monkeypatch, is_large):
    if is_large:
        monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 4000)
    book = Book("Rows")
    book.sheet("Rows", "Heading", [9])
    rows = (b'<row r="%d"><c r="A%d"><v>%d</v></c></row>' % (n, n, n) for n in range(2, 200))
    with_rows_streamed(path := tmp_path / "a.xlsx", rows, lambda: book.finish().content)
    with zipfile.ZipFile(path) as archive:
        assert archive.testzip() is None
        assert bool(archive.getinfo("xl/worksheets/sheet1.xml").extra) == is_large
    found = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    assert found == [["Heading"], *([n] for n in range(2, 200))]
