PYTHON ?= python3
BIN := .venv/bin
QUICK := $(addprefix tests/,geometry model validation calculators/test_as_described.py joints/test_counting.py)
QUICK += $(addprefix tests/read/,test_forces.py test_joint_file.py test_settings.py)
QUICK += $(addprefix tests/design/,test_base_metal.py test_codes.py test_elastic.py test_is800.py test_new_code.py)

# The tests start Python hundreds of times: let it keep what it compiles, and give numpy no threads beside pytest's.
PYTEST := env -u PYTHONDONTWRITEBYTECODE OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

.PHONY: demo quick test test-all lint docs pictures

demo: .venv/installed
	$(BIN)/weldbim demo out/demo

quick: .venv/installed
	$(PYTEST) $(QUICK)

test: .venv/installed
	$(PYTEST)

test-all: .venv/installed
	$(PYTEST) --slow

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	$(BIN)/mkdocs build

pictures: .venv/installed
	$(BIN)/python -m manual.pictures

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
