"""CSV files and workbooks as rows of cells, and back."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from itertools import islice
from typing import Any

from rerail.core import InputError
from rerail.formats.files import check_length
from rerail.railway.clock import format_time

MAX_ROWS = 200_000
MAX_COLUMNS = 100
MAX_UNPACKED_BYTES = 100 * 2**20
SEPARATORS = ",;\t|"

# A row's number in the file, and its cells. Text is stripped, and an empty cell is "".
Row = tuple[int, list[Any]]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def csv_rows(text: str, separator: str) -> Iterator[Row]:
    check_length(text)
    _check_rows(text.count("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(cells := [cell.strip() for cell in cells]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("a cell has no end", "Close its quotes.", place=f"line {line}") from None


def workbook_sheets(data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            # The zip reader gives no more than these stated sizes.
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                cause = f"it unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB"
                raise InputError(cause, "Keep only the timetable in it.")
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {sheet.title: list(_sheet_rows(sheet)) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception:  # a damaged workbook can fail in any layer: zip, XML or openpyxl
        cause = "it is a zip file, but not a workbook that can be read"
        raise InputError(cause, "Save it as .xlsx or as CSV.") from None


def format_csv(rows: Sequence[Sequence[Any]]) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe."""

    def cell(value: Any) -> Any:
        if isinstance(value, timedelta):
            time = format_time(int(value.total_seconds()))
            return time if time.count(":") == 2 else f"{time}:00"
        is_formula = isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value)
        return f"'{value}" if is_formula else value

    text = io.StringIO()
    csv.writer(text).writerows(map(cell, row) for row in rows)
    return text.getvalue()


def format_workbook(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, is_heading: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        text.data_type = "s"  # even if it starts with "="
        if is_heading:
            text.font = Font(bold=True)
        return text

    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*rows, strict=True), start=1):
            widest = max(len(value) if isinstance(value, str) else 9 for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(60, widest + 2)
        for row in rows:
            sheet.append([cell(value, row is rows[0]) for value in row])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the stated size of a sheet is often wrong
    # Spreadsheets keep empty rows that were once formatted, up to their own last row.
    for number, row in enumerate(islice(sheet.iter_rows(max_col=MAX_COLUMNS), MAX_ROWS + 1), 1):
        if any(cell.value is not None for cell in row):
            _check_rows(number)
            cells = [_value(cell) for cell in row]
            if any(cell != "" for cell in cells):
                yield number, cells


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # shown as 007
    return "" if value is None else value.strip() if isinstance(value, str) else value


def _check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise InputError(f"it has more than {MAX_ROWS:,} rows", "Split it by period or by area.")
