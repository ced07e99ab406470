"""What the set-up prepares for the browser, and what the build puts in the site."""

import json
import subprocess

import pytest

from bookmaking.browser import tools
from bookmaking.browser.runtime import archives, fetching, publishing

pytestmark = pytest.mark.skipif(not tools.ready(), reason=f"needs `{tools.SET_UP}`")

HEADER = b"\0asm\1\0\0\0"
MEMORY = b"\5\4\1\0\x80\1"  # 128 pages, and no limit
EXPORT = b"\7\5\1\1m\2\0"
NAMES = b"\0\xcd\1\4name" + bytes(200)
GROW = """
const program = new WebAssembly.Module(Buffer.from(process.argv[1], "hex"));
const { m } = new WebAssembly.Instance(program).exports;
const first = m.grow(+process.argv[2] - 128);
try { m.grow(1) } catch { console.log(first, WebAssembly.Module.customSections(program, "name")) }
"""


def manifest(folder):
    return json.loads((folder / "manifest.json").read_bytes())


def test_a_trimmed_program_has_no_names_and_cannot_outgrow_its_limit():
    program = fetching.trimmed(HEADER + MEMORY + EXPORT + NAMES)
    assert tools.node("--eval", GROW, program.hex(), str(fetching.MOST_MEMORY)) == "128 []\n"


def test_the_same_files_give_the_same_bytes_in_any_order():
    assert archives.archive({"a": b"1", "b": b"2"}) == archives.archive({"b": b"2", "a": b"1"})


def test_the_site_gets_under_45_mb_with_its_licences(tmp_path):
    publishing.publish(tmp_path)
    assert sum(path.stat().st_size for path in tmp_path.iterdir()) < 45e6
    for part in manifest(tmp_path)["parts"]:
        assert (tmp_path / part["file"]).stat().st_size == part["size"]
    licences = (tmp_path / "licences.txt").read_text(encoding="utf-8")
    for words in ("Apache License", "Python Software Foundation", "NumPy", *fetching.ADDED):
        assert words in licences


def test_a_changed_library_renames_only_its_own_file_and_the_old_one_goes(tmp_path, monkeypatch):
    seen = []
    for source in (b"old", b"new"):
        monkeypatch.setattr(publishing, "library", lambda source=source: {"site/a.py": source})
        publishing.publish(tmp_path)
        seen.append((manifest(tmp_path)["version"], {path.name for path in tmp_path.iterdir()}))
    (old_version, old), (new_version, new) = seen
    assert old_version != new_version
    assert [name.split("-")[0] for name in old ^ new] == ["library", "library"]


def test_a_failed_fetch_says_what_to_do_and_a_finished_one_is_not_repeated(tmp_path, monkeypatch):
    monkeypatch.setattr(subprocess, "run", lambda command: subprocess.CompletedProcess(command, 1))
    with pytest.raises(SystemExit, match=tools.SET_UP):
        fetching.fetch(tmp_path)
    assert not list(tmp_path.iterdir())
    (tmp_path / fetching.RECORD).write_text(json.dumps({"recipe": fetching.recipe()}))
    fetching.fetch(tmp_path)
