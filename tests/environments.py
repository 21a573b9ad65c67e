"""Virtual environments that share this one's libraries, so that they need no network."""

import sys
import sysconfig
from pathlib import Path

from tests.support import run


def environment_without_this_package(folder, leave_out=()):
    """Its `bin` folder. Every other installed package is linked in."""
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    (packages,) = folder.glob("lib/python*/site-packages")
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if not any(
            word in entry.name.lower() for word in ("autograder", "__pycache__", *leave_out)
        ):
            (packages / entry.name).symlink_to(entry)
    assert run(folder / "bin" / "python", "-c", "import autograder", cwd=folder, status=1)
    return folder / "bin"
