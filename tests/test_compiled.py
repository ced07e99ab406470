"""Machine code on disk is never stale, and the library gives the same results without numba."""

import inspect
import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from payakorn import compiled
from payakorn.arima.banded import banded_misfit
from payakorn.arima.likelihood import misfit
from payakorn.arima.optimiser import from_angles
from payakorn.smoothing.blocks import run_block
from payakorn.smoothing.recursion import LEVEL, Form
from payakorn.smoothing.uncompiled import NARROW, run_uncompiled

pytestmark = pytest.mark.skipif(not compiled.COMPILING, reason="needs numba to compare with")

# outer uses a function of another file, which uses a constant that a third takes from a fourth.
TOY = {
    "__init__": "",
    "outer": "from toy.compiled import compiled\nfrom toy import inner\n"
    "@compiled\ndef outer(): return inner.inner()",
    "inner": "from .compiled import compiled\nfrom .middle import SIZE\n"
    "@compiled\ndef inner(): return SIZE + 10",
    "middle": "if True:\n    import toy.deep\nSIZE = toy.deep.SIZE",
    "deep": "SIZE = 1",
    "unused": "",
}


def python(script, folder, **environment):
    """Run a script in a new process, with ``folder`` first on its path, and read what it prints."""
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    script = f"import json, sys; sys.path.insert(0, {str(folder)!r})\n{script}"
    command = [sys.executable, "-B", "-c", script]
    return json.loads(subprocess.check_output(command, env=inherited | environment))


@pytest.fixture
def toy(tmp_path):
    folder = tmp_path / "toy"
    folder.mkdir()
    shutil.copy(compiled.__file__, folder)
    for name, source in TOY.items():
        (folder / f"{name}.py").write_text(source)
    return folder


def run(toy, **environment):
    """Return what the toy's function gives, and whether its machine code came from disk."""
    script = "from toy.outer import outer; print([outer(), len(outer.stats.cache_hits)])"
    return python(script, toy.parent, **environment)


def test_a_change_to_any_file_that_compiled_code_uses_renews_it(toy):
    assert run(toy) == [11, False]
    (toy / "unused.py").write_text("SIZE = 5")
    assert run(toy) == [11, True]
    (toy / "deep.py").write_text("SIZE = 2")
    assert run(toy) == [12, False]


def test_it_works_with_nowhere_to_keep_the_machine_code(toy):
    # A file in a folder's place stops even an administrator, whom permissions do not.
    (blocked := toy / "__pycache__").touch()
    assert run(toy, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == [11, False]


def test_a_compiled_function_keeps_its_name():
    assert misfit.py_func.__qualname__ == "misfit"


def results():
    import numpy as np

    import payakorn as pk

    y = pk.datasets.load("airline")[:60]
    models = [
        pk.Winters(burn_in=24),
        pk.Brown(),
        pk.Smoothing("mul", "mul", damped=True),
        pk.Smoothing("add", "add"),
        pk.ARIMA((1, 1, 1), (0, 1, 1), transform="log"),
        pk.ARIMA((2, 1, 0), (1, 0, 0), constant=True, method="css"),
        pk.AutoARIMA(),
        pk.Regression(fourier={12: 2}, errors=pk.ARIMA((1, 1, 1))),
        pk.ETS("mul", "add", "mul"),
    ]
    found = {repr(model): model.fit(y).forecast(12) for model in models}
    found["errors"] = pk.ARIMA((1, 1, 0), (0, 1, 1)).fit(y).std_errors
    found["roots on the edge"] = pk.AutoARIMA().fit(np.arange(30.0) ** 2).forecast(3)["forecast"]
    # Many of these weights break down, and many tie.
    found["grid"] = pk.grid_search(pk.Pegels(), y[::-1].to_numpy(), 0.05, top=10**4, period=12)
    found["surface"] = pk.error_surface(pk.Holt(damped=True), y, step=0.1).sse
    return {name: table.to_numpy().tolist() for name, table in found.items()}


def test_a_broken_numba_counts_as_absent_and_changes_no_result(tmp_path):
    (tmp_path / "numba.py").write_text("raise OSError('a library of LLVM is missing')")
    script = (
        "from payakorn.compiled import COMPILING; assert not COMPILING\n"
        "import warnings; warnings.simplefilter('error', RuntimeWarning)\n"
        f"{inspect.getsource(results)}\nprint(json.dumps(results()))"
    )
    without = python(script, tmp_path)
    for name, values in results().items():
        assert_allclose(without[name], values, rtol=1e-5, err_msg=name)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("constant", [True, False])
def test_the_banded_likelihood_is_the_filters(exact, constant):
    random = np.random.default_rng(0)
    for _ in range(100):
        orders = (*random.integers(0, 3, 4).tolist(), 4)
        w = random.normal(size=random.integers(3 if exact else 14, 40))
        coefficients = from_angles(random.uniform(-1, 1, sum(orders[:4])), orders)
        arguments = (coefficients, w, orders, constant, exact)
        assert_allclose(banded_misfit(*arguments), misfit(*arguments), atol=1e-9)


@pytest.mark.parametrize("width", [1, NARROW, NARROW + 1])
def test_an_uncompiled_block_gives_the_same_scores_errors_and_last_state(width):
    random = np.random.default_rng(0)
    unsound = 0
    for _ in range(200):
        form = Form(*(random.random(6) < 0.5).tolist())
        y = random.uniform(-0.2, 2, 12)
        block = random.uniform(0, 1, (10, width)).round(1)  # Rounding makes zeros to divide by.
        rows, burn_in = random.choice([1, len(y)]), int(random.integers(3))
        found = []
        for run in (run_block, run_uncompiled):
            used, errors = block.copy(), np.empty((rows, width))
            sse = run(y, used, form, burn_in, errors)
            sound = sse < np.inf
            found.append((sound, sse[sound], errors[:, sound], used[LEVEL:, sound]))
        for expected, actual in zip(*found, strict=True):
            assert_allclose(actual, expected, rtol=1e-6, atol=1e-9)
        unsound += not sound.all()
    assert 0 < unsound < 200
