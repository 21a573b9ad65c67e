"""Mangled notebooks, specs and replies give a result or a clear error, never a traceback."""

import json
import shutil

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from autograder.core.answers import Request
from autograder.core.answers.trees import OPERATORS
from autograder.core.errors import Unreadable, UsageError
from autograder.core.limits import Limits
from autograder.core.marking.sheet import mark_sheet
from autograder.course.loading import Course
from autograder.running.job import Job
from autograder.running.replies import Replies
from autograder.submissions.attempts import choose_attempt
from autograder.submissions.discovery import Submission
from autograder.submissions.entries import file_entry
from autograder.submissions.written import written_answers
from tests.awkward import script, zipped
from tests.support import ROOT, from_answers, write

WORDS = st.sampled_from(
    [
        "complex",
        "dict",
        "set",
        "tree",
        "figure",
        "calls",
        "raised",
        "other",
        "lost",
        "modulo",
        "7/6",
        "1/0",
        "1e999",
        "code",
        "owl_L",
    ]
)
NUMBERS = st.floats() | st.integers(-3, 9) | st.integers()
JSON = st.recursive(
    st.none() | st.booleans() | NUMBERS | st.text(max_size=5) | WORDS,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(WORDS, inner, max_size=1),
    max_leaves=12,
)
LEAVES = st.sampled_from(
    [
        ["sym", "x"],
        ["sym", "s1"],
        ["num", "0/1"],
        ["num", "-9999/1"],
        ["num", "1/3"],
        ["float", "1e300"],
        ["const", "j"],
    ]
)
TREES = st.recursive(
    LEAVES.map(lambda leaf: [leaf]),
    lambda inner: st.builds(
        lambda op, parts: [*sum(parts, []), [op, len(parts)]],
        st.sampled_from(OPERATORS + ["Pow", "Mul"] * 5),
        st.lists(inner, min_size=1, max_size=2),
    ),
    max_leaves=8,
).map(lambda tree: {"tree": tree})
VECTORS = st.integers(2, 3).flatmap(lambda n: st.lists(st.floats(), min_size=n, max_size=n))


@st.composite
def spliced(draw, data):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        data = (
            data[:start]
            + draw(st.binary(max_size=4))
            + data[start + draw(st.sampled_from([0, 1, 9, 10**6])) :]
        )
    return data


@st.composite
def replaced(draw, value):
    """The value with one of its parts, at any depth, replaced by any JSON."""
    if isinstance(value, list | dict) and value and draw(st.integers(0, 5)):
        place = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
        copy = value.copy()
        copy[place] = draw(replaced(value[place]))
        return copy
    return draw(JSON)


@settings(max_examples=300)
@given(data=st.data())
def test_notebooks(data, correct, tmp_path):
    name, content = data.draw(
        st.tuples(st.just("a.ipynb"), spliced(correct.encode()))
        | st.tuples(
            st.just("a.ipynb"), replaced(json.loads(correct)).map(lambda v: json.dumps(v).encode())
        )
        | st.tuples(st.just("a.py"), spliced(script(correct, colab=True).encode()))
        | st.tuples(st.just("a.zip"), spliced(zipped({"d/a.ipynb": '{"cells": []}', "b.py": "x"})))
    )
    entry = file_entry(write(tmp_path, {name: content}) / name)
    try:
        notebook = choose_attempt(Submission("a", [entry]), ["owl_L"], Limits()).notebook
    except Unreadable as error:
        assert str(error).endswith(".")
    else:
        written = written_answers(notebook, {"seal_harvest_risk": "Explain."})
        assert all(isinstance(answer.text, str) for answer in written.values())
        assert len(notebook.stamp()) == 2


@pytest.fixture(scope="module")
def course_copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(ROOT / "solutions", folder / "solutions")
    shutil.copytree(ROOT / "assignments/data", folder / "assignments/data")
    return folder


@pytest.mark.filterwarnings("ignore:.*is not Unicode")
@settings(max_examples=300)
@given(data=st.data(), name=st.sampled_from(["two_group", "net_reproduction", "seal_cull"]))
def test_specs(data, name, course_copy):
    original = (ROOT / f"assignments/{name}.yaml").read_bytes()
    content = data.draw(
        spliced(original)
        | replaced(yaml.safe_load(original)).map(lambda v: yaml.safe_dump(v).encode())
    )
    write(course_copy, {f"assignments/{name}.yaml": content})
    try:
        assert Course(course_copy).assignment(name).exercises
    except UsageError as error:
        assert ".yaml" in str(error) or ".py" in str(error)


@pytest.mark.parametrize(
    "text, message",
    [
        ("a: " + "[" * 50_000, "nested over 100|nesting depth"),
        ("a: " + "[" * 120 + "]" * 120, "nested over 100"),
        ("a: &a [*a]", "nested over 100"),
        (
            "a0: &a0 [x, x]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)),
            "aliases expanded",
        ),
    ],
    ids=["endless", "deep", "circular", "doubling"],
)
def test_a_spec_past_the_limits_is_refused(tmp_path, text, message):
    with pytest.raises(UsageError, match=message):
        Course(write(tmp_path, {"assignments/a.yaml": text})).assignment("a")


@settings(max_examples=600)
def as_a_student_gives_it(data):
    return data["abbreviated"]["of"] if "abbreviated" in data else data


@given(
    data=st.data(),
    name=st.sampled_from(
        [
            "two_group",
            "net_reproduction",
            "seal_cull",
            "q_function",
            "salmon_cycle",
            "exact_eigenpairs",
        ]
    ),
)
def test_replies(data, name, key_of):
    key = key_of(name)
    right = {answer: key.plain(part) for answer, part in key.parts.items()}
    target = data.draw(st.sampled_from(list(right)))
    value = data.draw(JSON | TREES | VECTORS | replaced(right[target]))
    error = {"cell": 0, "line": 1, "type": "E", "message": "m", "name": None}
    messages = [
        [
            "value",
            answer,
            json.loads(json.dumps(plain), object_hook=as_a_student_gives_it),
            [0, 1],
            True,
        ]
        for answer, plain in (right | {target: value}).items()
    ]
    messages.append(
        data.draw(
            replaced(["error", error]) | replaced(["done", ["a"]]) | replaced(["reading", target])
        )
    )
    replies = Replies(Job([(0, "")], [Request(answer, name) for answer in right], "", "", Limits()))
    stream = "".join(json.dumps(message) + "\n" for message in messages).encode() + data.draw(
        st.binary()
    )
    cut = data.draw(st.integers(0, len(stream)))
    for piece in (stream[:cut], stream[cut:]):
        list(replies.feed(piece))
    for mark in mark_sheet([key], from_answers(replies.run().answers)):
        assert "grader failed" not in mark.feedback, mark.review
        assert mark.score is None or 0 <= mark.score <= mark.part.points
        assert mark.status in ("correct", "pending") or mark.part.name == target
