import contextlib
import os
import tempfile
from pathlib import Path

from autograder.course.loading import Course
from autograder.running.runner import Runner
from tests.corpus import PINNED, agreement, grade_all, pinned_lines
from tests.support import ROOT

os.environ["MPLBACKEND"] = "agg"
with tempfile.TemporaryDirectory() as folder, contextlib.closing(Runner()) as runner:
    graded = grade_all(Course(ROOT), runner, Path(folder))
PINNED.write_text("".join(f"{line}\n" for line in pinned_lines(graded)))
for collection in ("writing", "habits"):
    print(collection, dict(agreement(graded, collection)))
