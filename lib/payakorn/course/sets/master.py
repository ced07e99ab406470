"""Reading an exercise set's master notebook. docs/writing-exercises.md describes its cells."""

import ast
import copy
import re
import symtable
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from payakorn.course.checks.forecasts import BENCHMARKS, rules
from payakorn.course.checks.grader import OTTER_IMPORT
from payakorn.course.pictures import packed_cell
from payakorn.course.sets.advice import PART, Advice
from payakorn.errors import DataError

HINT = "**Hint.**"
OPEN = "Open task"
CODE_HIDDEN = "# Figure (code hidden): "
IGNORE = "# IGNORE\n"
OTTER_MARKER = re.compile(r"# (ASSIGNMENT CONFIG|(BEGIN|END) (QUESTION|SOLUTION|TESTS))")
SOLUTION_MARKER = re.compile(r"# (BEGIN |END )?SOLUTION( NO PROMPT)?\s*$", re.MULTILINE)
FIGURE = re.compile(r"^# Figure(?: \(code hidden\))?: (.*\n(?:#   .*\n)*)", re.MULTILINE)
EARLIER = re.compile(r"# EARLIER (\d+)")
ATTEMPT = re.compile(r"^# (MISTAKE:|DRAWS:|ALSO RIGHT\b:?)(.*\n(?:#   .*\n)*)", re.MULTILINE)

# A student's copy is made without otter, so its markers and its test file are known here too.
UNPROMPTED = re.compile(
    r"^[ \t]*# BEGIN SOLUTION NO PROMPT(?s:.*?)# END SOLUTION *\n"
    r"|^.*# (SOLUTION NO PROMPT|BEGIN PROMPT|END PROMPT|SEED) *\n",
    re.MULTILINE,
)
SOLVED_BLOCK = re.compile(r"^([ \t]*)# BEGIN SOLUTION(?s:.*?)# END SOLUTION *$", re.MULTILINE)
SOLVED_ASSIGNMENT = re.compile(r"^([\w., \t]+(?:\[.*?\])* *=)(?!=).*# ?SOLUTION.*", re.MULTILINE)
SOLVED_LINE = re.compile(r"^([ \t]*).*# ?SOLUTION.*", re.MULTILINE)
TEST_FILE = f"""\
{OTTER_IMPORT}

OK_FORMAT = False

name = "{{name}}"
points = 1
all_or_nothing = True

@test_case(points=None, hidden=False)
{{function}}

"""


@dataclass(frozen=True)
class Attempt:
    """Code that a student might write, and the words it must draw (none, if it is right)."""

    kind: str
    words: str
    code: str


