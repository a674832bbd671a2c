"""Find the students, the assignment's column and its maximum in a platform's grade sheet."""

import re
import statistics
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from course_tools.errors import CourseError
from course_tools.grading.intake import Platform
from course_tools.grading.outputs.table import SEPARATORS, Table

MAX_SHEET_BYTES = 20 * 2**20
HEADER_WITHIN = 20
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

CANVAS_COLUMN = re.compile(r"(?P<title>.*?) ?\([0-9]+\)")
BLACKBOARD_COLUMN = re.compile(r"(?P<title>.*?) ?(\[(?P<points>[^][]*)\])? ?\| ?[0-9]+")
NOT_IN_POINTS = re.compile("Percentage|Letter|Complete|up to")
PARTICIPANT = re.compile(r"\D+?([0-9]+)")
MOODLE_GRADE = {"grade", "bewertung", "note", "calificación", "cijfer", "valutazione", "nota"}
NAME_COLUMNS = {"student", "full name", "last name", "first name", "lastname", "firstname"}
ID_COLUMNS = {
    "id",
    "sis user id",
    "sis login id",
    "username",
    "student id",
    "id number",
    "email address",
}
NUMBER = re.compile(r"[0-9](?:[0-9., ']*[0-9])?")
DECIMAL = re.compile(r"[0-9., ']*[0-9]([.,])(?:[0-9]{1,2}|[0-9]{4,})")


def words(text: str) -> list[str]:
    """The same for Tutorial 2.1 as for tutorial_2_1."""
    return re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFKC", text).casefold())


@dataclass(frozen=True)
class Row:
    """A student in the sheet."""

    index: int
    platform_id: str
    name: str
    other_ids: frozenset[str]

    def __str__(self) -> str:
        return f"{self.name} ({self.platform_id})" if self.name else self.platform_id


