import pytest

from tests.serving.served import Server, generate


@pytest.fixture(scope="session")
def herd(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("herd"))


@pytest.fixture(scope="module")
def server(herd, tmp_path_factory):
    """One for a file's tests, which each take students of their own."""
    with Server(herd, tmp_path_factory.mktemp("served") / "out", "--upload-mb", 2) as running:
        yield running
    assert "failed" not in running.printed and "Traceback" not in running.printed
