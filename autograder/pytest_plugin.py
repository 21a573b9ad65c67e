"""`pytest --assignment NAME --submission FILE`: one test a part.

pytest loads this module in every run, so until both options are given it does nothing: it
imports no more of the package, and claims no option that another project may have.
"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .results.record import SubmissionResult

_OPTIONS = {"--assignment", "--submission"}


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(
    early_config: pytest.Config, parser: pytest.Parser, args: list[str]
) -> None:
    if not {str(argument).partition("=")[0] for argument in args} >= _OPTIONS:
        return
    group = parser.getgroup("leslie-autograder")
    group.addoption("--assignment", metavar="NAME|RELEASE", help="what to grade against")
    group.addoption("--submission", type=Path, help="one student's notebook, folder or zip")
    group.addoption("--course", type=Path, help="the course's folder")
    # A conftest.py beside the submission is a student's code, and would run beside the key.
    early_config.known_args_namespace.noconftest = True
    early_config.pluginmanager.register(_Grader(), "leslie-autograder-run")


class _Grader:
    result: "SubmissionResult | None" = None

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> bool:
        from .core.errors import UsageError
        from .grading.target import load_target

        self.options = options = session.config.option
        if not options.submission.exists():
            raise pytest.UsageError(f"{options.submission} does not exist. Check its name.")
        try:
            self.assignment = load_target(options.assignment, options.course)
        except UsageError as error:
            raise pytest.UsageError(str(error)) from None
        items: list[pytest.Item] = []
        for exercise, part in self.assignment.parts():
            item = _PartTest.from_parent(
                session, name=part.name, nodeid=f"{exercise.name}::{part.name}", grader=self
            )
            item.extra_keyword_matches.add(exercise.name)
            if part.by_hand:
                item.add_marker(pytest.mark.skip(reason="a written answer is marked by hand"))
            session.ihook.pytest_itemcollected(item=item)
            items.append(item)
        session.ihook.pytest_collection_modifyitems(
            session=session, config=session.config, items=items
        )
        session.items, session.testscollected = items, len(items)
        session.ihook.pytest_collection_finish(session=session)
        return True

    def graded(self) -> "SubmissionResult":
        """The notebook runs once, when the first test needs it."""
        from .grading.single import grade_one

        if self.result is None:
            protected = [Path(self.options.assignment), *filter(None, [self.options.course])]
            self.result = grade_one(self.assignment, self.options.submission, protected)
        return self.result

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        from .core.text import log_safe

        if result := self.result:
            terminalreporter.section("leslie-autograder")
            for warning in result.warnings:
                terminalreporter.line(log_safe(warning))
            for part in result.parts:
                if part.review:
                    terminalreporter.line(log_safe(f"For review: {part.name}. {part.review}"))
            if result.status == "graded":
                terminalreporter.line(
                    f"Automatic score: {result.auto_score:g} / {result.auto_max_score:g}"
                )


class _PartTest(pytest.Item):
    def __init__(self, *, grader: _Grader, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._grader = grader

    def setup(self) -> None:
        result = self._grader.graded()
        if result.status != "graded":
            self._fail(f"{result.status}: {' '.join(result.warnings)}")

    def runtest(self) -> None:
        mark = next(part for part in self._grader.graded().parts if part.name == self.name)
        self.user_properties += [
            ("status", mark.status),
            ("score", mark.score),
            ("max_score", mark.max_score),
        ]
        if mark.bonus and mark.score != mark.max_score:
            pytest.skip(f"A bonus part. {mark.feedback}")
        if mark.score != mark.max_score:
            self._fail(f"{mark.status}, {mark.score or 0:g} of {mark.max_score:g}. {mark.feedback}")

    def _fail(self, message: str) -> None:
        from .core.text import log_safe

        pytest.fail(log_safe(message), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self._grader.options.submission, 0, self.nodeid.replace("::", ": ")
