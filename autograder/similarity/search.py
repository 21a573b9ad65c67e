"""Find the submissions that are alike, in time that grows about linearly with the class.

Only those who share a rare feature are ever compared, and a rare feature has few holders.
"""

import hashlib
import itertools
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..core.text import listed

Hashes = NDArray[np.uint32]
# The thresholds were set on a synthetic class; `python -m benchmarks.copies` tries them on another.
_MOST_HOLDERS = 12  # of a rare feature, however large the class
_FEWEST_CODE_RUNS, _FEWEST_PROSE_RUNS, _FEWEST_WRONG_VALUES = 40, 9, 2  # that two must share
_FEWEST_RARE_CODE_RUNS = 5
_OF_RARE_CODE, _OF_RARE_PROSE, _OF_ALL_CODE = 0.5, 0.35, 0.75  # shares, of the one who has less
_SHARED = {
    "code": "code of their own",
    "prose": "the wording of written answers",
    "wrong": "wrong values that no known mistake explains",
}


@dataclass(frozen=True)
class Group:
    members: list[str]  # the closest two come first
    why: str


def find_groups(fingerprints: Iterable[tuple[str, str]]) -> list[Group]:
    """The groups of similar work, the largest first, from each name and fingerprint's JSON."""
    twins: dict[bytes, list[str]] = defaultdict(list)
    features: dict[str, list[Hashes]] = {kind: [] for kind in _SHARED}
    for name, text in fingerprints:
        own = {kind: np.array(runs, dtype=np.uint32) for kind, runs in json.loads(text).items()}
        is_much = (
            len(own["code"]) >= 2 * _FEWEST_CODE_RUNS or len(own["prose"]) >= _FEWEST_PROSE_RUNS
        )
        # Work that is the same throughout counts once, so that many copies do not make it common.
        whole = hashlib.sha256((text if is_much else name).encode()).digest()
        if whole not in twins:
            for kind in _SHARED:
                features[kind].append(own[kind])
        twins[whole].append(name)
    names = list(twins.values())
    # Each sort of likeness has its own groups, so that one sort draws no bystander into another.
    groups: dict[frozenset[int], tuple[list[int], list[str]]] = {}
    for kind, words in _SHARED.items():
        links = list(_alike(features[kind], kind))
        copied = (i for i, same in enumerate(names) if len(same) > 1)
        links += [(i, i) for i in copied if len(features[kind][i]) > 1]
        for members in _joined(links):
            groups.setdefault(frozenset(members), (members, []))[1].append(words)
    found = (
        Group([name for i in members for name in sorted(names[i])], f"They share {listed(shared)}.")
        for members, shared in groups.values()
    )
    return sorted(found, key=lambda group: (-len(group.members), group.members))


def _alike(features: Sequence[Hashes], kind: str) -> Iterator[tuple[int, int]]:
    """The pairs of places in `features` that share enough of what is rare."""
    # Rare is one student in 50, or up to four in a small class.
    most = min(_MOST_HOLDERS, max(2, min(4, len(features) // 3), len(features) // 50))
    if len(features) < 2:
        return
    if kind == "code":  # Common pieces may still be put together in a rare way.
        wholes = defaultdict(list)
        for index, own in enumerate(features):
            if len(own) >= 2 * _FEWEST_CODE_RUNS:
                wholes[hashlib.sha256(own.tobytes()).digest()].append(index)
        for same in wholes.values():
            yield from itertools.pairwise(same if len(same) <= most else [])
    runs = np.concatenate(features)
    owners = np.repeat(np.arange(len(features)), [len(own) for own in features])
    order = np.argsort(runs, kind="stable")
    _, starts, holders = np.unique(runs[order], return_index=True, return_counts=True)
    rare = np.bincount(owners[order][np.repeat(holders <= most, holders)], minlength=len(features))
    rare_counts = rare.tolist()
    shared: Counter[tuple[int, int]] = Counter()
    is_telling = (holders > 1) & (holders <= most)
    for start, number in zip(starts[is_telling], holders[is_telling], strict=True):
        shared.update(itertools.combinations(owners[order[start : start + number]].tolist(), 2))
    for (one, other), number in shared.most_common():
        fewer = min(rare_counts[one], rare_counts[other])
        if _is_alike(kind, features[one], features[other], number, fewer):
            yield one, other


def _is_alike(kind: str, one: Hashes, other: Hashes, shared: int, rare: int) -> bool:
    """They have `shared` rare features in common, and the one with fewer has `rare` in all."""
    if kind == "wrong":
        return shared >= _FEWEST_WRONG_VALUES
    if kind == "prose":
        return shared >= max(_FEWEST_PROSE_RUNS, _OF_RARE_PROSE * rare)
    if shared < max(_FEWEST_RARE_CODE_RUNS, _OF_RARE_CODE * rare):
        return False
    common = len(np.intersect1d(one, other, assume_unique=True))
    return common >= max(_FEWEST_CODE_RUNS, _OF_ALL_CODE * min(len(one), len(other)))


def _joined(links: list[tuple[int, int]]) -> Iterator[list[int]]:
    """Those that the links connect, each group opening with its first link."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for one, other in links:
        neighbours[one].append(other)
        neighbours[other].append(one)
    seen: set[int] = set()
    for first in neighbours:
        if first in seen:
            continue
        members = [first]
        seen.add(first)
        for member in members:
            members += dict.fromkeys(other for other in neighbours[member] if other not in seen)
            seen.update(neighbours[member])
        yield members