@dataclass
class Question:
    """One question. ``given`` is its text and any code that the student is handed."""

    number: int
    title: str
    given: list[NotebookNode] = field(default_factory=list)
    hint: str = ""
    solution: NotebookNode = field(default_factory=lambda: nbformat.v4.new_code_cell())
    explanation: str = ""
    check: str = ""
    hidden: str = ""
    facts: str = ""
    mistakes: str = ""
    # Only an open task asks for advice.
    advice: Advice = field(default_factory=Advice)
    # Tests for notebooks that put this question differently, by the last format that did.
    earlier: dict[int, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"q{self.number}"

    @property
    def is_open(self) -> bool:
        return self.title.startswith(OPEN)

    @property
    def advice_name(self) -> str:
        return f"{self.name}_advice"

    @property
    def rules(self) -> str:
        """What an open task's check demands, which is said in the same words in every set."""
        named = [name for name in BENCHMARKS if f"pk.{name}(" in self.check]
        return rules([*named, "Naive"][0]) if self.is_open else ""

    @property
    def starter(self) -> str:
        """The answer cell as the student gets it."""
        source = UNPROMPTED.sub("", "\n".join([*self.solution.source.splitlines(), ""]))
        source = SOLVED_BLOCK.sub(r"\1...", source)
        if re.search("# (BEGIN|END) SOLUTION", source):
            raise DataError(f"{self.name}: each # BEGIN SOLUTION needs its own # END SOLUTION.")
        source = SOLVED_ASSIGNMENT.sub(r"\1 ...", source)
        return SOLVED_LINE.sub(r"\1...", source).strip()

    @property
    def public_test(self) -> str:
        """The public check, as a test file in otter's format."""
        function = ast.unparse(ast.parse(self.check).body[0])
        return TEST_FILE.format(name=self.name, function=function)

    @property
    def worked(self) -> str:
        """The answer cell filled in, without otter's markers."""
        lines = [
            SOLUTION_MARKER.sub("", line).rstrip()
            for line in self.solution.source.splitlines()
            if not SOLUTION_MARKER.match(line.strip())
        ]
        return "\n".join(lines).strip()

    @property
    def attempts(self) -> list[Attempt]:
        _, *parts = ATTEMPT.split(self.mistakes)
        return [
            Attempt(kind.rstrip(":"), " ".join(words.replace("\n#", " ").split()), code.strip())
            for kind, words, code in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
        ]


@dataclass
class Master:
    """An exercise set: its opening cells and its questions."""

    name: str
    title: str
    opening: list[NotebookNode]
    questions: list[Question]
    notebook: NotebookNode

    @property
    def chapter(self) -> int:
        return int(self.name.partition("-")[0])

    @property
    def heading(self) -> str:
        return f"Exercises {self.chapter}: {self.title}"

    @property
    def open_task(self) -> Question | None:
        return next((question for question in self.questions if question.is_open), None)

    def tests(self, hidden: bool = True) -> dict[str, str]:
        """Return the test file that otter makes for each question."""
        from otter.assign.assignment import Assignment
        from otter.assign.notebook_transformer import NotebookTransformer
        from otter.assign.tests_manager import AssignmentTestsManager
        from otter.nbmeta_config import NBMetadataConfig

        assignment = Assignment()
        assignment.master, assignment.lang = Path(f"{self.name}.ipynb"), "python"
        manager, written = AssignmentTestsManager(assignment), NBMetadataConfig({})
        NotebookTransformer(assignment, manager).transform_notebook(copy.deepcopy(self.notebook))
        manager.write_tests(written, "", include_hidden=hidden)
        return {name: str(source) for name, source in written.tests.items()}


def assigned(sources: list[str]) -> set[str]:
    """Return the names that some cells set, apart from those that they import."""
    table = symtable.symtable("\n".join(sources), "<cell>", "exec")
    return {symbol.get_name() for symbol in table.get_symbols() if symbol.is_assigned()} - {"_"}


def shown(cell: NotebookNode) -> str:
    """Return a given cell's source as a student sees it, with no word on what it draws."""
    if cell.cell_type != "code":
        return cell.source
    source = FIGURE.sub("", re.sub(r"  # noqa\b.*", "", cell.source))
    return packed_cell(source) if hides_code(cell) else source


def alt_text(cell: NotebookNode) -> str | None:
    """Return what a given cell's picture shows, if it draws one."""
    figure = FIGURE.search(cell.source)
    return " ".join(figure[1].replace("\n#", " ").split()) if figure else None


def hides_code(cell: NotebookNode) -> bool:
    """Say whether a given cell draws a picture whose code would answer the question."""
    return cell.cell_type == "code" and CODE_HIDDEN in cell.source


def master_paths(root: Path) -> list[Path]:
    """List the master notebooks of the checkout at ``root``."""
    return sorted(Path(root).glob("exercises/[0-9]*.ipynb"))


def read_master(path: Path) -> Master:
    """Read a master notebook from its file."""
    return parse(path.stem, nbformat.reader.reads(path.read_text(encoding="utf-8")))


def parse(name: str, notebook: NotebookNode) -> Master:
    """Sort the cells of a master, or of a draft that lacks otter's marker cells, by role."""
    notebook = nbformat.v4.rwbase.rejoin_lines(notebook)
    cells = [c for c in notebook.cells if c.source.strip() and not _is_otter_marker(c)]
    if not re.match(r"\d+-", name) or not cells or not cells[0].source.startswith("# "):
        raise DataError(f"{name} must be named like its chapter, and begin with a `# Title`.")
    title, introduction = _split_heading(cells[0].source)
    master = Master(name, title, [new_markdown_cell(introduction)], [], notebook)
    for cell in cells[1:]:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            heading, text = _split_heading(cell.source)
            master.questions.append(Question(len(master.questions) + 1, heading))
            _place(new_markdown_cell(text), master.questions[-1], name)
        elif master.questions:
            _place(cell, master.questions[-1], name)
        else:
            master.opening.append(cell)
    for question in master.questions:
        if question.is_open:
            # Marking asks nothing more of a forecast than the student's own check does.
            question.hidden = question.check
    return master


def _is_otter_marker(cell: NotebookNode) -> bool:
    return cell.cell_type == "raw" and bool(OTTER_MARKER.match(cell.source))


def _split_heading(source: str) -> tuple[str, str]:
    heading, _, text = source.partition("\n")
    return heading.lstrip("# ").strip(), text.strip()


def _place(cell: NotebookNode, question: Question, name: str) -> None:
    source = cell.source.removeprefix(IGNORE).strip()
    marker, _, body = source.partition("\n")
    answered = bool(question.solution.source)
    if cell.cell_type == "markdown" and question.is_open and PART.match(source):
        question.advice.read(source)
    elif cell.cell_type == "markdown" and answered:
        question.explanation = f"{question.explanation}\n\n{source}".strip()
    elif cell.cell_type == "markdown":
        text, _, hint = source.partition(HINT)
        question.hint = hint.strip() or question.hint
        question.given += [new_markdown_cell(text.strip())] if text.strip() else []
    elif marker in ("# CHECK", "# HIDDEN", "# FACTS") and not getattr(question, marker[2:].lower()):
        setattr(question, marker[2:].lower(), body.strip())
    elif earlier := EARLIER.fullmatch(marker):
        question.earlier[int(earlier[1])] = body.strip()
    elif ATTEMPT.match(source):
        question.mistakes = f"{question.mistakes}\n\n{source}".strip()
    elif answered:
        raise DataError(
            f"{name}, {question.name}: the cell that begins {marker!r} is out of place. After the "
            "one answer cell come an explanation, one # CHECK, # HIDDEN and # FACTS, and mistakes."
        )
    elif SOLUTION_MARKER.search(source):
        question.solution = cell
    else:
        question.given.append(cell)
