from tests.support import cli


def test_the_whole_course_is_sound(course):
    lines = cli("validate", "--variants", 30).stdout.splitlines()
    assert [line.split()[:2] for line in lines] == [
        ["ok", name] for name in (*course.folder.sets, "own_population")
    ]
