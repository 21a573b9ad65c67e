"""Generate and grade numeric and symbolic exercises in Jupyter notebooks.

The public interface is the names in `__all__`, the `autograder` command, the pytest options and the
stored formats (docs/reference.md). Every submodule is internal.
"""

from .api.functions import generate, grade, read_results
from .api.outcomes import PartMark, Release, Results, Similar, StudentMarks
from .core.errors import UsageError

__version__ = "1.1.0"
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
