"""`make serve`: the set `core` on a server, with the synthetic submissions handed in."""

import contextlib
import csv
import subprocess
import sys
from pathlib import Path

from autograder.student import Course

SUBMISSIONS = sorted((Path(__file__).parent / "submissions").glob("*.ipynb"))
COMMAND = [sys.executable, "-m", "autograder"]


def read_links(folder: Path) -> dict[str, str]:
    links = {}
    for path in folder.glob("*links.csv"):
        with path.open(encoding="utf-8", newline="") as file:
            links |= {row["id"]: row["link"] for row in csv.DictReader(file)}
    return links


def main(folder: Path, port: str) -> None:
    release, roster, course = folder / "release", folder / "roster.csv", folder / "course"
    is_new = not course.exists()
    if not (release / "instructor/release.json").exists():
        subprocess.run([*COMMAND, "generate", "core", "--out", release], check=True)
    rows = [f"{path.stem},,{'AB'[place % 2]}\n" for place, path in enumerate(SUBMISSIONS)]
    roster.write_text("".join(["id,name,section\n", "you,,A\n", *rows]), encoding="utf-8")
    shown = {"you": "A student", "marker": "A marker", "instructor": "The instructor"}
    serve = ["serve", release, "--out", course, "--roster", roster, "--port", port]
    serve += ["--marker", "marker"]
    if not is_new:  # A link that was replaced on a page is in no list.
        serve += [f"--new-link={id}" for id in shown.keys() - read_links(course).keys()]
    with subprocess.Popen([*COMMAND, *serve], stdout=subprocess.PIPE, text=True) as server:
        with contextlib.suppress(KeyboardInterrupt):
            if not any(line.startswith("Serving") for line in server.stdout):
                sys.exit(server.wait())
            links = read_links(course)
            for path in SUBMISSIONS if is_new else []:
                Course(links[path.stem]).hand_in(path, "core")
            for id, who in shown.items():
                print(f"{who + ':':16}{links[id]}")
            print("Open each in a private window of its own. Press Ctrl-C to stop.", flush=True)
            server.wait()
        server.terminate()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
