"""Seeded mixes of idioms give the same values, and fail in the same cells, as in Jupyter."""

import contextlib
import json
import random
import re

import pytest

from autograder.core.answers import Request
from autograder.core.limits import Limits
from autograder.running.job import Work
from autograder.running.runner import Runner
from tests.support import in_kernel, notebook, printed

# Each is some cells that leave a value in V. N is a number of its own.
IDIOMS = [
    ["N + 0.5", "V = round(_, 3)"],
    ["N", "N + 1", "x = 3", "N + 2;", "V = [_, __]"],
    ["N * 2", "V = Out[max(Out)] + len(In)"],
    ["%%capture shown\nprint(N)", "V = shown.stdout"],
    ["%time V = N", "%%time\nV += 1"],
    ["took = %timeit -o -q -n1 -r1 N + 1", "V = took.loops"],
    ["%mkdir dN", "%cd dN", "import os\nV = os.path.basename(os.getcwd())", "%cd -"],
    ["kept = N\n%store kept", "del kept\n%store -r kept\nV = kept"],
    ["%env SETTING=N", "import os\nV = os.environ['SETTING']"],
    ["%precision 2\n%config InlineBackend.figure_format = 'png'\n%xmode Plain\n%who\nV = N"],
    ["%autosave 60\n%pdb off\n%history\nV = N"],
    ["%%writefile sN.py\nfrom_script = N", "%run sN.py\nV = from_script"],
    [
        "name = 'fN'\n!mkdir -p {name}/a && echo N > $name/a/x.txt",
        "!cp {name}/a/x.txt {name}/y",
        "V = !cat fN/y",
    ],
    ["%%bash\nmkdir gN\ntouch gN/a gN/b\nrm gN/a", "V = !ls gN"],
    [
        "import os, subprocess\nos.system('mkdir hN')",
        "subprocess.run(['touch', 'hN/a'])\nV = os.listdir('hN')",
    ],
    [
        "import asyncio\nasync def f():\n    return N\ntask = asyncio.create_task(f())",
        "V = await task",
    ],
    ["import asyncio\nV = N\nV = asyncio.run(asyncio.sleep(0, 1))"],
    [
        "from multiprocessing.pool import ThreadPool",
        "with ThreadPool(2) as pool:\n    V = pool.map(abs, [-N, 1])",
    ],
    [
        "from concurrent.futures import ThreadPoolExecutor as Pool",
        "V = Pool().submit(abs, -N).result()",
    ],
    ["import sys\nV = 'google.colab' in sys.modules or 'google.colab' in str(get_ipython())"],
    ["try:\n    import google.colab\n    V = 'colab'\nexcept ImportError:\n    V = N"],
    ["import getpass, os\nV = bool(getpass.getuser() and os.path.expanduser('~'))"],
    ["import matplotlib.pyplot as plt\nplt.plot([N])", "V = len(plt.gca().lines)"],
    ["V = N\n1 / 0\nV = 0"],
    ["V = N", "V = = 0", "%no_such_magic\nV = 0"],
    ["from sklearn.cluster import KMeans\nV = KMeans(2, n_init=2).fit([[0], [1], [N]]).inertia_"],
    ["import numba\n@numba.njit(cache=True)\ndef twice(x):\n    return 2 * x\nV = twice(N)"],
]


@pytest.mark.parametrize("seed", range(3))
def test_a_mix_of_idioms(seed, runner, tmp_path, monkeypatch):
    draw = random.Random(seed)
    # The first mix has them all; the others leave out the two that take seconds to import.
    chosen = draw.sample(IDIOMS, len(IDIOMS)) if seed == 0 else draw.sample(IDIOMS[:-2], 12)
    names = [f"v{index}" for index in range(len(chosen))]
    cells = []
    for name, idiom in zip(names, chosen, strict=True):
        number = str(draw.randrange(10, 10**6))
        cells += [with_number(cell, number).replace("V", name) for cell in idiom]
    ours = runner.run(Work(cells), [Request(name, "") for name in names], Limits())

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / ".ipython"))
    monkeypatch.delenv("MPLBACKEND")
    last = f"import json\nprint(json.dumps({{n: globals().get(n) for n in {names}}}))"
    theirs = in_kernel(notebook(*cells, last), tmp_path, allow_errors=True).cells
    failed = [
        index
        for index, cell in enumerate(theirs)
        if any("ename" in out or "UsageError" in out.get("text", "") for out in cell.outputs)
    ]
    assert [(e.cell, cells[e.cell]) for e in ours.errors] == [(i, cells[i]) for i in failed], (
        ours.errors
    )
    assert ours.answers == json.loads(printed(theirs[-1])) and not ours.skipped


def with_number(cell, number):
    return re.sub(r"N\b", number, cell)


def value_of(runner, *cells):
    run = runner.run(Work(cells, {"data.csv": b"7"}), [Request("v", "")], Limits())
    return run.answers.get("v"), run


def test_a_notebook_that_was_written_for_colab(runner):
    opening = (
        "from google.colab import drive, files, userdata, output\nimport os\n"
        "from google.colab.patches import cv2_imshow\n%load_ext google.colab.data_table\n"
        "drive.mount('/content/drive')\nos.chdir('/content/drive/MyDrive/lab')"
    )
    assert value_of(runner, opening, "v = int(files.upload()['data.csv'])")[0] == 7


def test_autoreload(runner):
    cells = ["%load_ext autoreload\n%autoreload 2", "%%writefile m.py\ndef f(): return 0"]
    cells += [
        "import m, time\ntime.sleep(1.1)",
        "%%writefile m.py\ndef f(): return 12",
        "v = m.f()",
    ]
    assert value_of(runner, *cells)[0] == 12


def test_a_command_never_reaches_outside_the_folder(tmp_path):
    (tmp_path / "kept").write_text("")
    with contextlib.closing(Runner(portable=True)) as unguarded:
        _, run = value_of(
            unguarded, f"!rm {tmp_path}/kept", f"!echo x > {tmp_path}/new", "!ls | wc"
        )
    assert len(run.skipped) == 3 and [path.name for path in tmp_path.iterdir()] == ["kept"]


def test_a_limit_of_the_grader_is_not_blamed_on_the_order_of_cells(grade, course):
    cell = "import multiprocessing\nowl_lambda = multiprocessing.Pool(2).apply(abs, [0.9836])"
    result = grade({"a.ipynb": notebook(cell)}, course.assignment("owl_growth"))["a"]
    assert "may work on your own machine" in result["notes"][-1] and result["parts"][1]["review"]
    assert "Restart" not in result["notes"][-1]
