"""Wording helpers, and the means by which a student's text stays text."""

import re

# Controls, lone surrogates, and the marks that reverse the direction of what follows.
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def one_line(text: str, width: int = 200) -> str:
    line = printable(" ".join(text[: width * 4].split()))
    return line if len(line) <= width else line[: width - 1] + "…"


def code(text: str, width: int = 200) -> str:
    """Untrusted text as a Markdown code span that it cannot leave."""
    return "`" + (one_line(text, width).replace("`", "'") or " ") + "`"


def as_markdown(text: str) -> str:
    """Markdown that shows this text as it was typed."""
    return re.sub(r"([\\`*_$<\[&~]|^[#>+-])", r"\\\1", text, flags=re.MULTILINE)


def log_safe(text: str) -> str:
    """Text that neither a terminal nor a CI runner takes for a command, wherever lines break."""
    return re.sub(r":(?=:)|#(?=#(?:vso)?\[)", r"\g<0> ", printable(text))


def count(number: float, noun: str, plural: str | None = None) -> str:
    return f"{number:g} {noun if number == 1 else plural or noun + 's'}"


def listed(words: list[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def inert(text: str) -> str:
    """Text that no spreadsheet runs as a formula."""
    return (
        f"'{text}"
        if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
        else text
    )
