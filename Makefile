PYTHON := .venv/bin/python
export QT_QPA_PLATFORM := offscreen
# Few and small matrices: BLAS threads would only compete with our own.
export OPENBLAS_NUM_THREADS := 1

.PHONY: demo test quick test-long test-oldest test-latest lint zip zip-source benchmark benchmark-quick docs screenshots translations setup clean

demo:
	@bash scripts/setup.sh demo
	$(PYTHON) scripts/build_zip.py
	$(PYTHON) scripts/demo.py

test: zip
	$(PYTHON) -m pytest -q -n 2 --dist worksteal -m "not long"

test-long: zip
	$(PYTHON) -m pytest -q -n 2 --dist worksteal -m long

# The core alone: no ZIP, no desktop, and none of the long searches.
quick: setup
	$(PYTHON) -m pytest -q -n 2 tests/planning tests/design tests/criteria tests/hydraulics tests/search tests/economics \
		tests/network tests/common tests/test_docs.py tests/methods/test_verify.py tests/methods/test_locate.py \
		-m "not long"

test-oldest: zip
	bash scripts/test_oldest.sh

LATEST_TESTS := tests/toolbox/test_first_minutes.py tests/toolbox/test_desktop.py tests/toolbox/test_installed.py

test-latest: zip
	bash scripts/test_latest.sh $(LATEST_TESTS)

lint: setup
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy
	.venv/bin/lint-imports

zip: setup
	$(PYTHON) scripts/build_zip.py

zip-source: setup
	$(PYTHON) scripts/build_zip.py --source

benchmark: zip
	PYTHONPATH=. $(PYTHON) scripts/benchmark.py $(SECTIONS) $(OPTIONS)

benchmark-quick: zip
	PYTHONPATH=. $(PYTHON) scripts/benchmark.py --quick $(or $(SECTIONS),default long) $(OPTIONS)

docs: setup
	PYTHONPATH=. $(PYTHON) scripts/reference.py

screenshots: zip
	PYTHONPATH=. $(PYTHON) scripts/screenshots.py

translations: setup
	PYTHONPATH=. $(PYTHON) scripts/catalogue.py

setup:
	@bash scripts/setup.sh

clean:
	rm -rf .venv build dist demo
