# Every target sets up what it needs in .venv. Only that step uses the network.
PYTHON ?= python3
SOLUTIONS ?= yes
PORT ?= 8000
CAP ?= 300

BIN := $(CURDIR)/.venv/bin
READY := .venv/.installed
BROWSER := .venv/.browser
export PATH := $(BIN):$(PATH)
export PAYAKORN_SOLUTIONS := $(SOLUTIONS)
# Work is spread over processes, so threads inside each would only get in one another's way.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: bench results peer-scores book test quick lint unit notebooks refresh serve browser browser-times lab course pdf tex clean

book: $(BROWSER)
	"$(BIN)/jupyter-book" build . --warningiserror --nitpick --keep-going

test: lint unit notebooks

# The library alone: no book, no course tools, no stored release and no long simulation.
SLOW := lib/payakorn/course tests/bookmaking tests/course tests/releases tests/site \
	tests/cli/test_grade.py tests/test_chapters.py tests/test_intervals.py tests/test_wheel.py
quick: lint
	"$(BIN)/pytest" -q -n auto --dist loadgroup --doctest-modules lib/payakorn tests \
		$(addprefix --ignore=,$(SLOW))

lint: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"

# Some of the tests read the built book and the course pack.
unit: book course
	"$(BIN)/pytest" -q -n auto --dist loadgroup --doctest-modules lib tests

notebooks: $(READY)
	"$(BIN)/pytest" -q -n auto --dist loadscope --nbval --nbval-current-env \
		--nbval-sanitize-with tests/nbval.cfg chapters/*.ipynb exercises/*.ipynb

refresh: $(READY)
	"$(BIN)/python" -m bookmaking.outputs $(NOTEBOOKS)

serve: book
	"$(BIN)/python" -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

# Every set and chapter, run in Chromium. PAGES="chapters/03 exercises" picks some,
# and a cell is stopped after CAP seconds.
browser: book
	"$(BIN)/python" -m bookmaking.browser.trial --cap $(CAP) $(PAGES)

# Time the chapters' cells that have changed, or all those of the chapters in PAGES.
browser-times: book
	"$(BIN)/python" -m bookmaking.browser.trial --cap $(CAP) --store $(or $(PAGES),--untimed)

lab: $(READY)
	"$(BIN)/python" -m payakorn.course.lab

# The slides take their figures from the built book.
course: book
	"$(BIN)/python" -m bookmaking.pack

pdf: tex $(READY)
	"$(BIN)/python" -m bookmaking.pdf

tex:
	@"$(PYTHON)" lib/bookmaking/pdf/installed.py

bench: $(READY) .venv-peers/.installed
	"$(BIN)/python" benchmarks/speed.py .venv-peers/bin/python

# The table behind chapter 13. Refresh that chapter afterwards.
results: $(READY)
	"$(BIN)/python" benchmarks/results.py

# statsforecast's scores, which `make results` compares with. They take an hour, and are stored.
peer-scores: $(READY) .venv-peers/.installed
	"$(BIN)/python" benchmarks/peer_scores.py .venv-peers/bin/python

clean:
	rm -rf _build exercises/pages

$(READY): requirements.txt constraints.txt pyproject.toml
	@"$(PYTHON)" -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 15) else "The pinned tools need Python 3.11 to 3.14: try make PYTHON=python3.13")'
	test -x "$(BIN)/pip" || "$(PYTHON)" -m venv .venv
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check -r requirements.txt
	touch $@

# The editor, and Python for the browser.
$(BROWSER): $(READY) lib/bookmaking/browser/package-lock.json $(wildcard lib/bookmaking/browser/runtime/*.py)
	"$(BIN)/python" -m bookmaking.browser
	touch $@

.venv-peers/.installed: benchmarks/requirements.txt
	test -x .venv-peers/bin/pip || "$(PYTHON)" -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --disable-pip-version-check -r $<
	touch $@
