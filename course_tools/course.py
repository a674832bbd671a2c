"""Find the course's source files: in the folder being worked in, or in the installed package."""

from dataclasses import dataclass
from pathlib import Path

from course_tools.errors import CourseError

PACKAGE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Course:
    """A folder with `_toc.yml`, `chapters/` and `solutions/`."""

    root: Path

    @classmethod
    def installed(cls) -> "Course":
        """The copy inside the wheel, or the checkout if the install is editable."""
        packaged = PACKAGE / "content"
        return cls(packaged if packaged.is_dir() else PACKAGE.parent)

    @classmethod
    def find(cls) -> "Course":
        """The course that contains the working directory, or else the installed one."""
        here = Path.cwd()
        for folder in (here, *here.parents):
            if (folder / "_toc.yml").is_file() and (folder / "chapters").is_dir():
                return cls(folder)
        return cls.installed()

    @property
    def workspace(self) -> Path:
        """Where output goes by default. Seen from outside, the course may be read-only."""
        return self.root if Path.cwd().is_relative_to(self.root) else Path.cwd()

    @property
    def assignments(self) -> list[str]:
        notebooks = self.root.glob("solutions/*/*.ipynb")
        return sorted(path.stem for path in notebooks if path.stem == path.parent.name)

    def solution(self, assignment: str) -> Path:
        if assignment not in self.assignments:
            known = ", ".join(self.assignments) or f"none ({self.root / 'solutions'} is empty)"
            raise CourseError(f"There is no assignment {assignment!r}. Assignments: {known}.")
        return self.root / "solutions" / assignment / f"{assignment}.ipynb"
