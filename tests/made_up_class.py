"""A made-up class's download and export, laid out as Moodle's and Canvas's source code does it.

    people = [Person(1, {"set.ipynb": notebook}), Person(2, {"a.pdf": b"%PDF"}, late=True)]
    download, export = write_class(folder, "moodle", people)

A person with no files hands nothing in. Moodle numbers its participants afresh in each assignment,
so give each its own ``assignment``.
"""

import csv
import io
import json
import zipfile
from dataclasses import dataclass, field

MOODLE_FOLDERS = {"moodle": "/", "moodle-3": "_/", "moodle-flat": "_"}
PLATFORMS = [*MOODLE_FOLDERS, "canvas"]
WORKSHEET = (
    "Identifier,Full name,ID number,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments"
)


@dataclass
class Person:
    """``files`` maps a name to bytes, or to a notebook as a dict. Every third name is Thai."""

    number: int
    files: dict = field(default_factory=dict)
    late: bool = False
    mark: str = ""

    @property
    def name(self):
        return f"{'Student' if self.number % 3 else 'นักศึกษา'} {self.number:03}"

    @property
    def registry_id(self):
        return f"66{self.number:06}"

    @property
    def email(self):
        return f"s{self.number:03}@example.edu"

    def id(self, platform, assignment=1):
        return str((5000 if platform == "canvas" else 10_000 * assignment) + self.number)


def write_class(folder, platform, people, assignment=1, title="Set", maximum=100, others=()):
    """Write the zip and the export. ``others`` names more assignments in Canvas's gradebook."""
    folder.mkdir(parents=True, exist_ok=True)
    download = folder / f"{platform}-{assignment}.zip"
    export = folder / f"{platform}-{assignment}.csv"
    download.write_bytes(zipped(members(platform, people, assignment)))
    if platform == "canvas":
        rows = gradebook(people, [f"{title} ({700 + assignment})", *others], maximum)
    else:
        rows = worksheet(people, assignment, maximum)
    export.write_bytes(as_csv(rows).encode("utf-8" if platform == "canvas" else "utf-8-sig"))
    return download, export


def members(platform, people, assignment=1):
    files = {}
    for person in people:
        id = person.id(platform, assignment)
        for name, content in person.files.items():
            if platform != "canvas":
                start = f"{person.name}_{id}_assignsubmission_file{MOODLE_FOLDERS[platform]}"
            else:
                sortable = "".join(reversed(person.name.lower().split()))
                attachment = "" if name in ("link.html", "text.html") else f"{90000 + len(files)}_"
                start = f"{sortable}{'_LATE' * person.late}_{id}_{attachment}"
            files[start + name] = content
    return files


def worksheet(people, assignment=1, maximum=100):
    rows = [WORKSHEET.split(",")]
    for person in people:
        status, when = "No submission - Assignment is overdue by: 3 days 1 hour", "-"
        if person.files:
            status = "Submitted for grading" + " - 2 hours 5 mins late" * person.late
            when = "Monday, 7 September 2026, 9:05 AM"
        who = [person.name, person.registry_id, person.email]
        marks = [person.mark, f"{maximum:.2f}", "Yes"]
        id = person.id("moodle", assignment)
        rows.append([f"Participant {id}", *who, status, *marks, when, "-", ""])
    return rows


def gradebook(people, titles, maximum=100):
    n, totals = len(titles), ["Current Score", "Final Score"]
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", *titles, *totals],
        [*[""] * 5, *["Manual Posting"] * n, "", ""],
        ["    Points Possible", *[""] * 4, *[f"{maximum:.2f}"] * n, *["(read only)"] * 2],
    ]
    for person in people:
        sortable = ", ".join(reversed(person.name.split()))
        ids = [person.id("canvas"), person.registry_id, person.email]
        rows.append([sortable, *ids, "Section 1", person.mark, *[""] * (n - 1), "", "0.00"])
    return [*rows, ["Student, Test", "4999", "", "0f3a", "Section 1", *[""] * (n + 2)]]


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n"} | dialect).writerows(rows)
    return text.getvalue()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content if isinstance(content, bytes) else json.dumps(content))
    return buffer.getvalue()