@dataclass
class Sheet:
    path: Path
    table: Table
    platform: Platform
    header_row: int
    id_column: int

    @classmethod
    def read(cls, path: Path) -> "Sheet":
        data = _read_bytes(path)
        for separator in SEPARATORS:
            try:
                table = Table.parse(data, separator)
            except UnicodeDecodeError as error:
                raise CourseError(f"{path} is damaged ({error.reason}). Get it again.") from error
            for row in range(min(HEADER_WITHIN, len(table.rows) - 1)):
                if found := _recognise(table, row):
                    return cls(path, table, found[0], row, found[1])
        raise CourseError(
            f"{path} is not a grade sheet from Canvas (columns Student and ID), Moodle (a grading "
            "worksheet, with Identifier) or Blackboard (Username). "
            "Give --sheet the file as downloaded."
        )

    @cached_property
    def header(self) -> list[str]:
        return [cell.text for cell in self.table.rows[self.header_row]]

    @cached_property
    def students(self) -> list[Row]:
        rows = map(self._student, range(self.header_row + 1, len(self.table.rows)))
        return [row for row in rows if row]

    def value(self, row: Row, heading: str) -> str:
        """The student's cell in the column with this lower-case heading, if there is one."""
        columns = self._columns({heading})
        return self.table.text(row.index, columns[0]) if columns else ""

    def find_column(self, assignment: str, column: str | None) -> int:
        """The column that is named `column`, or else the one that is plainly the assignment's."""
        titles, wanted = self._titles(), words(column or assignment)
        found = [i for i, text in enumerate(self.header) if column and words(text) == wanted]
        if self.platform == Platform.MOODLE and not column:
            found = self._columns(MOODLE_GRADE)
        found = found or [i for i, title in titles.items() if words(title) == wanted]
        phrase = f" {' '.join(wanted)} "
        found = found or [
            i for i, title in titles.items() if phrase in f" {' '.join(words(title))} "
        ]
        if len(found) == 1 and found[0] in titles:
            return found[0]
        choices = ", ".join(repr(self.header[i]) for i in (found if len(found) > 1 else titles))
        raise CourseError(
            f"{self.path} has {'several columns' if len(found) > 1 else 'no grade column'} for "
            f"{column or assignment!r}. Name one with --column. The choices: {choices or 'none'}."
        )

    def maximum(self, column: int) -> float | None:
        """The points that the platform expects the column to be out of, if the sheet says."""
        if not (text := self._maximum_text(column)):
            return None
        if not NUMBER.fullmatch(text):
            raise CourseError(
                f"In {self.path}, the maximum of {self.header[column]!r} is {text!r}, not a number "
                "of points. Have the platform grade it in points, or choose another --column."
            )
        whole, _, fraction = text.partition(self.decimal_mark(column))
        return float(re.sub(r"\D", "", whole) + "." + re.sub(r"\D", "", fraction)) or None

    def decimal_mark(self, column: int) -> str:
        """That of the maximum, or of other grades, or else the one that goes with the separator."""
        grades = [self.table.text(row.index, i) for row in self.students for i in self._titles()]
        for texts in ([self._maximum_text(column)], grades):
            marks = Counter(match[1] for text in texts if (match := DECIMAL.fullmatch(text)))
            if marks:
                return marks.most_common(1)[0][0]
        return "," if self.table.separator == ";" else "."

    def _maximum_text(self, column: int) -> str:
        if self.platform == Platform.BLACKBOARD:
            match = BLACKBOARD_COLUMN.fullmatch(self.header[column])
            text = (match and match["points"]) or ""
            found = NUMBER.search(text)
            return found[0] if found and not NOT_IN_POINTS.search(text) else text
        if self.platform == Platform.MOODLE:
            # In every language, the maximum follows the grade, in each student's row.
            beside = (self._columns({"maximum grade"}) or [column + 1])[0]
            texts = [self.table.text(row.index, beside) for row in self.students]
            return statistics.mode([text for text in texts if text] or [""])
        # Canvas's Points Possible, in whatever language, is a row without an ID near the top.
        for index in range(self.header_row + 1, len(self.table.rows)):
            text = self.table.text(index, column)
            is_labelled = any(cell.text == "Points Possible" for cell in self.table.rows[index])
            if is_labelled or (index < self.students[0].index and re.search(r"\d", text)):
                return text
        return ""

    def _titles(self) -> dict[int, str]:
        """The columns that can hold a grade, without the platform's own additions."""
        pattern = CANVAS_COLUMN if self.platform == Platform.CANVAS else BLACKBOARD_COLUMN
        identifying = {self.id_column, *self._columns(NAME_COLUMNS | ID_COLUMNS | {"section"})}
        return {
            index: match["title"] if (match := pattern.fullmatch(text)) else text
            for index, text in enumerate(self.header)
            if text and index not in identifying
        }

    def _columns(self, headings: set[str]) -> list[int]:
        return [index for index, text in enumerate(self.header) if text.casefold() in headings]

    def _student(self, index: int) -> Row | None:
        identifier = self.table.text(index, self.id_column)
        if not identifier or identifier == self.header[self.id_column]:
            return None
        if self.platform == Platform.MOODLE and (match := PARTICIPANT.fullmatch(identifier)):
            identifier = match[1]
        if self.platform == Platform.CANVAS:  # A spreadsheet may have made 1007 into 1,007.00.
            identifier = re.sub(r"[.,]00?$|[., ']", "", identifier)
        untranslated = [1] if self.platform == Platform.MOODLE else [0, 1]
        names = [self.table.text(index, i) for i in self._columns(NAME_COLUMNS) or untranslated]
        others = {self.table.text(index, i).casefold() for i in self._columns(ID_COLUMNS)}
        others |= {text.partition("@")[0] for text in others} | {identifier.casefold()}
        return Row(index, identifier, ", ".join(filter(None, names)), frozenset(others - {""}))


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_SHEET_BYTES + 1)
    except OSError as error:
        raise CourseError(f"The sheet {path} cannot be read: {error.strerror}.") from error
    if data.startswith(WORKBOOKS):
        raise CourseError(f"{path} is a workbook or a zip. Give --sheet the grades saved as CSV.")
    if len(data) > MAX_SHEET_BYTES:
        raise CourseError(f"{path} is over the {MAX_SHEET_BYTES // 2**20} MB limit for a sheet.")
    return data


def _recognise(table: Table, row: int) -> tuple[Platform, int] | None:
    """If this row is a platform's header: the platform, and the column that identifies students."""
    header = [cell.text.casefold() for cell in table.rows[row]]
    if sum(map(bool, header)) < 2:
        return None
    if "id" in header and {"student", "lastname"} & set(header):
        return Platform.CANVAS, header.index("id")
    if "identifier" in header:
        return Platform.MOODLE, header.index("identifier")
    if "username" in header:
        return Platform.BLACKBOARD, header.index("username")
    # In other languages, the shape has to tell.
    if any(map(BLACKBOARD_COLUMN.fullmatch, header[3:])):
        return Platform.BLACKBOARD, 2
    below = [cells[0].text for cells in table.rows[row + 1 :] if cells and cells[0].text]
    prefixes = {text.rstrip("0123456789") for text in below}
    is_header = len(header) >= 6 and not re.search(r"\d", "".join(header))
    if is_header and len(prefixes) == 1 and all(map(PARTICIPANT.fullmatch, below)):
        return Platform.MOODLE, 0
    return None
