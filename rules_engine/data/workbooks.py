"""Workbooks as sheets of text cells, checked for size before they are opened."""

import datetime
import io
import re
import zipfile

from rules_engine import limits
from rules_engine.data.sheets import SAVE_AGAIN, Sheet, named_sheet
from rules_engine.errors import InputError, Place, error

_FILLED_CELL = re.compile(
    rb"""<(?:\w{1,9}:)?c\s(?:[^<>]{0,200}?\s)?r=["']([A-Za-z]{1,9})(\d{1,12})["'][^<>/]{0,200}>"""
)
_UNSAVED_FORMULA = re.compile(rb'<c (r="\w{1,20}")(?: s="\d{1,9}")?(?: t="n")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_CHUNK = 1 << 22


def read_workbook(content: bytes, file: str, wanted: str, most_cells: int) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        if content.startswith(b"PK"):
            content = _inspected(content, file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        shown = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        sheets = []
        for name in [named_sheet(wanted, book.sheet_names, file)] if wanted else shown:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            most_cells -= (last_row + 1) * (last_column + 1)
            if most_cells < 0 or last_column >= limits.DATA_COLUMNS:
                raise _too_many_cells(file)
            rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)] if sheet.end else []
            _fill_merged_rows(rows, sheet.merged_cell_ranges or [])
            sheets.append(Sheet(file, name, rows, range(1, len(rows) + 1), f"sheet `{name}` of a workbook"))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # The compiled reader reports some damage as a panic, which is not an Exception.
    except BaseException:
        message = "This workbook cannot be opened: it is damaged, has a password, or is another kind of file."
        raise error(message, Place(file), SAVE_AGAIN) from None
    return sheets


def _too_many_cells(file: str) -> InputError:
    remedy = "Delete any stray cells far below or to the right of the data, or save the sheet as a CSV file."
    return error("This workbook is past the limit on cells.", Place(file), remedy)


def _inspected(content: bytes, file: str) -> bytes:
    """The workbook, once it is known to be safe to open."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        # The size of these kinds' sheets cannot be checked before they are opened.
        if {"xl/workbook.bin", "content.xml"} & {name.lower() for name in archive.namelist()}:
            raise error("Workbooks of the kinds .xlsb and .ods are not read.", Place(file), "Save it as .xlsx or CSV.")
        if sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES:
            message = f"Unpacked, this workbook is past the limit of {limits.WORKBOOK_UNPACKED_BYTES:,} bytes."
            raise error(message, Place(file), "Save the sheet that you need as a CSV file.")
        flawed = {part.filename for part in parts if _scan(archive, part, file)}
        if not flawed:
            return content
        # The reader would give #N/A, and a formula that was never worked out, as an empty cell: make them text.
        repacked = io.BytesIO()
        with zipfile.ZipFile(repacked, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                data = archive.read(name)
                if name in flawed:
                    unsaved = rb'<c \1 t="str"><v>=(a formula with no saved value)</v></c>'
                    data = _UNSAVED_FORMULA.sub(unsaved, data.replace(b' t="e"', b' t="str"'))
                copy.writestr(name, data)
        return repacked.getvalue()


def _scan(archive: zipfile.ZipFile, part: zipfile.ZipInfo, file: str) -> bool:
    """Whether a part has cells in error. Reading it to its end also proves that its stated size is true."""
    flawed, height, width, tail = False, 0, 0, b""
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            text, tail = tail + chunk, chunk[-1000:]
            if b"<!ENTITY" in text and part.filename.endswith((".xml", ".rels")):
                raise error("This workbook defines XML entities, which are never expanded.", Place(file), SAVE_AGAIN)
            flawed = flawed or b' t="e"' in text or (b"<f>" in text and bool(_UNSAVED_FORMULA.search(text)))
            if cells := _FILLED_CELL.findall(text):
                height = max(height, *(int(row) for row in {row for _, row in cells}))
                width = max(width, *(_column_number(letters) for letters in {letters for letters, _ in cells}))
            # The reader sets aside memory for the whole rectangle, however few cells are filled.
            if height * width > limits.SHEET_CELLS:
                raise _too_many_cells(file)
    return flawed


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _fill_merged_rows(rows: list[list[str]], merged: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """Words merged down several rows belong to each of them. A number is left alone, lest it count twice."""
    for (top, left), (bottom, _) in merged:
        if top < len(rows) and left < len(rows[top]) and rows[top][left][:1].isalpha():
            for row in rows[top + 1 : bottom + 1]:
                row[left] = row[left] or rows[top][left]


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps a true number like 58.125 from being taken for fifty-eight thousand.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)
