"""What is known of a class as a whole: the opening keys of results.json."""

from typing import TypedDict


class Isolation(TypedDict):
    runner: str  # "fork" or "portable"
    not_enforced: list[str]


class UnownedMark(TypedDict):
    student: str
    part: str
    score: float
    comment: str


class SimilarGroup(TypedDict):
    students: list[str]
    why: str


class ClassFacts(TypedDict):
    isolation: Isolation
    no_submission: list[str]
    no_student: list[str]
    ignored_files: list[str]
    unowned_hand_marks: list[UnownedMark]
    similar: list[SimilarGroup]
