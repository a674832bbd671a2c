"""Number figures and equations within their lesson: Fig. 2.3.1 is the first of lesson 2.3.

Sphinx can do so only if it also numbers every heading, and the assignments with the lessons.
"""

from typing import Any

from sphinx.application import Sphinx

from course_tools.book.lessons import number_in


def setup(app: Sphinx) -> None:
    # Sphinx numbers at priority 500, and rewrites each page whose numbers it finds changed.
    app.connect("env-get-updated", restore_running_numbers, priority=400)
    app.connect("env-get-updated", number_by_lesson, priority=600)


def restore_running_numbers(_app: Sphinx, env: Any) -> list[str]:
    env.toc_fignumbers = getattr(env, "course_running_numbers", {})
    return []


def number_by_lesson(_app: Sphinx, env: Any) -> list[str]:
    env.course_running_numbers = env.toc_fignumbers
    env.toc_fignumbers = {
        page: {
            kind: {
                anchor: (*number_in(env.titles[page].astext()), count)
                for count, anchor in enumerate(anchors, start=1)
            }
            for kind, anchors in kinds.items()
        }
        for page, kinds in env.course_running_numbers.items()
    }
    return []
