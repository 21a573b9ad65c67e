"""What a student is told is wrong with a file that they handed in."""

from dataclasses import dataclass

# In server.sqlite these words end the line that marks a receipt as holding no work. They are part
# of the stored format, so to reword what students read, change `Notice.text` alone.
_STORED_ENDING = " An earlier attempt, if you have one, still counts."


@dataclass(frozen=True)
class Notice:
    """Each piece is Markdown."""

    no_work: str = ""  # why the file holds nothing to grade; empty if it holds work
    warnings: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """As the student reads it; empty if nothing is wrong."""
        return self.to_stored()

    def to_stored(self) -> str:
        first = [self.no_work + _STORED_ENDING] if self.no_work else []
        return "\n".join([*first, *self.warnings])

    @classmethod
    def from_stored(cls, text: str) -> "Notice":
        no_work, _, rest = f"{text}\n".rpartition(f"{_STORED_ENDING}\n")
        return cls(no_work, tuple(filter(None, rest.split("\n"))))
