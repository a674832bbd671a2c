"""Made-up downloads and grade sheets, laid out as Canvas, Moodle and Blackboard lay theirs out.

A download is built from `{person: {file name: bytes}}`. Two attempts by one student are two
entries, the second being `replace(person, attempt=2)`.
"""

import csv
import io
import itertools
import re
import zipfile
from dataclasses import dataclass


@dataclass(frozen=True)
class Person:
    number: int
    first: str = "Test"
    surname: str = ""
    late: bool = False
    attempt: int = 1
    """Blackboard stamps attempt n with noon on day n of March 2026."""

    @property
    def last(self):
        return self.surname or f"Student {self.number:02}"

    @property
    def name(self):
        return f"{self.first} {self.last}"

    @property
    def canvas_id(self):
        return str(1000 + self.number)

    @property
    def moodle_id(self):
        return str(7000 + self.number)

    @property
    def username(self):
        return f"test_{self.number:02}"


def people(count):
    return [Person(number) for number in range(1, count + 1)]


def zipped(files):
    """The bytes of a zip of `{name: bytes}`."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def canvas_zip(path, work, anonymous=False):
    files, uploads = {}, itertools.count(50001)
    for person, handed_in in work.items():
        late = "LATE_" if person.late else ""
        name = re.sub(r"\W", "", person.last + person.first).lower()
        head = (
            f"{late}anon_x{person.canvas_id}" if anonymous else f"{name}_{late}{person.canvas_id}"
        )
        files |= {f"{head}_{next(uploads)}_{name}": data for name, data in handed_in.items()}
    return _write(path, zipped(files))


def moodle_zip(path, work, joint="_/"):
    """`joint` is "_/" or "/" for a folder to each student, and "_" for a flat zip."""
    files = {
        f"{person.name}_{person.moodle_id}_assignsubmission_file{joint}{name}": data
        for person, handed_in in work.items()
        for name, data in handed_in.items()
    }
    return _write(path, zipped(files))


def blackboard_zip(path, work, title="Tutorial 2_1", receipts=True):
    files = {}
    for person, handed_in in work.items():
        head = f"{title}_{person.username}_attempt_2026-03-{person.attempt:02}-12-00-00"
        if receipts:
            files[f"{head}.txt"] = f"Name: {person.name} ({person.username})\nAssignment: {title}\n"
        files |= {f"{head}_{name}": data for name, data in handed_in.items()}
    return _write(path, zipped(files))


def canvas_sheet(path, people, title="Tutorial 2.1", points=10, decimal=".", **saved_as):
    """`saved_as` takes `encoding` and the options of `csv.writer`, in all three sheets."""
    ids = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    maxima = [_number(5, decimal), _number(points, decimal), "(read only)"]
    rows = [
        [*ids, "Quiz 1 (301)", f"{title} (302)", "Current Score"],
        ["    Points Possible", "", "", "", "", *maxima],
    ]
    for p in people:
        who = [f"{p.last}, {p.first}", p.canvas_id, f"00{p.number}", p.username, "Section A"]
        rows.append([*who, _number(4.5, decimal), "", _number(90, decimal)])
    return _sheet(path, rows, **saved_as)


def moodle_sheet(path, people, points=10, decimal=".", **saved_as):
    header = "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed"
    rows = [[*header.split(","), "Last modified (grade)", "Feedback comments"]]
    for p in people:
        who = [f"Participant {p.moodle_id}", p.name, f"{p.username}@example.org"]
        rows.append([*who, "Submitted for grading", "", _number(points, decimal), "Yes", "-", ""])
    return _sheet(path, rows, **{"encoding": "utf-8-sig", **saved_as})


def blackboard_sheet(path, people, title="Tutorial 2.1", points=10, decimal=".", **saved_as):
    columns = ["Quiz 1 [Total Pts: 5 Score] |301", f"{title} [Total Pts: {points} Score] |302"]
    rows = [["Last Name", "First Name", "Username", "Student ID", *columns]]
    for p in people:
        who = [p.last, p.first, p.username, f"00{p.number}"]
        rows.append([*who, _number(4.5, decimal), "Needs Grading"])
    native = {"encoding": "utf-16", "delimiter": "\t", "quoting": csv.QUOTE_ALL}
    return _sheet(path, rows, **native | saved_as)


def _number(value, decimal):
    return f"{value:.2f}".replace(".", decimal)


def _sheet(path, rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return _write(path, text.getvalue().encode(encoding))


def _write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path
