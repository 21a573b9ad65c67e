"""Read a script as a notebook with one top-level statement a cell.

The split is lexical, because an exported script need not be valid Python (`!pip` stays in
it), and one broken statement must not take the others with it.
"""

import re
from collections.abc import Iterator

from ..core.errors import Unreadable
from .notebooks import Cell, Notebook

_TOKEN = re.compile(r"""\\.|\"\"\"|'''|["'#()\[\]{}]""")
_CONTINUES = re.compile(r"(else|elif|except|finally)\b|[\s#)\]}]|$")
_SURELY_NEW = re.compile(r"(def|class|import|from) |[A-Za-z_]\w* = |grader\.|\"\"\"")
_MOST_LINES = 100_000
_COLAB_MAGIC = re.compile(
    r"^# Commented out IPython magic.*\n# %%\w+.*\n((?:#.*\n?)*)", re.MULTILINE
)


def parse_script(text: str) -> Notebook:
    if text.count("\n") > _MOST_LINES:
        raise Unreadable(f"It has over {_MOST_LINES} lines.")
    # Colab comments out the whole of a cell that starts with a magic such as %%time.
    text = _COLAB_MAGIC.sub(lambda cell: "\n\n" + re.sub(r"(?m)^# ?", "", cell[1]), text)
    cells = []
    for line, statement, comments in _statements(text.split("\n")):
        if statement.startswith('"""') and statement.rstrip().endswith('"""'):
            cells.append(Cell(statement.rstrip()[3:-3], False, line))
        elif statement.strip():
            cells.append(Cell(statement, True, line))
        if comments.strip():
            cells.append(Cell(comments, False, line))
    return Notebook(cells)


def _statements(lines: list[str]) -> Iterator[tuple[int, str, str]]:
    """Each statement's first line and text, and the comments after it, which may be prose."""
    start = end = depth = 0
    quote = previous = ""
    for number, line in enumerate(lines):
        unclosed = depth > 0 and not lines[number - 1].strip() and _SURELY_NEW.match(line)
        free = not quote and (depth <= 0 or unclosed)
        joined = previous.startswith("@") or lines[number - 1].endswith("\\")
        if free and not joined and not _CONTINUES.match(line):
            yield start + 1, "\n".join(lines[start:end]), _comments(lines[end:number])
            start, depth, previous = number, 0, line
        elif free and line.startswith(("def ", "class ", "async ")):
            previous = line
        if quote or (line.strip() and not line.startswith("#")):
            end = number + 1
        if quote or not line.lstrip().startswith(("!", "%")) or depth > 0:
            quote, depth = _scan(line, quote, depth)
    yield start + 1, "\n".join(lines[start:end]), _comments(lines[end:])


def _comments(lines: list[str]) -> str:
    prose = [line for line in lines if not re.match(r"# (In\[|%%)", line)]
    return "\n".join(
        line if line.startswith("# Handout:") else re.sub(r"^# ?", "", line) for line in prose
    )


def _scan(line: str, quote: str, depth: int) -> tuple[str, int]:
    """The open string and the depth of brackets after this line."""
    for token in _TOKEN.findall(line):
        if quote:
            quote = "" if token.startswith(quote) else quote
        elif token == "#":
            break
        elif token[0] in "\"'":
            quote = token
        elif token[0] != "\\":
            depth += 1 if token in "([{" else -1
    return (quote if len(quote) == 3 or line.endswith("\\") else ""), depth
