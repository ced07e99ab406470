"""Checking that an instructor's command has the packages of the ``course`` extra."""

import importlib.util

from payakorn.errors import DataError


def require_course(job: str, *modules: str) -> None:
    """Say what to install if one of the modules is missing."""
    for module in modules:
        found = importlib.util.find_spec(module)
        # Our own placeholder for otter is found too, but it has no file.
        if found is None or found.origin is None:
            raise DataError(
                f"{job} needs {module}. In the book's folder, run: "
                'python -m pip install ".[course]"'
            )
