PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PORT ?= 8000
CONSTRAINTS ?= constraints.txt
INSTALL := -m pip install --quiet --constraint $(CONSTRAINTS) --editable

BENCH := build/bench-venv

.PHONY: demo serve test quick test-lowest lint bench clean

demo: $(VENV)/package
	$(BIN)/autograder generate core --out build/demo/release
	$(BIN)/autograder grade build/demo/release examples/submissions --out build/demo/results

serve: $(VENV)/package
	$(BIN)/python -m examples.demo_server build/serve $(PORT)

test: $(VENV)/tools
	$(BIN)/python -m compileall -q autograder
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(SELECT)

quick: SELECT = -m "not slow"
quick: test

# The oldest Python, with each dependency at its lower bound.
test-lowest: build/lowest.txt
	$(MAKE) test PYTHON=python3.10 VENV=build/lowest-venv CONSTRAINTS=$<

lint: $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(BENCH)/installed
	$(BENCH)/bin/python -m benchmarks

clean:
	rm -rf build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/package: pyproject.toml $(CONSTRAINTS) | $(BIN)/python
	$(BIN)/python $(INSTALL) .
	touch $@

$(VENV)/tools: pyproject.toml $(CONSTRAINTS) | $(BIN)/python
	$(BIN)/python $(INSTALL) ".[dev]" --no-compile
	@# pip would compile on one core, and the libraries' own tests too.
	-$(BIN)/python -m compileall -qq -j0 -x /tests/ $(VENV)/lib
	touch $@ $(VENV)/package

build/lowest.txt: pyproject.toml
	mkdir -p build
	sed -n '/^dependencies/,/^]/s/^ *"\(.*\)>=\(.*\)",/\1==\2/p' $< > $@

# nbgrader brings JupyterLab with it, which the tests have no use for.
$(BENCH)/installed: pyproject.toml $(CONSTRAINTS)
	$(PYTHON) -m venv $(BENCH)
	$(BENCH)/bin/python $(INSTALL) ".[bench]"
	touch $@
