"""Unpacking what a class sends, and reading files that are not quite notebooks."""

import io
import json
import struct
import unicodedata
import zipfile

import jupytext
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbconvert import PythonExporter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from made_up_class import zipped
from payakorn.course.marking import archives
from payakorn.course.marking.collecting import collect
from payakorn.course.marking.feedback import write_feedback
from payakorn.course.marking.submission import Unmarkable, read_notebook
from payakorn.errors import DataError

GOOD = {"good.ipynb": b"{}"}
# Where a field lies in an entry of a zip's index, and its layout.
FLAGS, METHOD, CRC, SIZE, OFFSET = (8, "<H"), (10, "<H"), (16, "<I"), (24, "<I"), (42, "<I")


def unpacked(folder, content):
    """Give each file's bytes, or its status."""
    (folder / "scratch").mkdir(exist_ok=True)
    (folder / "class.zip").write_bytes(content)
    files = collect(folder / "class.zip", folder / "scratch", [])
    return {n: f.args[0] if isinstance(f, Unmarkable) else f.read_bytes() for n, f in files.items()}


def forged(content, field, value):
    """Change a field of the last member's entry."""
    changed = bytearray(content)
    struct.pack_into(field[1], changed, content.rindex(b"PK\x01\x02") + field[0], value)
    return bytes(changed)


def nested(depth):
    return zipped({"in.zip": nested(depth - 1)} if depth > 1 else GOOD)


@pytest.mark.parametrize(
    ("name", "raw"),
    [
        ("นักศึกษา 001.ipynb", "นักศึกษา 001.ipynb".encode("cp874")),
        ("นักศึกษา 001.ipynb", "นักศึกษา 001.ipynb".encode()),
        ("Étudiant.ipynb", unicodedata.normalize("NFD", "Étudiant.ipynb").encode()),
        ("Étudiant.ipynb", "Étudiant.ipynb".encode("cp437")),
        ("folder/a.ipynb", b"folder\\a.ipynb"),
    ],
)
def test_a_name_in_any_encoding_is_read(tmp_path, name, raw):
    stand_in = "x" * len(raw)
    assert list(unpacked(tmp_path, zipped({stand_in: b"1"}).replace(stand_in.encode(), raw))) == [
        name
    ]


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_litter_is_dropped_and_no_file_hides_another(tmp_path):
    buffer, names = io.BytesIO(), ["a.ipynb", "a.ipynb", "A.ipynb", "__MACOSX/a", "b/.DS_Store"]
    with zipfile.ZipFile(buffer, "w") as archive:
        for at, name in enumerate(names):
            archive.writestr(name, str(at))
    files = {"a.ipynb": b"0", "a (2).ipynb": b"1", "A (3).ipynb": b"2"}
    assert unpacked(tmp_path, buffer.getvalue()) == files


PIECES = st.sampled_from(["..", "/", "\\", "a", "a.txt", "C:", " ", "con", "ก" * 90, "\n", "/tmp"])


@given(st.sets(st.lists(PIECES, min_size=1, max_size=7).map("".join), max_size=6))
def test_no_name_writes_outside_its_folder(tmp_path_factory, names):
    top = tmp_path_factory.mktemp("names")
    folder = top.joinpath(*"1234")
    (folder / "feedback").mkdir(parents=True)
    files = unpacked(folder, zipped(GOOD | dict.fromkeys(sorted(names), b"1")))
    for name in files:
        write_feedback(folder / "feedback", name, "")
    written = [path.relative_to(folder).parts[0] for path in top.rglob("*") if path.is_file()]
    assert sorted(written) == ["class.zip", *["feedback"] * len(files), *["scratch"] * len(files)]


@pytest.mark.parametrize(
    ("field", "value", "status"),
    [
        (FLAGS, 1, "encrypted"),
        (METHOD, zipfile.ZIP_BZIP2, "unreadable"),
        (CRC, 0, "damaged"),
        (OFFSET, 10**9, "damaged"),
        (SIZE, 10, "damaged"),
        (SIZE, 51 * 10**6, "too large"),
    ],
)
def test_a_bad_member_gets_a_status_and_the_others_are_read(tmp_path, field, value, status):
    content = forged(zipped(GOOD | {"bad.ipynb": bytes(10**6)}), field, value)
    assert unpacked(tmp_path, content) == GOOD | {"bad.ipynb": status}
    assert sum(path.stat().st_size for path in (tmp_path / "scratch").iterdir()) < 100


