"""A solution notebook's outputs are made without Jupyter, and must be what it would save."""

import nbformat
import pytest

from autograder.core.errors import UsageError
from autograder.core.limits import Limits
from autograder.release.outputs import SHELL_VARIABLES, with_outputs
from tests.support import in_kernel, notebook, write

FILES = {"beside.py": b"n = 7\n", "data/a.txt": b"text"}
CELLS = [
    "import os, sys, warnings\nimport matplotlib.pyplot as plt, pandas as pd, sympy as sp\n"
    "from IPython.display import JSON, Image, Markdown, clear_output",
    "import beside\nprint('λ', beside.n, open('data/a.txt').read(), end='')\n{'a', 'b', 'c'}",
    " ",
    "print(1)\nwarnings.warn('left out')\nprint(2)\ndisplay(Markdown('*x*'))\nprint(3)\n4;",
    "sp.Matrix([[sp.sqrt(2), 1]])",
    "_.shape, __name__",
    "pd.DataFrame([range(1000, 1030)] * 2)",
    "plt.plot([1, 2])\nplt.show()\nprint('between')\nplt.figure()\nplt.title('at the end')",
    "display(JSON({'a': [1]}), Image(b'\\x89PNG\\r\\n\\x1a\\n', width=3))",
    "print('gone')\nclear_output()\ndisplay(1)\nclear_output(wait=True)\nprint('kept')\n"
    "clear_output(wait=True)",
    "handle = display('first', display_id=True)",
    "handle.update('second')",
    "import asyncio\nawait asyncio.sleep(0, 'awaited')",
]


def as_saved(document):
    """Each cell's number and outputs, less standard error, with neighbouring prints joined."""
    for cell in document.cells:
        outputs = []
        for output in (o for o in cell.outputs if o.get("name") != "stderr"):
            if outputs and "text" in output and "text" in outputs[-1]:
                outputs[-1].text += output.text
            else:
                outputs.append(output)
        yield cell.execution_count, outputs


def test_the_outputs_are_those_of_a_real_kernel(tmp_path, monkeypatch):
    ours = nbformat.reads(with_outputs(notebook(*CELLS), FILES), 4)
    nbformat.validate(ours)
    for name, value in SHELL_VARIABLES.items():
        monkeypatch.setenv(name, value)
    real = in_kernel(notebook(*CELLS), write(tmp_path, FILES))
    assert [(cell.execution_count, cell.outputs) for cell in ours.cells] == list(as_saved(real))


def test_what_another_process_prints_is_kept_in_its_place():
    text = with_outputs(notebook("import os\nprint(1)\nos.system('echo 2')\nprint(3)"), {})
    assert [output.text for output in nbformat.reads(text, 4).cells[0].outputs] == ["1\n2\n3\n"]


@pytest.mark.parametrize(
    "cell, said",
    [
        ("1 / 0", "fails with ZeroDivisionError: division by zero"),
        ("x = (", "fails with SyntaxError"),
        ("input()", "fails with EOFError"),
        ("raise SystemExit(3)", "fails with SystemExit: 3"),
        ("import os; os._exit(0)", "ends its own process"),
        ("while True: pass", "ran for more than 2 s"),
    ],
)
def test_a_cell_that_fails_is_named(cell, said):
    with pytest.raises(UsageError, match=said) as error:
        with_outputs(notebook("a = 1", cell, "b = 2"), {}, Limits(cell_seconds=2))
    assert str(error.value).endswith(f"\n{cell}")
