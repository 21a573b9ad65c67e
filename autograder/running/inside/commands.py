"""The simple shell commands, done in Python and only inside the student's own folder."""

import contextlib
import glob
import os
import re
import shlex
import shutil
import zipfile
from collections.abc import Callable
from pathlib import Path


class NotSimple(Exception):
    """It needs a real shell, or reaches outside the folder."""


def is_simple(command: str) -> bool:
    return command.strip().partition(" ")[0] in _COMMANDS


def run_commands(text: str, scratch: str) -> str:
    """What they print. A command that fails is passed over, as in a shell. Raises NotSimple."""
    lines = [line for line in re.split(r"&&|[;\n]", text) if line.strip()]
    commands = [words for line in lines if (words := _words(line))]
    if any(words[0] not in _COMMANDS for words in commands):
        raise NotSimple
    printed = []
    with contextlib.ExitStack() as stack:
        stack.callback(os.chdir, os.getcwd())  # A shell's `cd` ends with the shell.
        for name, *words in commands:
            with contextlib.suppress(OSError, ValueError, IndexError, zipfile.BadZipFile):
                printed.append(_run(name, words, scratch))
    return "".join(printed)


def _words(line: str) -> list[str]:
    if re.search(r"[|`<&]|\$\(|\d>", line):
        raise NotSimple
    try:
        return shlex.split(re.sub(r" *(>>?) *(?=[^>'\"]*$)", r" \1 ", line), comments=True)
    except ValueError:
        raise NotSimple from None


def _run(name: str, words: list[str], scratch: str) -> str:
    def inside(word: str) -> Path:
        if not Path(word).expanduser().resolve().is_relative_to(scratch):
            raise NotSimple
        return Path(word).expanduser()

    if words[-2:-1] in ([">"], [">>"]):
        output = _run(name, words[:-2], scratch)
        if words[-1] != os.devnull:
            with inside(words[-1]).open("w" if words[-2] == ">" else "a") as file:
                file.write(output)
        return ""
    if name == "echo":
        return " ".join(words) + "\n"
    names = [word for word in words if not word.startswith("-")]
    paths = [inside(match) for word in names for match in sorted(glob.glob(word)) or [word]]
    return _COMMANDS[name](paths) or ""


def _each(action: Callable[[Path], object]) -> Callable[[list[Path]], None]:
    def run(paths: list[Path]) -> None:
        for path in paths:
            with contextlib.suppress(OSError):
                action(path)

    return run


def _remove(path: Path) -> None:
    shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()


def _copy(paths: list[Path]) -> None:
    *sources, target = paths
    for source in sources:
        place = target / source.name if target.is_dir() else target
        shutil.copytree(source, place) if source.is_dir() else shutil.copy(source, place)


def _move(paths: list[Path]) -> None:
    for source in paths[:-1]:
        shutil.move(source, paths[-1])


def _list(paths: list[Path]) -> str:
    names = [n for p in paths or [Path()] for n in (os.listdir(p) if p.is_dir() else [str(p)])]
    return "".join(f"{name}\n" for name in sorted(names) if name[0] != ".")


def _unzip(paths: list[Path]) -> None:
    with zipfile.ZipFile(paths[0]) as archive:
        archive.extractall(paths[1] if paths[1:] else ".")


_COMMANDS: dict[str, Callable[[list[Path]], str | None]] = {
    "cat": lambda paths: "".join(path.read_text() for path in paths),
    "cd": lambda paths: os.chdir(paths[0]),
    "cp": _copy,
    "echo": lambda paths: None,
    "ls": _list,
    "mkdir": _each(lambda path: path.mkdir(parents=True)),
    "mv": _move,
    "pwd": lambda paths: os.getcwd() + "\n",
    "rm": _each(_remove),
    "rmdir": _each(Path.rmdir),
    "touch": _each(lambda path: path.open("a").close()),
    "unzip": _unzip,
    "whoami": lambda paths: os.environ["USER"] + "\n",
}
