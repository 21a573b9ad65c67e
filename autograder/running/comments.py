"""A cell without its prose, for whatever looks for a word in it."""

import re

# No branch can fail once it has begun, so nothing is read twice. An unclosed string ends with
# its line or, if it is triple-quoted, with the cell.
_COMMENT_OR_STRING = re.compile(
    r"#[^\r\n]*"
    + "".join(rf"|{q * 3}(?:[^{q}\\]+|\\.?|{q}(?!{q * 2}))*(?:{q * 3})?" for q in "'\"")
    + "".join(rf"|{q}(?:[^{q}\\\n]+|\\.?)*{q}?" for q in "'\""),
    re.DOTALL,
)
_ENDS_A_STATEMENT = re.compile(r"[ \t]*(?:[#;\r\n]|\Z)")


def without_comments(source: str) -> str:
    """Comments are dropped, and docstrings and other strings that stand alone are emptied.

    Other strings stay, since they may be run or imported. The source need not be valid Python,
    and the time is linear in its length.
    """
    pieces: list[str] = []
    depth = end = 0
    for match in _COMMENT_OR_STRING.finditer(source):
        code, is_first = source[end : match.start()], not end
        end = match.end()
        depth += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
        pieces.append(code)
        if match[0][0] != "#":
            is_alone = (
                depth <= 0
                and _starts_a_statement(f"\n{code}" if is_first else code)
                and _ENDS_A_STATEMENT.match(source, end)
            )
            pieces.append('""' if is_alone else match[0])
    return "".join(pieces) + source[end:]


def _starts_a_statement(before: str) -> bool:
    """Whether a string does that follows this code. An f-string does not count: it runs code."""
    before = before.rstrip("rRuU").rstrip(" \t")
    if before.endswith(":") and before.rpartition("\n")[2][:-1].strip().isidentifier():
        return False  # It is an annotation.
    return before.endswith(("\n", ":", ";")) and not before.endswith(("\\\n", "\\\r\n"))
