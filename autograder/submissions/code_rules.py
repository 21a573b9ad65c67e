"""Find what a part forbids, in the code that its answer is made from."""

import ast
from collections.abc import Collection, Sequence

from ..core import text
from .code import Code

_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_CONSTRUCTS: dict[str, tuple[type[ast.AST], ...]] = {
    "for": (ast.For, *_COMPREHENSIONS),
    "while": (ast.While,),
    "loop": (ast.For, ast.While, *_COMPREHENSIONS),
}


def breach(code: Code, name: str, forbidden: Sequence[str], answers: Collection[str]) -> str | None:
    """The first thing that is forbidden, and where it is used.

    The search follows the student's own variables and helpers back, and stops at other answers.
    A loop is another part's if it is in that part's cell, and this part computes on from it.
    """
    aliases = {
        alias.asname: alias.name
        for statement in code.statements
        for alias in statement.nodes
        if isinstance(alias, ast.alias) and alias.asname
    }
    own = code.assigning(name)[-1:]
    computes = any(isinstance(node, ast.BinOp) for s in own for node in s.nodes)
    others = {s.cell for s in code.statements if computes and not s.assigns.isdisjoint(answers)}
    others -= {s.cell for s in own}
    for statement in code.behind(name, answers):
        is_anothers = statement.cell in others and not statement.is_function
        words = [word for word in forbidden if not (is_anothers and word in _CONSTRUCTS)]
        for node in statement.nodes:
            for word in words:
                if _is_use(node, word, aliases, code, answers):
                    line = code.line(statement.cell, getattr(node, "lineno", 1))
                    return (
                        f"`{word}`, but code cell {statement.cell + 1} has {text.code(line, 100)}"
                    )
    return None


def _is_use(
    node: ast.AST, word: str, aliases: dict[str, str], code: Code, answers: Collection[str]
) -> bool:
    if word in _CONSTRUCTS:
        return isinstance(node, _CONSTRUCTS[word]) and not _only_makes_labels(node)
    last = word.rpartition(".")[2]
    if isinstance(node, ast.Attribute):
        return node.attr == last
    if not (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)):
        return False
    return aliases.get(node.id, node.id).rpartition(".")[2] == last and (
        node.id in answers or node.id not in code.own_names
    )


def _only_makes_labels(node: ast.AST) -> bool:
    match getattr(node, "elt", None):
        case ast.JoinedStr() | ast.BinOp(left=ast.Constant(value=str())):
            return True
        case ast.Call(func=ast.Attribute(value=ast.Constant(value=str()))):
            return True
    return False
