PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
export DVC_NO_ANALYTICS := 1

.PHONY: all install test test-pdf lint lint-scripts lowest contract pins

all: install
	.venv/bin/dvc repro

install: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet "$$(grep '^uv==' requirements.txt)"
	.venv/bin/uv pip install --quiet --compile-bytecode --python .venv/bin/python --requirements requirements.txt
	.venv/bin/uv pip install --quiet --python .venv/bin/python --no-deps --editable .
	.venv/bin/python -m compileall -q pipeline
	touch $@

test: install
	.venv/bin/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

test-pdf: install
	.venv/bin/pytest --numprocesses auto --maxprocesses 4 tests/read -k pdf

lint: install
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

# The scripts of the steward's page. Only this target needs Node.
lint-scripts:
	npm install --silent --no-package-lock --no-audit --no-fund --no-update-notifier
	npm run --silent check

# Build with the oldest version of each dependency that pyproject.toml allows.
lowest: install
	.venv/bin/uv venv --quiet --clear --python .venv/bin/python .venv/lowest
	.venv/bin/uv pip install --quiet --compile-bytecode --python .venv/lowest/bin/python --resolution lowest-direct --editable .
	.venv/lowest/bin/python tests/lowest/build.py .venv/bin

# After a change to pipeline/catproof/model/fields.py: write schemas/ and docs/data-dictionary.md anew.
contract: install
	.venv/bin/python -m catproof.publish.contract .

# After a change to the dependencies in pyproject.toml.
pins: install
	.venv/bin/uv pip compile --quiet pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.txt
