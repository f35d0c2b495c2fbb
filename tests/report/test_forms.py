"""Each kind of file, read back by another library."""

import base64
import csv
import datetime
import io
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from rich.console import Console

from rules_engine.report import terminal
from rules_engine.report.blocks import Bullets, Cell, Chart, Column, Document, Facts, Heading, Paragraph, Table
from rules_engine.report.forms import page, plain, word, workbook
from rules_engine.report.plots import Axis, Waterfall
from rules_engine.report.stamp import Stamp

TITLES = ("<script>alert(1)</script>", "=1+1", "[red]x", r"$\frac{a}$ {{ 1 }}", '"><b>&amp;', "@SUM(A1)")
STAMP = Stamp("pension-rules 1.2.3", (("=bill.yaml", "ab" * 32),))
TABLE = Table(
    "Section: costs/savings",
    (Column("=Section", "text"), Column("Change", "change")),
    (
        *((title, -1234567.891) for title in TITLES),
        ("Ratio", Cell(0.5, "rate")),
        ("Day", Cell(datetime.date(2030, 7, 1), "date")),
    ),
    digits=3,
)
CHART = Chart(TITLES[0], TITLES[4], Waterfall(Axis("Change"), tuple((title, 1.0) for title in TITLES), ("Net", 6.0)))
DOCUMENT = Document(
    TITLES[0],
    TITLES[1],
    (*map(Heading, TITLES), *map(Paragraph, TITLES), Bullets(TITLES), Facts((TITLES[:2],)), TABLE, CHART),
)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data.strip())


def test_titles_stay_text_in_a_page_and_its_charts(tmp_path):
    page.write(DOCUMENT, STAMP, out := tmp_path / "out.html")
    found = Page(out.read_text(encoding="utf-8"))
    assert not {"script", "b", "link"} & {tag for tag, _ in found.tags}
    assert all(found.texts.count(title) >= 4 for title in TITLES)
    assert "−$1,230,000" in found.texts
    image = next(attributes for tag, attributes in found.tags if tag == "img")
    assert image["alt"] == TITLES[4]
    drawing = ElementTree.fromstring(base64.b64decode(image["src"].partition(",")[2]))
    assert set(TITLES) <= {part.text for part in drawing.iter() if part.tag.endswith("}text")}
    assert not any(part.tag.endswith("script") for part in drawing.iter())
    assert not re.search(r"https?:", out.read_text(encoding="utf-8"))


def test_titles_stay_text_in_word(tmp_path):
    word.write(DOCUMENT, STAMP, out := tmp_path / "out.docx")
    found = docx.Document(out)
    assert [part.text for part in found.paragraphs if part.style.name == "Heading 1"][:-1] == list(TITLES)
    assert [[cell.text for cell in row.cells] for row in found.tables[0].rows][1:7] == [
        [t, "−$1,230,000"] for t in TITLES
    ]
    assert found.inline_shapes[0]._inline.docPr.get("descr") == TITLES[4]


def test_a_workbook_has_whole_numbers_under_frozen_headers_and_no_formula(tmp_path):
    workbook.write(DOCUMENT, STAMP, out := tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(out)
    assert book.sheetnames == ["Report", "Section costs savings", "Record of inputs"]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    sheet = book["Section costs savings"]
    assert sheet.freeze_panes == "B2"
    assert list(sheet.values) == [
        ("=Section", "Change"),
        *((title, -1234567.891) for title in TITLES),
        ("Ratio", 0.5),
        ("Day", datetime.datetime(2030, 7, 1)),
    ]
    assert (sheet["B2"].number_format, sheet["B8"].number_format) == ("+$#,##0;-$#,##0;$0", "0.00%")
    assert set(TITLES) <= {row[0] for row in book["Report"].values}


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 5)
    workbook.write(Document("Long", "", (TABLE,)), STAMP, out := tmp_path / "out.xlsx")
    assert [sheet.max_row for sheet in openpyxl.load_workbook(out).worksheets[1:3]] == [6, 4]


def test_a_csv_file_has_nothing_that_a_spreadsheet_would_run(tmp_path):
    plain.write_csv(TABLE, STAMP, out := tmp_path / "out.csv")
    header, *rows = csv.reader(out.open(encoding="utf-8-sig", newline=""))
    assert header[:2] == ["'=Section", "Change"]
    assert [row[0] for row in rows[:6]] == [f"'{title}" if title[0] in "=@" else title for title in TITLES]
    assert rows[0][1:] == ["-1234567.891", f"pension-rules 1.2.3; =bill.yaml sha256:{'ab' * 32}"]


@pytest.mark.parametrize("is_screen", [False, True])
def test_titles_stay_text_on_a_terminal(is_screen):
    document = Document("\x1b[2JWiped\x07", "", DOCUMENT.blocks)
    terminal.print_document(document, Console(file=(stream := io.StringIO()), width=80, force_terminal=is_screen))
    assert all(stream.getvalue().count(title) == 4 for title in TITLES)
    assert not re.search("\x1b\\[2J|\x07", stream.getvalue())
