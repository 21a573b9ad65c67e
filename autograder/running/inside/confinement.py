"""Linux's own guards, prepared once in the fork server and applied in each child."""

import contextlib
import errno
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import seccompy
from landlockpy import AccessFS, Ruleset, Scope
from seccompy import Action, ArgCmp, CmpOp

from . import demotion
from .readable import carve, library_paths

_READ = AccessFS.READ_FILE | AccessFS.READ_DIR
_WRITE = (
    _READ
    | AccessFS.WRITE_FILE
    | AccessFS.TRUNCATE
    | AccessFS.MAKE_REG
    | AccessFS.MAKE_DIR
    | AccessFS.MAKE_SYM
    | AccessFS.REMOVE_FILE
    | AccessFS.REMOVE_DIR
    | AccessFS.REFER
)

# Everything else fails with EPERM: sockets, signals, new processes, tracing, mounts, limits.
_ALLOWED_CALLS = """
    read write readv writev pread64 pwrite64 lseek close dup dup2 dup3 pipe pipe2 sendfile
    stat lstat fstat newfstatat statx statfs fstatfs access faccessat faccessat2 getdents
    getdents64 getcwd chdir fchdir readlink readlinkat mkdir mkdirat rmdir unlink unlinkat
    rename renameat renameat2 symlink symlinkat ftruncate fsync fdatasync umask flock
    mmap munmap mremap mprotect madvise msync brk mbind get_mempolicy membarrier
    rt_sigaction rt_sigprocmask rt_sigreturn rt_sigpending rt_sigtimedwait sigaltstack
    alarm setitimer getitimer pause nanosleep clock_nanosleep clock_gettime clock_getres
    gettimeofday time times getrusage getrlimit sysinfo uname getrandom getcpu
    poll ppoll select pselect6 epoll_create1 epoll_ctl epoll_wait epoll_pwait eventfd2
    sendto recvfrom getsockname futex set_robust_list set_tid_address rseq restart_syscall
    sched_yield sched_getaffinity getpid getppid gettid getuid geteuid getgid getegid
    getgroups getpgrp wait4 exit exit_group
"""
# Landlock does not cover a file's mode and times. Copying a file sets them, so these calls
# report success and do nothing.
_IGNORED_CALLS = "chmod fchmod fchmodat utime utimes utimensat"
_XATTR_CALLS = "listxattr llistxattr flistxattr"
_THREAD = 0x10000 | 0x400  # CLONE_THREAD and CLONE_FILES
_TERMINAL_QUERIES = (0x5401, 0x5413, 0x541B, 0x5421, 0x5450, 0x5451)
_DESCRIPTOR_COMMANDS = (0, 1, 2, 3, 4, 5, 6, 7, 1030)  # duplicate, flags and locks; no F_SETOWN
_AF_UNIX, _SOCK_STREAM = 1, 1


