import csv
import io
from dataclasses import replace

import pytest

from course_tools.errors import CourseError
from course_tools.grading.intake import Platform
from course_tools.grading.outputs import check_sheet, fill_sheet
from tests.grading.outputs.samples import failed, result, student
from tests.grading.platforms import Person, blackboard_sheet, canvas_sheet, moodle_sheet, people

SHEETS = {
    Platform.CANVAS: (canvas_sheet, 6),
    Platform.MOODLE: (moodle_sheet, 4),
    Platform.BLACKBOARD: (blackboard_sheet, 5),
}
SAVED_AS = [
    ("utf-8", ",", ".", "\n", csv.QUOTE_MINIMAL),
    ("utf-8", ",", ",", "\r\n", csv.QUOTE_MINIMAL),
    ("utf-8-sig", ";", ",", "\r\n", csv.QUOTE_ALL),
    ("cp1252", ";", ".", "\r\n", csv.QUOTE_MINIMAL),
    ("mac-roman", ",", ".", "\r", csv.QUOTE_MINIMAL),
    ("utf-16", "\t", ".", "\r\n", csv.QUOTE_ALL),
    ("utf-16-be", "\t", ",", "\n", csv.QUOTE_MINIMAL),
]
ONE, TWO = people(2)
CANVAS = "Student,ID,Tutorial 2.1 (302)\n"


def fill(tmp_path, text, results=None, **options):
    """The filled-in text of a sheet, and the notes."""
    (tmp_path / "in.csv").write_bytes(text.encode())
    results = results or [result(student(ONE), 3.5, 4)]
    outcome = fill_sheet(results, tmp_path / "in.csv", tmp_path / "out.csv", **options)
    return (tmp_path / "out.csv").read_bytes().decode(), "\n".join(outcome.notes)


@pytest.mark.parametrize("platform", SHEETS)
@pytest.mark.parametrize("encoding, delimiter, decimal, line_end, quoting", SAVED_AS)
def test_only_the_grades_change(
    tmp_path, platform, encoding, delimiter, decimal, line_end, quoting
):
    build, column = SHEETS[platform]
    dialect = {"delimiter": delimiter, "lineterminator": line_end, "quoting": quoting}
    twins = [Person(number, 'Tést "T"', "Twin; the, same") for number in (1, 2)]
    sheet = build(tmp_path / "in.csv", twins, decimal=decimal, encoding=encoding, **dialect)
    original = sheet.read_bytes()
    results = [
        result(student(twins[1], platform), 3.5, 4),
        result(student(twins[0], platform), 0, 0),
    ]
    outcome = fill_sheet(results, sheet, tmp_path / "out.csv")

    rows = list(csv.reader(io.StringIO(original.decode(encoding), newline=""), **dialect))
    rows[-2][column], rows[-1][column] = "0", f"7{decimal}5"
    csv.writer(expected := io.StringIO(), **dialect).writerows(rows)
    assert (tmp_path / "out.csv").read_bytes() == expected.getvalue().encode(encoding)
    assert (outcome.filled, outcome.notes, sheet.read_bytes()) == (2, (), original)


def test_nothing_unknown_becomes_a_zero_and_everyone_left_out_is_listed(tmp_path):
    who = [student(person) for person in people(9)]
    results = [failed(who[0]), result(who[1], 6, None), result(who[2], status="review")]
    results += [result(who[3]), result(who[4], late_penalty=1), result(who[5]), result(who[8])]
    before = "A,1001,\nB,1002,\nC,1003,\nD,1004,EX\nE,1005,10.00\nF,1006,10.00\nG,1007,\n"
    text, notes = fill(tmp_path, CANVAS + before, results)
    assert text == CANVAS + "A,1001,\nB,1002,\nC,1003,10\nD,1004,EX\nE,1005,9\nF,1006,10\nG,1007,\n"
    for expected in (
        "nothing could be scored (1): A (1001).",
        "does not wait) (1): B (1002).",
        "review (1): C (1003).",
        "excused or locked (1): D (1004).",
        "different grade (1): E (1005), 10.00 to 9.",
        "no submission matches (1): G (1007).",
        "not in the sheet (1): s9.",
    ):
        assert expected in notes


@pytest.mark.parametrize("platform", SHEETS)
def test_grades_are_scaled_to_the_column(tmp_path, platform):
    build, column = SHEETS[platform]
    sheet = build(tmp_path / "in.csv", [ONE], points=100, encoding="utf-8", delimiter=",")
    text, notes = fill(tmp_path, sheet.read_text("utf-8"), [result(student(ONE, platform), 3.5, 4)])
    assert list(csv.reader(text.splitlines()))[-1][column] == "75"
    assert notes == "Scaled from 10 points to the sheet's 100."


@pytest.mark.parametrize("points, grade", [("6", "2"), ("10", "2"), ('"1,000.00"', "200")])
def test_auto_only(tmp_path, points, grade):
    results = [result(student(ONE), 3, None, late_penalty=1), failed(student(TWO))]
    start = f"{CANVAS}Points Possible,,{points}\n"
    text, _ = fill(tmp_path, start + "A,1001,\nB,1002,\n", results, auto_only=True)
    assert text == f"{start}A,1001,{grade}\nB,1002,\n"


