"""Marking many files in parallel, saving each result as it comes and running none twice."""

import os
import threading
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from pathlib import Path

from tqdm import tqdm

from payakorn.course.marking.archives import Handed
from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.feedback import feedback_text, write_feedback
from payakorn.course.marking.gradebook import write_grades
from payakorn.course.marking.marker import MARKED, Result, mark, refused
from payakorn.course.marking.outputs import Outputs
from payakorn.course.marking.saved import Saved
from payakorn.course.marking.session import Limits


def mark_files(
    files: dict[str, Handed],
    autograder: Autograder,
    limits: Limits,
    jobs: int | None,
    saved: Saved,
    outputs: Outputs,
) -> tuple[dict[str, Result], int]:
    """Return each file's result, and how many of them an earlier run had saved.

    The marks so far are written after each notebook: beside the grades file, if that is there.
    """
    paths = {name: file for name, file in files.items() if isinstance(file, Path)}
    digests = {name: saved.digest(path) for name, path in paths.items()}
    done = {digest: result for digest in digests.values() if (result := saved.get(digest))}
    reused = sum(digest in done for digest in digests.values())
    waiting = {digest: paths[name] for name, digest in digests.items() if digest not in done}
    progress = outputs.partial if outputs.grades.exists() else outputs.grades

    def so_far() -> dict[str, Result | None]:
        return {
            name: done.get(digests[name]) if isinstance(file, Path) else refused(file)
            for name, file in files.items()
        }

    try:
        with closing(_mark_all(waiting, autograder, limits, jobs or _cores())) as finished:
            for digest, result in finished:
                done[digest] = result
                if result.outcome != MARKED:
                    continue
                if saved.digest(waiting[digest]) == digest:  # It may have changed meanwhile.
                    saved.put(digest, result)
                with suppress(PermissionError):  # Excel locks a file while someone looks at it
                    write_grades(progress, autograder, so_far())
                for name in (name for name in digests if digests[name] == digest):
                    write_feedback(outputs.feedback, name, feedback_text(name, autograder, result))
    except KeyboardInterrupt:
        if not done:
            raise
        write_grades(progress, autograder, so_far())
        advice = "To carry on, run the command again, without --fresh."
        raise KeyboardInterrupt(f"The marks so far are in {progress}. {advice}") from None
    saved.keep_only(set(done))
    return {name: result for name, result in so_far().items() if result}, reused


def _mark_all(
    files: dict[str, Path], autograder: Autograder, limits: Limits, jobs: int
) -> Generator[tuple[str, Result], None, None]:
    # Each thread only watches over a process, which is where the work is done.
    cancel, pool = threading.Event(), ThreadPoolExecutor(jobs)
    try:
        names = {pool.submit(mark, files[name], autograder, limits, cancel): name for name in files}
        with tqdm(total=len(names), desc="Marking", unit="file", disable=not names) as bar:
            for future in as_completed(names):
                yield names[future], future.result()
                bar.update()
    finally:
        cancel.set()
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
