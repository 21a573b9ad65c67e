from tests.support import cli


def test_the_whole_course_is_sound(course):
    lines = cli("validate").stdout.splitlines()
    assert {line.split()[1] for line in lines if line.startswith("ok")} == {
        "names",
        *course.folder.sets,
    }
