import base64
import io

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image
from playwright.sync_api import sync_playwright

from course_tools.grading.intake import Student
from course_tools.grading.outputs import Work, write_feedback, write_report
from tests.grading.outputs.samples import failed, result

HTML = "<script>document.title='ran'</script><img src=x onerror=alert(1)>"


def picture():
    Image.new("RGB", (900, 30)).save(content := io.BytesIO(), "PNG")
    return {"image/png": base64.b64encode(content.getvalue()).decode()}


def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def texts(page, selector):
    return [" ".join(element.get_text(" ").split()) for element in page.select(selector)]


def feedback(tmp_path, outcome, *cells):
    return parsed(write_feedback(outcome, [Work("1a", "Find $V_m$.", cells)], tmp_path))


def report(tmp_path, results):
    write_report(results, tmp_path / "report.html")
    return parsed(tmp_path / "report.html")


def test_feedback_shows_scores_hints_comments_and_the_students_work(tmp_path):
    outputs = [new_output("stream", text="15 Hz\n"), new_output("display_data", picture())]
    outcome = result("s1", 0, 3, hint="Millivolts?", comment="*Why* $x^2$?", late_penalty=1)
    pasted = new_markdown_cell(
        "![a](<attachment:my plot.png>)", attachments={"my plot.png": picture()}
    )
    page = feedback(tmp_path, outcome, new_code_cell("v = -70", outputs=outputs), pasted)
    assert (tmp_path / "s1" / "tutorial_2_1.html").is_file()
    assert texts(page, ".tiles dd") == ["2 / 10", "0 / 6", "3 / 4", "−1"]
    assert texts(page, ".hint, .callout em, .output") == ["Millivolts?", "15 Hz", "Why"]
    assert page.select_one(".code").get_text().strip() == "v = -70"
    assert [len(page.select(each)) for each in ("img", "msub", "msup")] == [2, 1, 1]


def test_unknown_scores_are_not_shown_as_zero(tmp_path):
    page = feedback(tmp_path, result("s1", 6, None))
    assert texts(page, ".tiles dd") == ["Not final yet", "6 / 6", "Not final yet"]
    assert texts(page, "nav .badge") == ["6 / 6", "to be marked"]
    page = feedback(tmp_path, failed("s1", "a.ipynb is empty."))
    assert "a.ipynb is empty." in page.text and not page.select(".tiles, .badge")


def test_checks_locked_cells_tracebacks_and_notes_stay_private(tmp_path):
    printed = [new_output("stream", text="SECRET")]
    error = new_output("error", ename="NameError", evalue="no v", traceback=["SECRET"])
    page = feedback(
        tmp_path,
        result("s1", status="review", note="SECRET"),
        new_code_cell("SECRET", outputs=printed, metadata={"nbgrader": {"grade": True}}),
        new_markdown_cell("SECRET", metadata={"nbgrader": {"locked": True}}),
        new_code_cell(
            "v", outputs=[error], metadata={"nbgrader": {"grade": True, "solution": True}}
        ),
    )
    assert "SECRET" not in str(page) and texts(page, ".error") == ["NameError: no v"]


def test_floods_of_output_are_cut(tmp_path):
    lines = [{"output_type": "stream", "text": "x" * 999 + "\n"}] * 5000
    figures = [{"output_type": "display_data", "data": picture()}] * 100
    page = feedback(tmp_path, result("s1"), {**new_code_cell("x"), "outputs": lines + figures})
    assert len(str(page)) < 30_000
    assert "characters are not shown" in page.text and "81 more outputs" in page.text


def test_broken_maths_is_shown_as_typed(tmp_path):
    page = feedback(tmp_path, result("s1"), new_markdown_cell(r"So $x^$ and $\left(<b>$."))
    assert texts(page, ".answer code") == ["x^", r"\left(<b>"]


