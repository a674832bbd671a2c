"""A delimited text file whose cells can be replaced while every other byte stays as it was.

The csv module cannot do that: it chooses its own quoting and line ends when it writes.
"""

import codecs
import json
import re
from dataclasses import dataclass

SEPARATORS = (",", ";", "\t", "|")
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


@dataclass
class Cell:
    raw: str
    end: str
    """The separator or line end that follows."""

    @property
    def text(self) -> str:
        text = self.raw.strip().lstrip("\ufeff")
        if quoted := re.fullmatch(r'=?"(.*)"', text, re.DOTALL):
            text = quoted[1].replace('""', '"')
        return " ".join(text.encode(errors="replace").decode().split())


@dataclass
class Table:
    rows: list[list[Cell]]
    separator: str
    encoding: str

    @classmethod
    def parse(cls, data: bytes, separator: str) -> "Table":
        encoding = _encoding(data)
        text = data.decode(encoding, "surrogateescape")
        mark = re.escape(separator)
        cell = re.compile(rf'([\ufeff ]*(?:"(?:[^"]|"")*+")?[^{mark}\r\n]*)({mark}|\r*\n|\r|\Z)')
        rows: list[list[Cell]] = [[]]
        for match in cell.finditer(text):
            rows[-1].append(Cell(*match.groups()))
            if match[2] != separator:
                rows.append([])
        return cls(rows, separator, encoding)

    def text(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column].text if column < len(cells) else ""

    def put(self, row: int, column: int, value: str) -> None:
        cells = self.rows[row]
        while len(cells) <= column:  # Some programs leave out empty cells at the end of a row.
            cells.append(Cell("", cells[-1].end))
            cells[-2].end = self.separator
        quote = cells[column].raw.lstrip().startswith('"') or self.separator in value
        cells[column].raw = f'"{value}"' if quote else value

    def encode(self) -> bytes:
        text = "".join(cell.raw + cell.end for row in self.rows for cell in row)
        return text.encode(self.encoding, "surrogateescape")


def _encoding(data: bytes) -> str:
    """An encoding that gives the same bytes back, with any byte-order mark kept as a character."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if not (unmarked := json.detect_encoding(data)).startswith("utf-8"):
        return unmarked
    try:
        data.decode()
    except UnicodeDecodeError:
        # The true code page does not matter: only digits are written, and other bytes are kept.
        return "cp1252"
    return "utf-8"
