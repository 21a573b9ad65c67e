"""The manual as data: its pages, headings, links, examples and tables."""

import functools
import importlib.util
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

import click
from markdown_it import MarkdownIt

from autograder.cli import cli
from tests.support import ROOT

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


@dataclass(frozen=True)
class Block:
    place: str  # as a link names its section, such as "authoring.md#sets"
    language: str
    text: str


@dataclass
class Page:
    anchors: list[str] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    spans: list[str] = field(default_factory=list)  # the code within its sentences and tables


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


@functools.cache
def page(name):
    found, tokens = Page(), MarkdownIt().enable("table").parse(text(name))
    for before, token in zip([None, *tokens], tokens, strict=False):
        if token.type in ("fence", "code_block"):
            found.blocks.append(Block(f"{name}#{found.anchors[-1]}", token.info, token.content))
        elif token.type == "inline" and before.type == "heading_open":
            found.anchors.append(re.sub(r"[^\w -]", "", token.content.lower()).replace(" ", "-"))
        for child in [token, *(token.children or [])]:
            found.spans += [child.content] * (child.type == "code_inline")
            found.links += [child.attrs[key] for key in ("href", "src") if key in child.attrs]
            if child.type.startswith("html"):
                found.links += re.findall(r'(?:href|src)="(.*?)"', child.content)
    return found


def commands(name):
    """Those of its shell examples, each as a list of words."""
    script = "".join(block.text for block in page(name).blocks if block.language == "sh")
    lines = script.replace("\\\n", "").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def other_examples():
    """Every block that is not for the shell."""
    return [block for name in PAGES for block in page(name).blocks if block.language != "sh"]


def spans(pattern):
    """The pieces of code in the prose that begin with this."""
    return sorted({span for name in PAGES for span in page(name).spans if re.match(pattern, span)})


def table(name, header):
    """The rows under the line that opens with `header`, each as a list of cells."""
    lines = text(name).split(f"\n{header}", 1)[1].partition("\n\n")[0].splitlines()[2:]
    return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


def names_in(cell):
    """The word that each piece of code in it begins with."""
    return {re.match(r"\w*", span)[0] for span in re.findall(r"`(.*?)`", cell)} - {""}


def options_of(command):
    """Each parameter, by each of its flags."""
    return {flag: p for p in command.get_params(click.Context(command)) for flag in p.opts}


def faults_of(words):
    """Without running it: each word of a command that names nothing. It may be only part of one."""
    flags = [flag for word in words for flag in re.findall(r"--[\w-]+", word)]
    match words:
        case ["make", target, *_]:
            is_known = f"\n{target}:" in (ROOT / "Makefile").read_text(encoding="utf-8")
            return [] if is_known else [target]
        case ["python", "-m", module, *_]:
            if not (found := importlib.util.find_spec(module)):
                return [module]
            source = Path(found.origin.replace("__init__", "__main__")).read_text(encoding="utf-8")
            return [flag for flag in flags if f'"{flag}"' not in source]
        case ["autograder", name, *_] if name not in cli.commands:
            return [name]
        case ["autograder", name, *_] | [name, *_] if name in cli.commands:
            options = options_of(cli.commands[name])
        case _:
            options = {f: p for c in cli.commands.values() for f, p in options_of(c).items()}
    faults = [flag for flag in flags if flag not in options]
    for flag, value in zip(words, words[1:], strict=False):
        if flag in options and isinstance(kind := options[flag].type, click.Choice):
            faults += [] if value in kind.choices else [value]
    return faults
