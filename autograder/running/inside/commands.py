"""The simple shell commands, done in Python and only inside the student's own folder."""

import contextlib
import getopt
import glob
import os
import re
import shlex
import shutil
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

# By name, such as "-r". The last operand of `cp` and `mv` is kept as "-t".
Flags = dict[str, str]

_QUOTED_OR_COMMENT = re.compile(r"""('[^']*'|"[^"]*")|(?<!\S)#.*""")
_FAILURES = (OSError, ValueError, zipfile.BadZipFile)


class NotSimple(Exception):
    """It needs a real shell, has a flag that is not known, or reaches outside the folder."""


@dataclass(frozen=True)
class _Command:
    """`act` is called for each operand, and returns what it prints."""

    act: Callable[[str, Flags], str | None]
    flags: str = ""  # as `getopt` takes them
    long_flags: Sequence[str] = ()
    default: str | None = None  # the operand, if none is given


@dataclass(frozen=True)
class _Call:
    name: str
    flags: Flags
    operands: list[str]
    redirection: list[str]  # empty, or `>` or `>>` and a file


def is_simple(command: str) -> bool:
    return command.strip().partition(" ")[0] in _COMMANDS


def run_commands(text: str, scratch: str) -> str:
    """What they print. As in a shell, a command that fails stops only its own `&&` chain.

    Raises NotSimple; for an unknown command or flag, before anything has run.
    """
    lines = re.split(r"[;\n]", _QUOTED_OR_COMMENT.sub(r"\1", text))
    chains = [[_parse(part) for part in line.split("&&") if part.strip()] for line in lines]
    printed = []
    with contextlib.ExitStack() as stack:
        stack.callback(os.chdir, os.getcwd())  # A shell's `cd` ends with the shell.
        for chain in chains:
            with contextlib.suppress(*_FAILURES):
                for call in chain:
                    output, succeeded = _run(call, scratch)
                    printed.append(output)
                    if not succeeded:
                        break
    return "".join(printed)


def _parse(line: str) -> _Call:
    if re.search(r"[|`<&]|\$\(|\d>", line):
        raise NotSimple
    try:
        name, *words = shlex.split(re.sub(r" *(>>?) *(?=[^>'\"]*$)", r" \1 ", line))
        redirection = words[-2:] if words[-2:-1] in ([">"], [">>"]) else []
        words = words[: len(words) - len(redirection)]
        command = _COMMANDS[name]
        if name == "echo":  # It prints any word that is not one of its own flags.
            is_flag = [bool(re.fullmatch("-[neE]+", word)) for word in words]
            words.insert([*is_flag, False].index(False), "--")
        flags, operands = getopt.gnu_getopt(words, command.flags, list(command.long_flags))
    except (KeyError, ValueError, getopt.GetoptError):
        raise NotSimple from None
    if name == "unzip" and operands[1:]:  # They would choose among the archive's members.
        raise NotSimple
    return _Call(name, dict(flags), operands, redirection)


def _run(call: _Call, scratch: str) -> tuple[str, bool]:
    """What it prints, and whether it succeeded for every operand."""

    def inside(word: str) -> str:
        if not Path(path := os.path.expanduser(word)).resolve().is_relative_to(scratch):
            raise NotSimple
        return path

    command, flags = _COMMANDS[call.name], dict(call.flags)
    if call.name == "echo":
        operands = [" ".join(call.operands)]
    else:
        operands = [inside(m) for word in call.operands for m in sorted(glob.glob(word)) or [word]]
    if not operands and command.default is not None:
        operands = [command.default]
    if "-d" in flags:
        flags["-d"] = inside(flags["-d"])
    if call.name in ("cp", "mv") and operands:
        flags["-t"] = operands.pop()
        if operands[1:] and not os.path.isdir(flags["-t"]):
            return "", False
    output, succeeded = "", bool(operands)
    for operand in operands:
        try:
            output += command.act(operand, flags) or ""
        except _FAILURES:
            succeeded = False
    if call.redirection and call.redirection[1] != os.devnull:
        with open(inside(call.redirection[1]), "w" if call.redirection[0] == ">" else "a") as file:
            file.write(output)
    return "" if call.redirection else output, succeeded


def _is_recursive(flags: Flags) -> bool:
    return "-r" in flags or "-R" in flags


def _remove(path: str, flags: Flags) -> None:
    if os.path.basename(path.rstrip("/")) in (".", ".."):
        raise IsADirectoryError(path)
    if _is_recursive(flags) and os.path.isdir(path) and not os.path.islink(path):
        shutil.rmtree(path)
    elif "-f" not in flags or os.path.lexists(path):
        os.unlink(path)


def _destination(source: str, flags: Flags) -> str:
    name = os.path.basename(source.rstrip("/"))
    return os.path.join(flags["-t"], name) if os.path.isdir(flags["-t"]) else flags["-t"]


def _copy(source: str, flags: Flags) -> None:
    def copy_file(file: str, place: str) -> None:
        if "-n" not in flags or not os.path.lexists(place):
            shutil.copyfile(file, place)

    place = _destination(source, flags)
    if _is_recursive(flags) and os.path.isdir(source):
        shutil.copytree(source, place, copy_function=copy_file, dirs_exist_ok=True)
    else:
        copy_file(source, place)


def _move(source: str, flags: Flags) -> None:
    place = _destination(source, flags)
    if "-n" not in flags or not os.path.lexists(place):
        os.replace(source, place)


def _make_folder(path: str, flags: Flags) -> None:
    Path(path).mkdir(parents="-p" in flags, exist_ok="-p" in flags)


def _list(path: str, flags: Flags) -> str:
    os.lstat(path)  # It fails for a path that is not there.
    folder, names = "", [path]
    if os.path.isdir(path):
        folder, names = path, os.listdir(path)
        if "-a" in flags:
            names += [".", ".."]
        elif "-A" not in flags:
            names = [name for name in names if name[0] != "."]
    return "".join(
        f"{name}/\n" if "-F" in flags and Path(folder, name).is_dir() else f"{name}\n"
        for name in sorted(names)
    )


def _unzip(path: str, flags: Flags) -> None:
    """Without `-o` it keeps the files that are there, since nobody can agree to replace them."""
    folder = flags.get("-d", ".")
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        wanted = [name for name in names if "-o" in flags or not Path(folder, name).exists()]
        archive.extractall(folder, wanted)


_COMMANDS = {
    "cat": _Command(lambda path, flags: Path(path).read_text()),
    "cd": _Command(lambda path, flags: os.chdir(path)),
    "cp": _Command(_copy, "rRnf"),
    "echo": _Command(lambda text, flags: text if "-n" in flags else f"{text}\n", "n"),
    "ls": _Command(_list, "aA1F", ["color"], default="."),  # IPython's `%ls` is `ls -F --color`.
    "mkdir": _Command(_make_folder, "p"),
    "mv": _Command(_move, "nf"),
    "pwd": _Command(lambda _, flags: f"{os.getcwd()}\n", default=""),
    "rm": _Command(_remove, "rRf"),
    "rmdir": _Command(lambda path, flags: os.rmdir(path)),
    "touch": _Command(lambda path, flags: open(path, "a").close()),
    "unzip": _Command(_unzip, "d:noq"),
    "whoami": _Command(lambda _, flags: f"{os.environ['USER']}\n", default=""),
}
