"""Where a course's files are. This imports nothing heavy, so that `list` is quick."""

from pathlib import Path

from ..core.errors import UsageError, suggest

PACKAGE = Path(__file__).resolve().parent.parent
SETTINGS = "course"


def bundled_course() -> Path:
    """Inside the package when installed from a wheel; beside it in a checkout."""
    inside = PACKAGE / "bundled"
    return inside if inside.is_dir() else PACKAGE.parent


class CourseFolder:
    def __init__(self, root: Path | None = None) -> None:
        if root is None:
            root = Path() if Path("assignments").is_dir() else bundled_course()
        self.root = root
        self.solutions = root / "solutions"
        self.assignments = root / "assignments"
        self.decisions = self.assignments / "decisions"
        if not self.assignments.is_dir():
            raise UsageError(
                f"{root} has no assignments folder. Name a course's top folder with --course, "
                "or start one with 'autograder init'."
            )
        self.exercises = _specs(self.assignments)
        self.settings = self.exercises.pop(SETTINGS, None)
        self.sets = _specs(self.assignments / "sets")
        self.data = _specs(self.assignments / "data")
        for name in self.sets.keys() & self.exercises.keys():
            raise UsageError(f"{self.sets[name]}: an exercise has this name too. Rename one.")

    def check_known(self, name: str) -> None:
        if name not in self.sets and name not in self.exercises:
            raise UsageError(
                f"'{name}' is no set or exercise in {self.assignments}. "
                + suggest(name, [*self.sets, *self.exercises])
            )


def _specs(folder: Path) -> dict[str, Path]:
    specs: dict[str, Path] = {}
    for path in sorted(folder.glob("[!.]*")):
        if path.suffix.lower() in (".yaml", ".yml"):
            if path.stem in specs:
                raise UsageError(f"{path} and {specs[path.stem]} have one name. Remove one.")
            specs[path.stem] = path
    return specs
