"""Writing an autograder: otter's zip, with our manifest and a copy of the library."""

import json
import sys
import tempfile
import zipfile
from importlib.metadata import distribution, version
from pathlib import Path
from typing import Any

import payakorn
from payakorn.course.checks.grader import NOTEBOOK_FORMAT
from payakorn.course.marking.autograder import AUTOGRADER_FORMAT, MANIFEST

# Gradescope unpacks an autograder into /autograder/source, and pip installs the library from there.
BUNDLED_LIBRARY = "/autograder/source/library[course]"
PLUGIN = "payakorn.course.marking.plugin.Preparation"
PINNED = ("numpy", "pandas", "scipy", "statsmodels")
PROJECT = """\
[build-system]
requires = ["setuptools>=77"]
build-backend = "setuptools.build_meta"

[project]
name = "payakorn"
version = "{version}"
dependencies = {dependencies}
optional-dependencies = {{ course = {course} }}

[tool.setuptools]
packages = {{ find = {{ where = ["lib"] }} }}
package-data = {{ "*" = ["*"] }}
"""


def write_autograder(
    archive: Path, tests: dict[str, str], manifest: dict[str, Any], root: Path | None = None
) -> None:
    """Write a zip of these test files, by question, with the manifest's ``name`` and the rest.

    The library is copied from the checkout at ``root``, or else from where it is installed.
    """
    _generate(archive, manifest["name"], tests)
    formats = {"format": AUTOGRADER_FORMAT, "notebook_format": NOTEBOOK_FORMAT}
    package = root / "lib" / "payakorn" if root else Path(payakorn.__file__).parent
    with zipfile.ZipFile(archive, "a", zipfile.ZIP_DEFLATED, strict_timestamps=False) as bundle:
        bundle.writestr(MANIFEST, json.dumps(formats | manifest, indent=2))
        for name, text in _project_files(root).items():
            bundle.writestr(f"library/{name}", text)
        for path in sorted(package.rglob("*.*")):
            if "__pycache__" not in path.parts:
                bundle.write(path, f"library/lib/payakorn/{path.relative_to(package).as_posix()}")


def _generate(archive: Path, name: str, tests: dict[str, str]) -> None:
    from otter.generate import main as generate

    requirements = [BUNDLED_LIBRARY, *(f"{package}=={version(package)}" for package in PINNED)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for question, source in tests.items():
            # Otter reads test files in the machine's own encoding, so keep them to ASCII.
            (folder / f"{question}.py").write_bytes(source.encode("ascii", "backslashreplace"))
        (folder / "requirements.txt").write_text("\n".join(requirements))
        # Without show_hidden, Gradescope would never show a student a question's mark.
        config = {"plugins": [{PLUGIN: {"name": name}}], "show_hidden": True}
        (folder / "config.json").write_text(json.dumps(config))
        generate(
            tests_dir=scratch,
            output_path=str(archive),
            config=str(folder / "config.json"),
            requirements=str(folder / "requirements.txt"),
            no_environment=True,
            python_version=f"{sys.version_info.major}.{sys.version_info.minor}",
        )


def _project_files(root: Path | None) -> dict[str, str]:
    """Give what pip needs beside the package. A wheel has only its metadata to go by."""
    if root:
        names = ("pyproject.toml", "README.md", "LICENSE")
        return {name: (root / name).read_text(encoding="utf-8") for name in names}
    installed = distribution("payakorn")
    needs = installed.requires or []
    project = PROJECT.format(
        version=payakorn.__version__,
        dependencies=json.dumps([need for need in needs if "extra ==" not in need]),
        course=json.dumps([need.partition(";")[0] for need in needs if '"course"' in need]),
    )
    return {"pyproject.toml": project, "LICENSE": installed.read_text("licenses/LICENSE") or ""}
