"""Generate and grade numeric and symbolic exercises in Jupyter notebooks.

The public interface is the names in `__all__`, the `autograder` command, the pytest options and the
stored formats (docs/reference.md). Every submodule is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api.functions import generate, grade, read_results
    from .api.outcomes import PartMark, Release, Results, Similar, StudentMarks
    from .core.errors import UsageError

__version__ = "1.4.0"
__all__ = [
    "PartMark",
    "Release",
    "Results",
    "Similar",
    "StudentMarks",
    "UsageError",
    "generate",
    "grade",
    "read_results",
]


def __getattr__(name: str) -> Any:
    """Loaded when first used, since pytest imports this package in every run of any project."""
    if name not in __all__:
        raise AttributeError(f"module 'autograder' has no attribute '{name}'")
    functions, outcomes = (
        importlib.import_module(f".api.{m}", __name__) for m in ("functions", "outcomes")
    )
    return {**vars(functions), **vars(outcomes)}[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
