"""A Table in a notebook, and as a data frame."""

from xml.etree import ElementTree

import polars

import motifscan

NAME = "<script>alert('&$x$')</script>"


def test_a_notebook_shows_the_first_rows_with_text_as_text():
    page = ElementTree.fromstring(motifscan.find({NAME: "A" * 25}, "A")._repr_html_())
    assert [cell.text for cell in page.iter("th")][:3] == ["seqid", "start", "end"]
    assert [row[0].text for row in page.find("table/tbody")] == [NAME] * 20
    assert page.find("p").text == "25 rows and 7 columns; 20 rows and 7 columns are shown"


def test_polars_gets_text_and_numbers_also_when_there_are_no_rows():
    table = motifscan.p53({"s": "GAACAAGTCCGGGCATATGT"}, predict=True)
    assert table.to_polars().rows() == [tuple(table[0])]
    for frame in (table.to_polars(), table[:0].to_polars()):
        kinds = [frame.schema[name] for name in ("seqid", "start", "score")]
        assert kinds == [polars.String, polars.Int64, polars.Float64]
