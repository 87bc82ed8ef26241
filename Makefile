# Every target sets up its own environment in .venv. Choose the interpreter with PYTHON=python3.13.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test system-test lint bench document docs notebooks tour clean

verify: .venv/.installed
	$(BIN)/asymptotics verify

test: .venv/.installed-dev
	$(BIN)/pytest -q -n auto

# The long tests: a Dask cluster on loopback, the corpus of integrals, and installations, which
# need a package index.
system-test: .venv/.installed-dev
	$(BIN)/pytest -q -n auto -m system tests

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Choose rows with ROWS="ode lambdify".
bench: .venv/.installed
	@$(BIN)/python -m benchmarks $(ROWS)

# The same verdicts and exit status as `make verify`, written up as build/catalogue.pdf.
document: .venv/.installed
	mkdir -p build
	$(BIN)/asymptotics latex --document --check > build/catalogue.tex
	cd build && pdflatex -halt-on-error -no-shell-escape -interaction=batchmode catalogue.tex \
		|| { tail -n 30 catalogue.log; false; }
	! grep -a -A2 '^Overfull' build/catalogue.log

docs: .venv/.installed
	$(BIN)/python docs/generate.py
	$(BIN)/python docs/picture.py

# `jupyter execute --inplace` would record the time of every cell, and change every file.
RERUN := import sys, nbclient, nbformat; \
	book = nbformat.read(sys.argv[1], as_version=4); \
	nbformat.write(nbclient.execute(book, record_timing=False, coalesce_streams=True), sys.argv[1])

notebooks: .venv/.installed-dev
	for book in notebooks/*.ipynb; do echo $$book; $(BIN)/python -c '$(RERUN)' $$book || exit; done

tour: .venv/.installed-dev
	$(BIN)/jupyter execute notebooks/tour.ipynb

clean:
	rm -rf .venv build *.egg-info

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/.installed