def test_a_students_zip_past_a_limit_stops_nobody_else(tmp_path):
    zips = {
        "fine.zip": nested(2),
        "deep.zip": nested(3),
        "many.zip": zipped(dict.fromkeys(map(str, range(2001)), b"")),
        "huge.zip": forged(zipped(GOOD), SIZE, 251 * 10**6),
        "cut.zip": zipped(GOOD)[:-30],
        "none.zip": zipped({}),
        "essay.docx": zipped(GOOD),
    }
    assert unpacked(tmp_path, zipped(zips)) == {
        "fine.zip/in.zip/good.ipynb": b"{}",
        **dict.fromkeys(["deep.zip", "many.zip", "huge.zip"], "too large"),
        "cut.zip": "damaged",
        "none.zip": "empty",
        "essay.docx": zips["essay.docx"],
    }


def test_a_download_past_a_limit_is_refused_before_anything_is_unpacked(tmp_path, monkeypatch):
    many = zipped(dict.fromkeys(map(str, range(20_001)), b""))
    large = forged(zipped(GOOD | {"large": b""}), SIZE, 240 * 10**6)
    claims_one = many[:-14] + struct.pack("<HH", 1, 1) + many[-10:]
    for content, words in [
        (forged(zipped(GOOD), SIZE, 2001 * 10**6), "unpacks to more than 2,000 MB"),
        (zipped({f"{n}.zip": large for n in range(9)}), "unpacks to more than 2,000 MB"),
        (claims_one, "more than 20,000 files"),
    ]:
        with pytest.raises(DataError, match=words):
            unpacked(tmp_path, content)
    monkeypatch.setattr(archives, "LARGEST_INDEX", 10**6)
    with pytest.raises(DataError, match="index too long"):
        unpacked(tmp_path, claims_one)
    assert not any((tmp_path / "scratch").iterdir())
    with pytest.raises(DataError, match="more than 3 deep"):
        unpacked(tmp_path, nested(4))


@given(st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 255)), min_size=1, max_size=12))
def test_any_damage_gives_a_status_or_a_message(tmp_path_factory, changes):
    content = bytearray(zipped(GOOD | {"ก.zip": nested(1)}))
    for at, byte in changes:
        content[at % len(content)] = byte
    try:
        files = unpacked(tmp_path_factory.mktemp("damage"), bytes(content))
    except DataError as error:
        assert "class.zip" in str(error)
    else:
        assert files.get("good.ipynb", b"{}") == b"{}" or isinstance(files["good.ipynb"], str)


CODE = [
    "import numpy as np",
    'def f(y):\n    """One.\n\nTwo.\n"""\n\n    return y',
    "table = [\n\n1,\n\n2]",
    "if table:\n    a = 1\n\nelse:\n    a = 2",
]


@pytest.mark.parametrize("way", ["py:percent", "py:light", "nbconvert", "colab"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp874"])
def test_an_exported_script_is_cut_into_its_statements(tmp_path, way, encoding):
    words = "## Question 1. ค่าเฉลี่ย\n\nFind x = 1."
    notebook = new_notebook(cells=[new_markdown_cell(words), *map(new_code_cell, CODE)])
    if way == "colab":
        text = "\n\n".join([f'"""{words}\n"""', *CODE])
    elif way == "nbconvert":
        text = PythonExporter().from_notebook_node(notebook)[0]
    else:
        text = jupytext.writes(notebook, way)
    (tmp_path / "work").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    cells = read_notebook(tmp_path / "work")["cells"]
    code = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
    assert len(code) == 4 and all(a in b for a, b in zip(CODE, code, strict=True))
    assert any("## Question 1." in cell["source"] for cell in cells if cell not in code)


@pytest.mark.parametrize(
    "content", [b"https://example.edu/a?b=c", b"%PDF-1.4\n1 0 obj", json.dumps({"a": 1}).encode()]
)
def test_a_file_with_no_extension_and_no_code_is_not_a_notebook(tmp_path, content):
    (tmp_path / "work").write_bytes(content)
    with pytest.raises(Unmarkable, match="not a notebook"):
        read_notebook(tmp_path / "work")
