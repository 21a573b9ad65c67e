"""`validate` draws variants again only for what has changed."""

import shutil

from tests.support import ROOT, cli

SHEET = "owl_growth+two_group"


def test_only_an_edited_exercise_is_probed_again(tmp_path):
    course, cache = tmp_path / "course", tmp_path / "cache/leslie-autograder/variants"
    for name in ("assignments", "solutions"):
        shutil.copytree(ROOT / name, course / name)
    environment = {"XDG_CACHE_HOME": str(tmp_path / "cache")}

    def newly_kept(file="", old="", new="", status=0):
        if file:
            text = (course / file).read_text(encoding="utf-8")
            assert old in text
            (course / file).write_text(text.replace(old, new, 1), encoding="utf-8")
        before = {(path, path.stat().st_ino) for path in cache.glob("*")}
        cli("validate", SHEET, "--variants", 4, cwd=course, env=environment, status=status)
        return len({(path, path.stat().st_ino) for path in cache.glob("*")} - before)

    assert newly_kept() == 2
    assert newly_kept("solutions/owl_growth.py", "\n", "\n# edited\n") == 1
    for file in cache.glob("*"):
        file.write_text("[{")
    assert newly_kept() == 2
    assert newly_kept("solutions/population.py", "\n", "\n# shared\n") == 2
    # No draw can meet this constraint.
    impossible = "constraints:\n  - {of: owl_lambda, min: 50}"
    assert newly_kept("assignments/owl_growth.yaml", "constraints:", impossible, status=1) == 0