class Confinement:
    """Once applied, a process reads only libraries, and writes only its own scratch folder."""

    def __init__(self, protected: list[str], scratch_root: str, wanted: list[str]) -> None:
        """`guards` ends up as those of `wanted` that work on this system."""
        self.guards = [guard for guard in wanted if guard not in ("landlock", "seccomp")]
        self._libraries = library_paths()
        outermost = [
            p for p in self._libraries if not set(map(str, Path(p).parents)) & {*self._libraries}
        ]
        self._own_reads = _reads(outermost)
        self.exposed: list[str] = []  # the protected paths that a demoted student can still read
        if "landlock" in wanted and _works(lambda: Ruleset().restrict()):
            self._shared = self._shared_rules(protected, scratch_root)
            self.guards.append("landlock")
        elif os.geteuid() == 0 and _works(lambda: demotion.check_readable(self._libraries)):
            os.chmod(scratch_root, 0o711)
            demotion.cover(protected, [*self._libraries, scratch_root])
            self.exposed = [
                p for p in protected if not _works(partial(demotion.check_unreadable, p))
            ]
            self.guards.append("user")
        if "seccomp" in wanted and _works(lambda: _call_filter().load()):
            self._filter = _call_filter()
            assert self._filter.program  # Compiled here, once.
            seccompy.supported()  # It finds libc, for which each child would try to run programs.
            self.guards.append("seccomp")

    def _shared_rules(self, protected: list[str], scratch_root: str) -> Ruleset:
        rules = Ruleset(scoped=Scope.SIGNAL | Scope.ABSTRACT_UNIX_SOCKET)
        readable, listable = carve(self._libraries, protected)
        for path in listable:
            _allow(rules, path, AccessFS.READ_DIR)
        _allow_work(rules, _reads(readable), scratch_root)
        _allow(rules, "/proc", AccessFS.READ_FILE)  # Each child narrows this to one file.
        return rules

    def apply(self, scratch: str, then: Callable[[], None]) -> None:
        """`then` runs after any change of user, while every system call is still allowed."""
        if "landlock" in self.guards:
            # Rulesets intersect. The shared one has the hundreds of rules that leave out the
            # protected paths; this small one narrows all scratch folders to the child's own.
            with Ruleset() as own, self._shared:
                _allow_work(own, self._own_reads, scratch)
                # scikit-learn reads this list of the libraries that its own process has loaded.
                _allow(own, f"/proc/{os.getpid()}/maps", AccessFS.READ_FILE)
                own.restrict()  # First, since each further ruleset copies all the rules so far.
                self._shared.restrict()
        if "user" in self.guards:
            demotion.become_nobody(scratch)
        then()
        if "seccomp" in self.guards:
            self._filter.load()


def _reads(paths: list[str]) -> dict[str, AccessFS]:
    return {path: _READ if os.path.isdir(path) else AccessFS.READ_FILE for path in paths}


def _allow_work(rules: Ruleset, readable: dict[str, AccessFS], writable: str) -> None:
    for path, access in readable.items():
        _allow(rules, path, access)
    rules.allow_path(os.devnull, AccessFS.READ_FILE | AccessFS.WRITE_FILE | AccessFS.TRUNCATE)
    rules.allow_path(writable, _WRITE)


def _allow(rules: Ruleset, path: str, access: AccessFS) -> None:
    with contextlib.suppress(FileNotFoundError, PermissionError):
        rules.allow_path(path, access)


def _call_filter() -> seccompy.Filter:
    calls = seccompy.Filter(default=Action.ERRNO | errno.EPERM)

    def each(names: str, add: Callable[[str], None]) -> None:
        for name in names.split():
            with contextlib.suppress(ValueError):  # Not every processor has every call.
                add(name)

    for name, flags in (("open", 1), ("openat", 2)):
        # Before Landlock's third version, this truncates a file that may only be read.
        truncating = [ArgCmp(flags, CmpOp.MASKED_EQ, os.O_TRUNC, os.O_TRUNC | os.O_ACCMODE)]
        with contextlib.suppress(ValueError):
            calls.errno(name, errno.EACCES, args=truncating)
            calls.allow(name)
    calls.allow("clone", args=[ArgCmp(0, CmpOp.MASKED_EQ, _THREAD, _THREAD)])
    calls.errno("clone3", errno.ENOSYS)  # Its flags cannot be inspected; libc then uses clone.
    calls.allow("prlimit64", args={0: 0, 2: 0})
    stream = ArgCmp(1, CmpOp.MASKED_EQ, _SOCK_STREAM, 0xF)
    calls.allow("socketpair", args=[ArgCmp(0, CmpOp.EQ, _AF_UNIX), stream])  # for asyncio
    for request in _TERMINAL_QUERIES:
        calls.allow("ioctl", args={1: request})
    for command in _DESCRIPTOR_COMMANDS:
        calls.allow("fcntl", args={1: command})
    each(_IGNORED_CALLS, lambda name: calls.errno(name, 0))
    each(_XATTR_CALLS, lambda name: calls.errno(name, errno.ENOTSUP))
    each(_ALLOWED_CALLS, calls.allow)
    return calls


def _works(guard: Callable[[], object]) -> bool:
    """Try a guard in a throwaway child: a container may refuse what the kernel offers."""
    pid = os.fork()
    if pid == 0:
        try:
            guard()
            os._exit(0)
        finally:
            os._exit(1)
    return os.waitpid(pid, 0)[1] == 0
