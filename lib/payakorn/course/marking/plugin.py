"""Has ``otter run`` and Gradescope read and run a notebook as ``payakorn grade`` does.

Stored autograders name ``payakorn.course.marking.plugin.Preparation``, so it can never move.
"""

from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook
from otter.plugins import AbstractOtterPlugin
from otter.run.run_autograder.utils import OtterRuntimeError

from payakorn.course.marking.submission import Unmarkable, check_set, read_notebook

PREPARE = "import payakorn.course.marking.shell as _shell; _shell.prepare(get_ipython());"


class Preparation(AbstractOtterPlugin):
    """Otter's own test of a notebook's set refuses one whose editor has dropped its metadata."""

    def before_execution(self, submission: NotebookNode) -> NotebookNode:
        """Keep the code alone: the student's kernel, tags and outputs count for nothing."""
        try:
            notebook = read_notebook(Path(self.submission_path))
            check_set(notebook, self.plugin_config["name"])
        except Unmarkable as refusal:
            raise OtterRuntimeError(refusal.args[1]) from None
        code = [cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code"]
        return new_notebook(cells=[new_code_cell(source) for source in [PREPARE, *code]])