def test_report_counts(tmp_path):
    millivolts = {"hint": "Too large.", "mistake": "millivolts"}
    results = [result("a"), result("b", 0, 3, **millivolts), result("c", 0, 3, **millivolts)]
    results += [result("d", 0, 1, "review", "No reset.", "reset", note="Two versions.")]
    results += [result("e", 0, 0, mistake="not-attempted"), failed("f")]
    write_feedback(results[0], [], tmp_path / "feedback")
    page = report(tmp_path, results)
    assert texts(page, ".tiles dd") == ["6", "1", "1", "0", "0"]
    assert texts(page, "#scores h2, #scores strong") == ["Total scores", "3", "3.4"]
    assert texts(page, ".histogram div") == ["1", "1", "", "2", "", "", "", "", "", "1"]
    assert texts(page, "#exercises tr")[1:] == [
        "1a 20% of 5 1.2 / 6 1",
        "1b manual 20% of 5 2.2 / 4",
    ]
    assert texts(page, "#mistakes tr")[1:] == ["2 1a millivolts Too large.", "1 1a reset No reset."]
    assert texts(page, "#attention tr")[1:] == [
        "f failed a.ipynb is empty.",
        "d review Two versions.",
    ]
    assert [link["href"] for link in page.select("a")] == ["feedback/a/tutorial_2_1.html"]


def test_report_before_marking_and_with_nothing_scored(tmp_path):
    page = report(tmp_path, [result("a", 6, None), result("b", 3, None)])
    assert texts(page, "#scores h2, #scores strong") == ["Autograded scores", "4.5", "4.5"]
    assert texts(page, "#exercises tr")[2] == "1b manual Not marked yet 2"
    page = report(tmp_path, [failed("a")])
    assert texts(page, "h2") == ["Who needs a look", "Every student"]


@pytest.fixture
def hostile_pages(tmp_path):
    """Both kinds of page, with HTML wherever a student can put it."""
    rich = {"text/html": HTML, "image/svg+xml": HTML, "image/png": f'">{HTML}', "text/plain": HTML}
    outputs = [new_output("display_data", rich), new_output("display_data", picture())]
    outputs += [new_output("error", ename=HTML, evalue="x" * 500, traceback=[])]
    prose = (
        f"{HTML}\n\n![{HTML}](missing.png) [a](javascript:alert(1)) $\\text{{{HTML}}}$ "
        "$\\href{javascript:alert(1)}{a}$\n\n$$\\frac{a}{b}$$"
    )
    cells = [new_code_cell(HTML, outputs=outputs), new_markdown_cell(prose)]
    outcome = result(Student("s1", HTML), 0, 0, "review", HTML, HTML, prose, note=HTML)
    write_report([outcome], tmp_path / "report.html", [HTML])
    return write_feedback(outcome, [Work("1a", prose, cells)], tmp_path), tmp_path / "report.html"


def test_names_and_output_stay_text(hostile_pages):
    for page in map(parsed, hostile_pages):
        assert not page.select("script, [onerror], [href^=javascript], img:not([src^='data:'])")
        assert texts(page, "bdi")[0] == HTML


def test_pages_render_on_a_phone_from_one_file(hostile_pages, chromium):
    with sync_playwright() as playwright:
        arguments = ["--disable-background-networking"]
        browser = playwright.chromium.launch(executable_path=chromium, args=arguments)
        page = browser.new_page(viewport={"width": 375, "height": 700})
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        for path in reversed(hostile_pages):
            page.goto(path.as_uri())
            assert page.title().startswith("tutorial_2_1")
            assert page.evaluate("document.documentElement.scrollWidth") <= 375
        top, bottom = (part.bounding_box() for part in page.locator(".answer mfrac > *").all())
        assert top["y"] + top["height"] <= bottom["y"]
        assert page.locator("img").evaluate("image => image.naturalWidth") == 900
        assert set(requests) == {path.as_uri() for path in hostile_pages}
        browser.close()
