PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNEL := $(wildcard kernel/*) CMakeLists.txt

.PHONY: demo test wheel lint sanitize sanitize-threads clean

demo: $(VENV)/.product
	$(BIN)/rerail demo

test: $(VENV)/.test
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal

wheel: $(VENV)/.test
	WHEEL_PYTHON=$(WHEEL_PYTHON) $(BIN)/pytest tests/installed_wheel.py

lint: $(VENV)/.lint $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror kernel/*
	ls kernel/*.cpp | xargs -P 2 -I {} $(BIN)/clang-tidy --quiet {} -- -std=c++20 \
		-isystem $$($(BIN)/python -m nanobind --include_dir) \
		-isystem $$($(BIN)/python -c "import sysconfig; print(sysconfig.get_path('include'))")

sanitize: $(VENV)/.test
	PYTHON=$(BIN)/python .ci/sanitize address,undefined

sanitize-threads: $(VENV)/.test
	PYTHON=$(BIN)/python .ci/sanitize thread

clean:
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# The install is editable: only a change to the kernel or to the dependencies repeats it.
$(VENV)/.product: pyproject.toml $(KERNEL) | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

# An extra's packages are installed by name, so that the kernel is not built again.
$(VENV)/.%: $(VENV)/.product
	$(BIN)/python -c "import tomllib; \
		print(*tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$*'], sep='\n')" \
		> $@.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --requirement $@.txt
	touch $@
