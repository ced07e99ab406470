"""The library's wheel, which the site and the course pack carry for notebooks to install."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from payakorn.course.installing import WHEEL

CHECKOUT = Path(__file__).resolve().parents[2]
# The earliest date that a zip can hold. With it, the same library gives the same bytes.
EPOCH = "315532800"


def write_wheel(folder: Path) -> Path:
    """Build the wheel into a folder, from a copy, where no earlier build has left a file."""
    with tempfile.TemporaryDirectory() as scratch:
        leftovers = shutil.ignore_patterns("__pycache__", "*.egg-info", "node_modules")
        shutil.copytree(CHECKOUT / "lib", Path(scratch, "lib"), ignore=leftovers)
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(CHECKOUT / name, scratch)
        done = subprocess.run(
            [sys.executable, "-m", "build", "--wheel", "--no-isolation"],
            cwd=scratch,
            env=os.environ | {"SOURCE_DATE_EPOCH": EPOCH},
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise RuntimeError(f"The wheel could not be built.\n{done.stdout}{done.stderr}")
        folder.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(Path(scratch, "dist", WHEEL), folder))
