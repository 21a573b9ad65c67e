"""Draw and probe a sheet's variants in other processes, since that is most of `validate`'s work."""

import json
import multiprocessing
import sys
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import UsageError
from ..core.marking.assignment import Assignment, Variant
from ..course.variants import draw_keys, stored_part, varying_groups
from ..grading.options import cores
from . import probe_cache
from .probes import probe


@dataclass
class Probed:
    """Of one group of exercises."""

    variants: list[Variant] = field(default_factory=list)  # none if they could not all be drawn
    problems: list[str] = field(default_factory=list)


def worker_pool() -> ProcessPoolExecutor:
    """On Linux its workers are forked at the first job, so start no thread before that."""
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    return ProcessPoolExecutor(min(cores(), 8), context)


def begin_probing(
    pool: ProcessPoolExecutor, assignment: Assignment, index: int, count: int
) -> Future[Probed]:
    """Of the varying group at `index`. One that was sound, and has not changed, is done at once."""
    file = probe_cache.cache_file(assignment, varying_groups(assignment)[index], count)
    if len(variants := probe_cache.recall(file)) != count:
        return pool.submit(_probe_group, assignment.to_json(), index, count, file)
    recalled: Future[Probed] = Future()
    recalled.set_result(Probed(variants))
    return recalled


def _probe_group(stored: str, index: int, count: int, file: Path) -> Probed:
    """Only the first variant in which an exercise has problems is reported."""
    assignment, probed, failed = Assignment.from_json(json.loads(stored)), Probed(), set()
    try:
        drawn = draw_keys(assignment, varying_groups(assignment)[index], count, "validate")
        for number, keys in enumerate(drawn, 1):
            probed.variants.append(stored_part(keys))
            for key in (key for key in keys if key.exercise.name not in failed):
                for problem in probe(key, is_variant=True):
                    probed.problems.append(f"variant {number}, {problem}")
                    failed.add(key.exercise.name)
    except UsageError as error:
        return Probed([], [str(error)])
    if not probed.problems:
        probe_cache.keep(file, probed.variants)
    return probed
