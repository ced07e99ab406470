"""A notebook's first cell, with pip and Colab mocked. tests/test_wheel.py runs it for real."""

import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from payakorn.course.installing import WHEEL, install_code


@pytest.fixture
def pip(monkeypatch, tmp_path):
    """An empty folder, and a library that is missing until pip has succeeded."""
    state = SimpleNamespace(given=[], returncode=0, stderr="No space left", visible=True)
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setitem(sys.modules, "payakorn", sys.modules["payakorn"])
    monkeypatch.setattr("subprocess.run", lambda line, **_: state.given.append(line[-1]) or state)
    found = SimpleNamespace(origin="here")
    monkeypatch.setattr(
        "importlib.util.find_spec", lambda name: found if state.given and state.visible else None
    )
    return state


def on_colab(monkeypatch, chosen):
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "google.colab.files", SimpleNamespace(upload=lambda: chosen))


def test_with_the_library_there_it_does_and_says_nothing(monkeypatch, capsys):
    monkeypatch.delattr("subprocess.run")
    exec(install_code(), {})
    assert capsys.readouterr().out == ""


def test_a_wheel_beside_the_notebook_comes_before_the_site(pip, tmp_path):
    Path(WHEEL).touch()
    exec(install_code(tmp_path.as_uri()), {})
    assert pip.given == [WHEEL]


def test_a_site_that_has_moved_on_gives_its_later_release(pip, tmp_path):
    (tmp_path / "wheel").mkdir()
    (tmp_path / "wheel/current.txt").write_text("payakorn-9.0.0-py3-none-any.whl\n")
    exec(install_code(tmp_path.as_uri()), {})
    assert pip.given == [f"{tmp_path.as_uri()}/wheel/payakorn-9.0.0-py3-none-any.whl"]


def test_with_no_source_it_names_the_file_to_get(pip, tmp_path, capsys):
    with pytest.raises(ImportError, match=f"Get the file {WHEEL}, .* beside this notebook"):
        exec(install_code(tmp_path.as_uri()), {})
    assert "could not be reached" in capsys.readouterr().out
    assert pip.given == []


def test_colab_asks_for_the_file_and_takes_a_second_download_of_it(pip, monkeypatch):
    on_colab(monkeypatch, {WHEEL.replace(".whl", " (1).whl"): b"library"})
    exec(install_code(), {})
    assert pip.given == [WHEEL]
    assert Path(WHEEL).read_bytes() == b"library"


@pytest.mark.parametrize("chosen", [{}, {"sales.csv": b""}])
def test_colab_installs_no_other_file(pip, monkeypatch, chosen):
    on_colab(monkeypatch, chosen)
    with pytest.raises(ImportError, match="Get the file"):
        exec(install_code(), {})
    assert pip.given == []


@pytest.mark.parametrize(
    ("fault", "said"), [({"returncode": 1}, "No space left"), ({"visible": False}, "Restart")]
)
def test_a_failed_installation_says_why(pip, fault, said):
    Path(WHEEL).touch()
    vars(pip).update(fault)
    with pytest.raises(ImportError, match=said):
        exec(install_code(), {})
