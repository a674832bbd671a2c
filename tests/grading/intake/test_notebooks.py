import nbformat
import pytest

from tests.grading.intake.samples import NAME, UNANSWERED, answer_of, hand_in, notebook
from tests.grading.platforms import zipped

GOOD = notebook()
TEXT = GOOD.decode()
OTHER = notebook(assignment="tutorial_2_2")


def strip_metadata(content):
    content.update(metadata={}, nbformat_minor=0)
    for cell in content["cells"]:
        cell["metadata"] = {}
        del cell["id"]


def strip_metadata_and_checks(content):
    strip_metadata(content)
    del content["cells"][-1]


def only(source):
    cell = {"cell_type": "code", "source": source}
    return notebook(edit=lambda content: content.update(cells=[cell]))


REPAIRED = {
    "name added": ({"tutorial_2_1_me.ipynb": GOOD}, "as tutorial_2_1_me.ipynb"),
    "numbered": ({"tutorial_2_1 (1).ipynb": GOOD}, "(1)"),
    "json": ({f"{NAME}.json": GOOD}, ".json"),
    "txt": ({f"{NAME}.txt": GOOD}, ".txt"),
    "no extension": ({"homework": GOOD, "data.json": b'{"v": [1]}'}, "as homework"),
    "misleading name": ({"tutorial_2_2.ipynb": GOOD, NAME: OTHER}, "as tutorial_2_2.ipynb"),
    "zip": ({"a.zip": zipped({f"a/{NAME}": GOOD, f"__MACOSX/a/._{NAME}": b"\0"})}, "zip"),
    "zip in a zip": ({"a.zip": zipped({"b.zip": zipped({NAME: GOOD})})}, "zip"),
    "byte-order mark": ({NAME: TEXT.encode("utf-8-sig")}, "byte-order mark"),
    "utf-16": ({NAME: TEXT.encode("utf-16")}, "UTF-16"),
    "utf-16 unmarked": ({"work.txt": TEXT.encode("utf-16-be")}, "UTF-16"),
}
UNREMARKABLE = {
    "crlf": {NAME: TEXT.replace("\n", "\r\n").replace("\\n", "\\r\\n").encode()},
    "checkpoint": {NAME: GOOD, ".ipynb_checkpoints/a-checkpoint.ipynb": notebook("return 0")},
    "identical copy": {NAME: GOOD, "copy/tutorial_2_1.ipynb": GOOD},
    "other work beside it": {NAME: GOOD, "b.ipynb": OTHER, "c.docx": b"PK\3\4", "d.pdf": b"%PDF"},
    "output": {NAME: notebook(edit=lambda c: c["cells"][2].update(outputs=["x" * 5_000_000]))},
}
UNUSABLE = {
    "empty": (b"", "is empty"),
    "cut short": (GOOD[:-200], "stops part-way"),
    "edited": (GOOD.replace(b'"cells":', b'"cells"'), "invalid JSON at line 2"),
    "conflict": (GOOD.replace(b"\n", b"\n<<<<<<< HEAD\n", 1), "merge conflict"),
    "pdf": (b"%PDF-1.7\xff\xfe", "is a PDF"),
    "html": (b"<!doctype html>", "web page"),
    "script": (b"import numpy", "not JSON"),
    "other json": (b"[1, 2]", "no list of cells"),
    "no cells": (b'{"cells": []}', "has no cells"),
    "bad cell": (b'{"cells": [3]}', "cell 1 is not a cell"),
    "bad source": (b'{"cells": [{"source": [3]}]}', "source of cell 1"),
    "deep": (b'{"cells":' + b"[" * 100_000, "nested too deeply"),
    "bad zip": (b"PK\3\4 and no more", "damaged zip"),
    "wrong assignment": (OTHER, "wrong assignment: tutorial_2_2, not tutorial_2_1"),
    "wrong and bare": (notebook("1", "tutorial_2_2", strip_metadata_and_checks), "tutorial_2_2"),
    "unrelated": (only("print('my holiday')"), "none of the cells of tutorial_2_1"),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return hand_in(tmp_path_factory.mktemp("clean"), {NAME: GOOD}).path.read_bytes()


@pytest.mark.parametrize("files, note", REPAIRED.values(), ids=REPAIRED)
def test_what_is_repaired_is_noted(tmp_path, clean, files, note):
    submission = hand_in(tmp_path, files)
    assert submission.path.read_bytes() == clean
    assert note in " ".join(submission.notes) and not submission.review


@pytest.mark.parametrize("files", UNREMARKABLE.values(), ids=UNREMARKABLE)
def test_what_changes_nothing_needs_no_note(tmp_path, clean, files):
    submission = hand_in(tmp_path, files)
    assert (submission.path.read_bytes(), submission.notes) == (clean, ())


@pytest.mark.parametrize("content, cause", UNUSABLE.values(), ids=UNUSABLE)
def test_failure_names_its_cause(tmp_path, content, cause):
    failure = hand_in(tmp_path, {NAME: content}).failure
    assert failure.startswith(NAME) and cause in failure


@pytest.mark.parametrize(
    "content, text",
    [(TEXT.encode("cp1252", "replace"), "µs"), (GOOD.replace(b" is in", b" \x96"), "τ – µs")],
    ids=["whole file", "one stray byte"],
)
def test_a_legacy_code_page_is_read_and_noted(tmp_path, content, text):
    submission = hand_in(tmp_path, {NAME: content})
    assert text in submission.notebook().cells[0].source
    assert "Windows-1252" in submission.notes[0]


@pytest.mark.parametrize("edit", [strip_metadata, strip_metadata_and_checks])
def test_found_by_wording_when_metadata_is_gone(tmp_path, edit):
    files = {
        "a.ipynb": notebook("return 5", edit=edit),
        "b.ipynb": notebook("0", "tutorial_2_2", edit),
    }
    submission = hand_in(tmp_path, files)
    assert (answer_of(submission), submission.review) == ("return 5", False)


def test_an_answer_in_a_new_notebook_is_graded_under_review(tmp_path):
    submission = hand_in(tmp_path, {"a.ipynb": only("def simulate_lif(i):\n    return 3")})
    assert (answer_of(submission), submission.review) == ("return 3", True)


def test_malformed_cells_become_a_valid_notebook(tmp_path):
    def damage(content):
        first, second, third, fourth = content["cells"]
        first.update(id="not valid!", metadata=None, attachments={"a.png": {"image/png": 3}})
        second.update(id=None, metadata={"id": "task-1a", "tags": ["a", "a", 3], "nbgrader": []})
        third.update(cell_type=None, execution_count="one")
        content["cells"] += [fourth, {"source": "HALF"}]

    content = notebook(edit=damage).replace(b"HALF", rb"\ud83d")
    cells = (repaired := hand_in(tmp_path, {NAME: content}).notebook()).cells
    assert not list(nbformat.validator.iter_validate(repaired))
    assert [cell.id for cell in cells[1:4]] == ["task-1a", "answer-1a", "check-1a"]
    assert len({cell.id for cell in cells}) == 6
    assert (cells[2].cell_type, cells[5].source) == ("code", "?")


@pytest.mark.parametrize(
    "other, expected", [(notebook(UNANSWERED), "return 1"), (notebook("return 2"), "return 2")]
)
def test_rival_versions_go_to_review(tmp_path, other, expected):
    submission = hand_in(tmp_path, {NAME: GOOD, "tutorial_2_1 (1).ipynb": other})
    assert (answer_of(submission), submission.review) == (expected, True)
    assert NAME in submission.notes[0] and "(1)" in submission.notes[0]


def test_a_corrupt_file_beside_a_good_one_goes_to_review(tmp_path):
    submission = hand_in(tmp_path, {NAME: GOOD, "final.ipynb": GOOD[:50]})
    assert submission.review and "final.ipynb is corrupt" in submission.notes[0]
