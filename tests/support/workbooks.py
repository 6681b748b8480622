"""Workbooks for tests, as openpyxl writes them or with their XML changed."""

import io
import zipfile

import openpyxl

LANES = [["From", "To", "Cost", "Capacity"], ["A", "B", 1.125, 3], ["B", "C", 1, None], ["A", "C", 5, None]]
SITES = [["Name", "Supply", "Demand"], ["A", 4], ["C", None, 4]]
FIRST_SHEET = "xl/worksheets/sheet1.xml"


def workbook(hidden=(), **sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def edited(content, old, new, part=FIRST_SHEET):
    parts = parts_of(content)
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})
