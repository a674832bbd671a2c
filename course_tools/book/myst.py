"""Find the MyST constructs that the lessons use, without running Sphinx."""

import posixpath
import re
import textwrap
from dataclasses import dataclass

from markdown_it import MarkdownIt
from mdit_py_plugins.colon_fence import colon_fence_plugin

ROLE = re.compile(r"\{(?P<kind>[a-z:]+)\}`(?:(?P<text>[^`]*?)\s*<)?(?P<target>[^`<>]+)>?`")
EQUATION_LABEL = re.compile(r"\$\$[ \t]*\(([\w:-]+)\)[ \t]*$", re.MULTILINE)
TARGET = re.compile(r"^\([\w:-]+\)=\n", re.MULTILINE)
OPTION = re.compile(r":([\w-]+):[ \t]*(.*)\n")
PARSER = MarkdownIt().use(colon_fence_plugin)


@dataclass(frozen=True)
class Directive:
    name: str
    argument: str
    options: dict[str, str]
    body: str
    lines: slice

    @property
    def classes(self) -> list[str]:
        return [self.name, *self.options.get("class", "").split()]


def directives(text: str) -> list[Directive]:
    """The outermost fenced directives of some Markdown, in order."""
    found = []
    for token in PARSER.parse(text):
        opening = re.match(r"\{([\w-]+)\}\s*(.*)", token.info.strip())
        if opening and token.map:
            body, options = token.content, {}
            while option := OPTION.match(body):
                options[option[1]] = option[2].strip()
                body = body[option.end() :]
            found.append(
                Directive(opening[1], opening[2], options, body.strip(), slice(*token.map))
            )
    return found


def definitions(glossary: str) -> list[tuple[str, str]]:
    """The terms of a glossary block with their definitions. Synonyms share one."""
    entries = re.findall(r"((?:^\S.*\n)+)((?:^[ \t]+.*\n|^\n)+)", f"{glossary}\n", re.MULTILINE)
    return [
        (term.strip(), " ".join(textwrap.dedent(text).split()))
        for terms, text in entries
        for term in terms.splitlines()
    ]


def page_of(target: str, page: str) -> str:
    """The page that a `{doc}` link to `target` on `page` leads to."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), target)).lstrip("/")


def portable(text: str, page: str) -> str:
    """Text from `page`, changed so that it can be repeated on another page."""

    def from_root(role: re.Match[str]) -> str:
        if role["kind"] != "doc":
            return role[0]
        target = f"/{page_of(role['target'], page)}"
        return f"{{doc}}`{role['text']} <{target}>`" if role["text"] else f"{{doc}}`{target}`"

    return ROLE.sub(from_root, EQUATION_LABEL.sub("$$", text))
