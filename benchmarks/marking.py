"""Take a made-up class through two sets and an exam, from each platform's zip to the term's grades.

Run it from anywhere: python benchmarks/marking.py [--students N] [--platform P] [--keep FOLDER]
Every mark is checked against what that student was made to earn. No real platform takes part.
"""

import argparse
import contextlib
import csv
import os
import sys
import tempfile
import time
from pathlib import Path

import psutil
from made_up_term import ROOT, Assignment, do_set, enrol, sit_exam

from made_up_class import write_class
from payakorn.course.sets.build import build_set
from payakorn.course.sets.master import read_master
from payakorn.course.spreadsheets import write_rows

SETS = ["01-time-series", "02-judging-forecasts"]
SECRET = "a made-up secret for a made-up class, 7f3a9c"
MAXIMUM, POLL_SECONDS = 20, 0.2


def run(step: str, *arguments: object) -> None:
    """Run a command, and print its time, and the CPU and peak memory of all its processes."""
    began, cpu, memory = time.perf_counter(), 0.0, 0.0
    with tempfile.TemporaryFile() as said:
        command = [sys.executable, "-m", "payakorn", *map(str, arguments)]
        process = psutil.Popen(command, stdout=said, stderr=said)
        while process.poll() is None:
            used, held = usage(process)
            cpu, memory = max(cpu, used), max(memory, held)
            time.sleep(POLL_SECONDS)
        if process.returncode:
            said.seek(0)
            sys.exit(f"{step} failed:\n{said.read().decode(errors='replace')[-2000:]}")
    seconds = time.perf_counter() - began
    print(f"| {step} | {seconds:.0f} | {cpu:.0f} | {memory / 1e6:.0f} |", flush=True)


def usage(process: psutil.Process) -> tuple[float, float]:
    """Add up the CPU seconds so far and the memory now. On Linux, shared pages count once."""
    cpu = memory = 0.0
    with contextlib.suppress(psutil.Error):
        for member in [process, *process.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                cpu += sum(member.cpu_times()[:4])
                linux = sys.platform == "linux"
                memory += member.memory_full_info().pss if linux else member.memory_info().rss
    return cpu, memory


def rows_of(path: Path) -> list[dict[str, str]]:
    """Read a table without the help of what is being checked."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def check(what: str, found: dict[int, str], expected: dict[int, float | None]) -> None:
    """Stop unless every student has the expected figure, or has none where none is expected."""
    for number, figure in expected.items():
        cell = found[number]
        blank = cell in ("", "missing", "unmarked")
        if blank != (figure is None) or (not blank and abs(float(cell) - figure) > 0.00501):
            sys.exit(
                f"{what}: student {number} has {cell!r}, not {figure}. The times mean nothing."
            )


def mark(work: Assignment, platform: str, week: int, folder: Path, timeout: str) -> None:
    """Go from the download to the upload, entering the advice's marks on the way."""
    download, export = write_class(
        folder / "downloads", platform, work.people, week, work.name, MAXIMUM
    )
    out, upload = folder / f"{work.name}.csv", folder / f"{work.name}-upload.csv"
    command = ["grade", work.autograder, download, "--out", out, "--timeout", timeout]
    command += ["--roster", export, "--upload", upload]
    run(f"{platform}: mark {work.name}", *command)
    if work.advice_possible:
        enter_advice(work, platform, week, out)
        run(f"{platform}: again, with the advice", *command)
    by_email = {person.email: person.number for person in work.people}
    who, marks = ("Email address", "Grade")
    if platform == "canvas":
        who, marks = "SIS Login ID", f"{work.name} ({700 + week})"
    found = {by_email[row[who]]: row[marks] for row in rows_of(upload) if row[who] in by_email}
    shares = {number: work.percentage(number) for number in work.earned}
    check(upload.name, found, {n: share and share * MAXIMUM / 100 for n, share in shares.items()})


def enter_advice(work: Assignment, platform: str, week: int, out: Path) -> None:
    """Write the file that the class page would save."""
    name, question = work.autograder.stem, f"q{work.possible:g}_advice"
    rows = [
        [
            p.id(platform, week),
            name,
            question,
            str(work.advice[p.number]),
            str(work.advice_possible),
        ]
        for p in work.people
        if work.earned[p.number] is not None
    ]
    headings = ["student", "set", "question", "mark", "possible"]
    write_rows(out.with_name(f"{out.stem}-advice.csv"), [headings, *rows])


def take_term(sets: list[Assignment], platform: str, folder: Path, timeout: str) -> None:
    """Mark the sets, draw and mark the exam, and join them with marks for the project."""
    people = enrol(len(sets[0].people))
    keys = {p.number: p.id(platform) if platform == "canvas" else p.email for p in people}
    _, roster = write_class(folder / "downloads", platform, people, 9)
    for week, work in enumerate(sets, start=1):
        mark(work, platform, week, folder, timeout)
    papers = ["--roster", roster, "--key", SECRET, "--out", folder / "papers"]
    run(f"{platform}: draw the midterm", "exam", "midterm", *papers)
    exam = sit_exam(folder / "papers", keys)
    mark(exam, platform, len(sets) + 1, folder, timeout)
    project = {p.number: 50 + p.number % 47 for p in people}
    own = [["id", "project"], *([p.registry_id, str(project[p.number])] for p in people)]
    write_rows(folder / "project.csv", own)
    given = ["--best", 1, "--roster", roster, "--marks", folder / "project.csv"]
    run(
        f"{platform}: gradebook",
        "gradebook",
        folder / "*.csv",
        "--out",
        folder / "term.csv",
        *given,
    )
    rows = {row["id"]: row for row in rows_of(folder / "term.csv")}
    expected = {work.name: {n: work.percentage(n) for n in keys} for work in [*sets, exam]}
    best = {n: max(work.percentage(n) or 0 for work in sets) for n in keys}
    # The final has not been held, so the other parts' 70 marks are the whole.
    expected["total"] = {
        n: (20 * best[n] + 20 * (exam.percentage(n) or 0) + 30 * project[n]) / 70 for n in keys
    }
    for heading, figures in expected.items():
        check(heading, {n: rows[key][heading] for n, key in keys.items()}, figures)


def main() -> None:
    """Make the class, take it through the term, and print a table of what each step cost."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=120, help="in the class (120)")
    parser.add_argument("--platform", choices=["moodle", "canvas"], help="only this one")
    parser.add_argument("--timeout", default="20", help="seconds for each cell or question (20)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="a new folder for the files")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        top, sets = args.keep or Path(scratch), []
        top.mkdir(exist_ok=not args.keep)
        for week, name in enumerate(SETS, start=1):
            master = ROOT / "exercises" / f"{name}.ipynb"
            build_set(master, top / "pack")
            sets.append(do_set(read_master(master), top / "pack", args.students, week))
        print("| Step | Wall time, s | CPU, s | Peak memory, MB |\n|---|--:|--:|--:|")
        for platform in [args.platform] if args.platform else ["moodle", "canvas"]:
            take_term(sets, platform, top / platform, args.timeout)
    print(f"Every mark of {args.students} students is right. Cores: {os.cpu_count()}.")


if __name__ == "__main__":
    main()
