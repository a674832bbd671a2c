"""Fill in the reference pages, where they say `<!-- generated: NAME -->`."""

import itertools
import re
from collections.abc import Sequence
from pathlib import Path

from sphinx.application import Sphinx

from course_tools.book import myst
from course_tools.book.lessons import Lesson, read_lessons
from course_tools.book.pages import source_of
from course_tools.contents import source_files
from course_tools.library import library_folder

PLACEHOLDER = re.compile(r"<!-- generated: (glossary|traps|models|api) -->")


def setup(app: Sphinx) -> None:
    app.connect("source-read", fill_in)


def fill_in(app: Sphinx, _name: str, source: list[str]) -> None:
    source[0] = PLACEHOLDER.sub(lambda match: generate(app, match[1]), source[0])


def generate(app: Sphinx, section: str) -> str:
    if section in ("glossary", "traps"):
        root = Path(app.srcdir)
        lessons = read_lessons(root, app.config.external_site_map)
        for lesson in lessons:
            app.env.note_dependency(str(source_of(root, lesson.name)))
        return glossary(lessons) if section == "glossary" else traps(lessons)
    # Imported here, because most builds need not wait for numba and matplotlib to load.
    from course_tools.book import api, models

    for path in source_files(library_folder()).values():
        app.env.note_dependency(str(path))
    return api.page() if section == "api" else models.page()


def glossary(lessons: Sequence[Lesson]) -> str:
    entries = sorted(
        ((term, text, lesson) for lesson in lessons for term, text in lesson.terms),
        key=lambda entry: entry[0].casefold(),
    )
    parts = []
    for letter, group in itertools.groupby(entries, key=lambda entry: entry[0][0].upper()):
        parts.append(f"## {letter}")
        for term, text, lesson in group:
            source = f"{{doc}}`{lesson.title} </{lesson.name}>`"
            parts.append(f"{{term}}`{term}`\n: {myst.portable(text, lesson.name)} ({source})")
    return "\n\n".join(parts)


def traps(lessons: Sequence[Lesson]) -> str:
    parts = []
    for lesson in lessons:
        if found := lesson.traps:
            parts.append(f"## {{doc}}`{lesson.title} </{lesson.name}>`")
        for trap in found:
            title = trap.argument.removeprefix("Trap:").strip()
            # Only a plain first word takes a capital: "dt" and "pA" must keep their case.
            title = re.sub(r"^(a|[a-z]{2,}(?<!dt))\b", lambda word: word[0].capitalize(), title)
            body = myst.portable(trap.body, lesson.name)
            parts.append(f"`````{{admonition}} {title}\n:class: warning\n\n{body}\n`````")
    return "\n\n".join(parts)
