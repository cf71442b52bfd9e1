"""The ways in which people, Windows and spreadsheets save a table again."""

import csv
import gzip
import io
import re
import zipfile

import openpyxl


def delimited(table, separator=",", ending="\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, **options).writerows(table)
    return text.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for row in table:
            sheet.append([float(c) if re.fullmatch(r"[\d.]{1,14}", c) else c or None for c in row])
    book.save(content)
    return content.getvalue()


def _each(change, table):
    return [[change(cell) for cell in row] for row in table]


def _commas(table):
    return _each(lambda cell: re.sub(r"^(\d+)\.(\d+)$", r"\1,\2", cell), table)


def _spaced(table):
    return [row for filled in table for row in (filled, [""] * len(filled), [])]


_TITLE = [["Café estimates, revised"], []]
# Each takes rows of text, and gives a file's text or bytes.
WAYS = {
    "crlf": lambda t: delimited(t, ending="\r\n"),
    "cr": lambda t: delimited(t, ending="\r"),
    "no final line ending": lambda t: delimited(t).rstrip(),
    "ctrl-z": lambda t: delimited(t, ending="\r\n") + "\x1a",
    "byte-order mark": lambda t: delimited(t).encode("utf-8-sig"),
    "windows-1252": lambda t: delimited(_TITLE + t).encode("cp1252"),
    "unicode text": lambda t: delimited(t, "\t", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda t: delimited(t).encode("utf-16-be"),
    "utf-32": lambda t: delimited(t).encode("utf-32"),
    "semicolons": lambda t: delimited(t, ";"),
    "stated separator": lambda t: "sep=;\n" + delimited(t, ";"),
    "bars": lambda t: delimited(t, "|"),
    "decimal commas": lambda t: delimited(_commas(t), ";"),
    "decimal commas and tabs": lambda t: delimited(_commas(t), "\t"),
    "quoted decimal commas": lambda t: delimited(_commas(t)),
    "all quoted": lambda t: delimited(t, quoting=csv.QUOTE_ALL),
    "padded": lambda t: delimited(_each(" {}\xa0".format, t)),
    "upper case": lambda t: delimited(_each(str.upper, t)),
    "lower case": lambda t: delimited(_each(str.lower, t)),
    "title": lambda t: delimited(_TITLE + t),
    "empty rows": lambda t: delimited([[], *_spaced(t[:4]), *t[4:], [], []]),
    "empty columns": lambda t: delimited([["", *row, "", ""] for row in t]),
    "gzip": lambda t: gzip.compress(delimited(t).encode()),
    "zip": lambda t: zipped({"a folder/table.csv": delimited(t), "__MACOSX/._table.csv": "x"}),
    "gzip in zip": lambda t: zipped({"table.csv.gz": gzip.compress(delimited(t).encode())}),
    "xlsx": lambda t: workbook(table=t),
    "xlsx with a title": lambda t: workbook(table=[*_TITLE, *(["", *row] for row in t)]),
}
