"""Turn AUTOTEST lines into assertions, from a course's templates and the solution's values."""

import hashlib
import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml

from ..core.errors import UsageError
from ..files import read_source
from .autotest_kernel import CodeFailed, kernel_beside
from .nbgrader_cells import MarkedCell
from .nbgrader_config import in_course

_DIRECTIVE = re.compile(r"(?m)^[ \t]*#(.*?)AUTOTEST(.*)")
_SHAPE = "'dispatch', 'normalize', 'check', and 'templates' with a 'default' list of test and fail"


def expand_autotests(
    source: Path, kernel: str, cells: Sequence[MarkedCell], files: Mapping[str, bytes]
) -> None:
    """Rewrites the text of the cells that have such lines."""
    asking = [cell for cell in cells if cell.is_code and _DIRECTIVE.search(cell.text)]
    if not asking:
        return
    for cell in asking:
        if cell.kind != "test":
            raise cell.fault("it has AUTOTEST but is not marked as an autograder test. Mark it so.")
    if not (path := in_course(source, "autotests.yml")):
        raise asking[0].fault(
            "AUTOTEST needs an autotests.yml. Put one beside the notebook or in the course's root."
        )
    templates = _templates(path, kernel)
    with kernel_beside(files) as run:
        for cell in (cell for cell in cells[: asking[-1].number] if cell.is_code):
            try:
                cell.text = "\n".join(_expanded(cell, templates, run))
            except CodeFailed as error:
                raise cell.fault(
                    f"AUTOTEST needs the solution's values, but this cell fails ({error}). "
                    "Correct it."
                ) from None
            except jinja2.TemplateError as error:
                raise UsageError(f"{path}: a template is faulty ({error}). Correct it.") from None


def _templates(path: Path, kernel: str) -> dict[str, Any]:
    try:
        kernels = yaml.safe_load(read_source(path))
        found = kernels[kernel if kernel in kernels else "python3"]
        tests = [*found["templates"]["default"], *itertools.chain(*found["templates"].values())]
        texts = [found[key] for key in ("dispatch", "normalize", "check")]
        texts += [test[key] for test in tests for key in ("test", "fail")]
        texts += [found.get(key) or "" for key in ("setup", "hash", "success")]
        if all(isinstance(text, str) for text in texts):
            return dict(found)
    except yaml.YAMLError as error:
        raise UsageError(f"{path} is not valid YAML. Correct it:\n{error}") from None
    except (KeyError, TypeError, AttributeError):
        pass
    raise UsageError(f"{path} is incomplete. Under '{kernel}', give {_SHAPE}.")


def _expanded(
    cell: MarkedCell, templates: dict[str, Any], run: Callable[[str], str]
) -> Iterator[str]:
    # Salted as nbgrader does, so that the cell reads the same in a handout of either tool.
    digest = hashlib.sha256(f"{cell.text}{cell.number - 1}".encode()).hexdigest()
    salts = (f"{number:x}" for number in itertools.count(int(digest, 16) % 10**6 + 1))
    setup, waiting, has_directive = templates.get("setup"), [], False
    for line in cell.text.split("\n"):
        if not (directive := _DIRECTIVE.match(line)):
            waiting.append(line)
            yield line
            continue
        run("\n".join(waiting))
        if setup and not has_directive:
            run(setup)
            yield setup
        waiting, has_directive = [], True
        is_hashed = "HASHED" in directive[1]
        if is_hashed and not templates.get("hash"):
            raise cell.fault("HASHED AUTOTEST needs a 'hash' in autotests.yml. Add one.")
        for snippet in filter(None, map(str.strip, directive[2].split(";"))):
            yield from _checks(snippet, next(salts) if is_hashed else None, templates, run)
            yield ""
    run("\n".join(waiting))
    if has_directive and templates.get("success"):
        yield templates["success"]


def _checks(
    snippet: str, salt: str | None, templates: dict[str, Any], run: Callable[[str], str]
) -> Iterator[str]:
    def filled(template: str, **values: str) -> str:
        return str(jinja2.Template(template).render(values))

    def value_of(code: str) -> str:
        return run(code).strip('"').strip("'")

    by_type = templates["templates"]
    its_type = value_of(filled(templates["dispatch"], snippet=snippet))
    for test in by_type.get(its_type, by_type["default"]):
        code = filled(templates["normalize"], snippet=filled(test["test"], snippet=snippet))
        code = filled(templates["hash"], snippet=code, salt=salt) if salt else code
        message = filled(test["fail"], snippet=snippet).replace('"', '\\"')
        yield filled(templates["check"], snippet=code, value=value_of(code), message=message)