@pytest.mark.parametrize(
    "platform, text",
    [
        (Platform.CANVAS, "sep=;\nMy class\n\nStudent;ID;tutorial_2_1 (3)\nA;1001;@\n;;\n"),
        (Platform.CANVAS, "ID;LastName;FirstName;Week 2: Tutorial 2-1 (3)\n1001.0;A;B;@"),
        (Platform.CANVAS, "Student;ID;Tutorial 2.10 (4);Tutorial 2.1 (3)\nA;1001;;@\nA;1001;;@\n"),
        (Platform.CANVAS, 'Student;ID;Notes;Tutorial 2.1 (3)\n A ; 1001 ;"x\n;y";@\n'),
        (
            Platform.MOODLE,
            "ID;Vollständiger Name;Status;Bewertung;Bestwertung;Zuletzt geändert (Bewertung)\n"
            "Teilnehmer/in7001;A;Abgegeben;@;10,00;-\n",
        ),
        (
            Platform.BLACKBOARD,
            "Achternaam;Voornaam;Gebruikersnaam;Tutorial 2.1 [Totaal punten: 10 Score] |3\n"
            "A;B;TEST_01;@\n",
        ),
    ],
)
def test_sheets_as_other_sites_and_people_save_them(tmp_path, platform, text):
    results = [result(student(ONE, platform), 3.5, 4)]
    assert fill(tmp_path, text.replace("@", ""), results)[0] == text.replace("@", "7,5")


@pytest.mark.parametrize(
    "rows, grade, note",
    [
        (",,Manual Posting\nMögliche Punkte,,20.00\nA,1001,@\n", "15", "to the sheet's 20"),
        ("A,1001,@\nPoints Possible,,20\n", "15", "to the sheet's 20"),
        ("A,1001,@\nAverage,,20\n", "7.5", "no maximum: grades are out of 10"),
    ],
)
def test_the_maximum_is_found_or_its_absence_is_noted(tmp_path, rows, grade, note):
    text, notes = fill(tmp_path, CANVAS + rows.replace("@", ""))
    assert text == CANVAS + rows.replace("@", grade) and note in notes


def test_a_locked_moodle_grade_is_kept(tmp_path):
    sheet = "Identifier,Grade,Maximum Grade,Grade can be changed\nParticipant 7001,3,10,No\n"
    text, notes = fill(tmp_path, sheet, [result(student(ONE, Platform.MOODLE))])
    assert text == sheet and "locked (1)" in notes


def test_a_short_row_is_extended(tmp_path):
    assert fill(tmp_path, CANVAS + "A,1001\r\n")[0] == CANVAS + "A,1001,7.5\r\n"


def test_a_plain_folder_is_matched_by_login_or_by_a_name_that_is_unique(tmp_path):
    start = "Student,ID,SIS Login ID,Tutorial 2.1 (302)\n"
    rows = '"One, Test",1,t1,{}\n"Two, Test",2,t2,{}\n"Twin, Test",3,t3,\n"Twin, Test",4,t4,\n'
    results = [result("T1", 1, 0), result("test_two", 2, 0), result("Test Twin")]
    text, notes = fill(tmp_path, start + rows.format("", ""), results)
    assert text == start + rows.format(1, 2)
    assert "not one to one (1): Test Twin." in notes


def test_a_name_never_overrules_an_id_and_two_claims_fill_nothing(tmp_path):
    sheet = f"{CANVAS}{ONE.name},5555,\nB,1002,\n"
    results = [result(student(ONE)), result(student(TWO)), result(replace(student(TWO), id="x"))]
    text, notes = fill(tmp_path, sheet, results)
    assert text == sheet and "not one to one (2): s2; x." in notes


@pytest.mark.parametrize("column", ["Lab 2", "lab 2 (6)"])
def test_a_column_can_be_named(tmp_path, column):
    start = "Student,ID,Lab 1 (5),Lab 2 (6),Lab 2 resit (7)\n"
    assert fill(tmp_path, start + "A,1001,,,\n", column=column)[0] == start + "A,1001,,7.5,\n"


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"Student,ID,Lab 1 (5)\nA,1,\n", r"no grade column .* --column.*'Lab 1 \(5\)'"),
        (b"Student,ID,Tutorial 2.1 a (5),Tutorial 2.1 b (6)\nA,1,,\n", "several columns"),
        (b"Student,ID,Tutorial 2.1 (5)\nStudent, Test,1,3\n", "row 2 has more cells"),
        (b"Student,ID,Tutorial 2.1 (5)\n", "lists no students"),
        (b"Identifier,Grade,Scale\nParticipant 1,,Pass\n", "on a scale"),
        (b"Identifier,Grade,Maximum Grade\nParticipant 1,,2.0E+01\n", "not a number of points"),
        (b"Username,Tutorial 2.1 [Total Pts: 5 Letter] |3\na,\n", "not a number of points"),
        (b"name,mark\nA,1\n", "not a grade sheet"),
        (b"", "not a grade sheet"),
        (b"\xff\xfeS\0t", "damaged"),
        (b"PK\3\4", "saved as CSV"),
        (None, "cannot be read"),
    ],
)
def test_an_unusable_sheet_is_refused_before_grading(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "in.csv").write_bytes(content)
    with pytest.raises(CourseError, match=cause):
        check_sheet(tmp_path / "in.csv", "tutorial_2_1")


def test_the_original_is_never_overwritten(tmp_path):
    sheet = canvas_sheet(tmp_path / "in.csv", [ONE])
    with pytest.raises(CourseError, match="would overwrite"):
        fill_sheet([result(student(ONE))], sheet, sheet)
