"""Virtual environments that share this one's libraries, so that they need no network."""

import json
import os
import re
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

from tests.support import run, write

# Only Jupyter's server needs rfc3987_syntax, but nbformat loads it if it can, which takes seconds.
_LEFT_OUT = ("autograder", "rfc3987")


def environment_without_this_package(folder, leave_out=(), python=sys.executable):
    """Its `bin` folder. Every other installed package is linked in."""
    run(python, "-m", "venv", "--without-pip", folder)
    (packages,) = folder.glob("lib/python*/site-packages")
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if not any(word in entry.name.lower() for word in (*_LEFT_OUT, *leave_out)):
            (packages / entry.name).symlink_to(entry)
    assert run(folder / "bin" / "python", "-c", "import autograder", cwd=folder, status=1)
    return folder / "bin"


def with_kernel(scripts):
    """Environment variables under which Jupyter starts this environment's Python as its kernel."""
    folder = scripts.parent / "share" / "jupyter" / "kernels" / "python3"
    folder.mkdir(parents=True, exist_ok=True)
    command = [str(scripts / "python"), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": command, "display_name": "Python 3", "language": "python"}
    (folder / "kernel.json").write_text(json.dumps(spec))
    return {
        "JUPYTER_PATH": str(folder.parents[1]),
        "PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}",
    }


def otter_run(scripts, bundle, submission, folder):
    """Each part's status and score under real `otter run`, and Otter's own total."""
    command = [scripts / "python", "-m", "otter", "run", "-a", bundle, "-o", folder, submission]
    run(*command, cwd=folder, env=with_kernel(scripts))
    tests = json.loads((folder / "results.json").read_text())["tests"]
    output = "\n".join(test["output"] for test in tests)
    found = re.findall(
        r"^ *(\w+) (?:message:|result:\n.*failed\n *) (\w+), ([\d.]+) of",
        output,
        re.M,
    )
    return {name: (status, float(score)) for name, status, score in found}, sum(
        test.get("score", 0) for test in tests
    )


def gradescope_run(bundle, root, files, metadata="{}", python=sys.executable, under=()):
    """Unpack a bundle as Gradescope does, and run its scripts on a submission."""
    if not root.exists():
        # The libraries are already in place, so setup.sh's install has nothing to download.
        environment_without_this_package(root / "venv", ["otter"], python)
        zipfile.ZipFile(bundle).extractall(root / "source")
        run("bash", root / "source" / "setup.sh", cwd=root, env={"PIP_NO_INDEX": "1"})
        shutil.copy(root / "source" / "run_autograder", root)
        (root / "run_autograder").chmod(0o755)
    shutil.rmtree(root / "submission", ignore_errors=True)
    (root / "submission").mkdir()
    write(root / "submission", files)
    write(root, {"submission_metadata.json": metadata})
    run(*under, root / "run_autograder", cwd=root, status=None)
    return json.loads((root / "results" / "results.json").read_text())
