"""Group the cells of an Otter source into questions, by their BEGIN and END cells."""

from dataclasses import dataclass, field

from .otter_cells import Cell


@dataclass
class QuestionBlock:
    opening: Cell
    # Each with its block: "question", "prompt" or "solution".
    cells: list[tuple[str, Cell]] = field(default_factory=list)
    tests: list[Cell] = field(default_factory=list)

    def within(self, block: str) -> list[Cell]:
        return [cell for name, cell in self.cells if name == block]


def grouped(cells: list[Cell]) -> list[Cell | QuestionBlock]:
    """The questions, and the cells between them."""
    items: list[Cell | QuestionBlock] = []
    opened: list[tuple[str, Cell]] = []
    question = None
    for cell in cells:
        if cell.boundary:
            _cross(cell, *cell.boundary, opened)
            if cell.boundary == ("begin", "question"):
                items.append(question := QuestionBlock(cell))
        elif not opened or not question:
            items.append(cell)
        elif opened[-1][0] != "tests":
            question.cells.append((opened[-1][0], cell))
        elif cell.text.strip():
            if not cell.is_code:
                raise cell.fault("only code cells can be tests. Move it out of the TESTS block.")
            question.tests.append(cell)
    if opened:
        block, cell = opened[-1]
        raise cell.fault(f"this block never ends. Add a raw cell '# END {block.upper()}'.")
    return items


def _cross(cell: Cell, side: str, block: str, opened: list[tuple[str, Cell]]) -> None:
    names, mark = [name for name, _ in opened], f"'# {side.upper()} {block.upper()}'"
    if side == "end" and names[-1:] == [block]:
        opened.pop()
    elif side == "begin" and names == ([] if block == "question" else ["question"]):
        opened.append((block, cell))
    elif side == "end" and block not in names:
        raise cell.fault(f"{mark} ends nothing. Add a raw cell '# BEGIN {block.upper()}' above.")
    elif not opened:
        raise cell.fault(f"{mark} is in no question. Add a raw cell '# BEGIN QUESTION' above.")
    else:
        raise cell.fault(
            f"{mark} comes while the block of cell {opened[-1][1].number} is open. Add a raw "
            f"cell '# END {names[-1].upper()}' above."
        )
