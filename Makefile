VENV ?= .venv
PYTHON = $(VENV)/bin/python
PROFILE ?= default
ZOOM ?= 4
PARALLEL ?= --numprocesses auto --maxprocesses 4 --dist worksteal
export QT_QPA_PLATFORM = offscreen
# Each test process has one core, child processes reuse bytecode, and glibc keeps freed arrays.
PYTEST = OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= MALLOC_MMAP_THRESHOLD_=33554432 \
	MALLOC_TRIM_THRESHOLD_=268435456 $(PYTHON) -m pytest $(PARALLEL) $(ARGS)

.PHONY: demo test test-numpy test-qgis340 test-newest test-windows with-newest on-windows lint package install bench mutate train i18n docs screenshots setup

demo: setup
	$(PYTHON) -m tools.demo --zoom $(ZOOM) $(if $(MAP),"$(MAP)")

test: setup
	$(PYTEST)

test-numpy:
	SPM_ENGINE=numpy $(MAKE) test

test-qgis340:
	sh tools/in_debian13.sh test ARGS="$(ARGS)"

test-newest:
	sh tools/in_debian13.sh with-newest VENV=/src/venv-newest ARGS="$(ARGS)"

test-windows:
	sh tools/in_debian13.sh on-windows ARGS="$(ARGS)"

# These two run inside the chroot.
with-newest: setup
	$(VENV)/bin/pip install --quiet --ignore-installed numpy scipy numba gdal-wheel distributed
	$(PYTEST)

on-windows:
	sh tools/on_windows.sh $(ARGS)

# mypy needs the checkout under the package's name.
lint: setup
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	mkdir -p $(VENV)/lint && ln -sfn "$(CURDIR)" $(VENV)/lint/subpixel_mapping
	cd $(VENV)/lint && ../bin/mypy --config-file subpixel_mapping/pyproject.toml -p subpixel_mapping

package:
	python3 -m tools.package

install:
	python3 -m tools.package --install "$(PROFILE)"

bench: setup
	$(VENV)/bin/pip install --quiet scikit-learn==1.5.2
	$(PYTHON) -m tools.bench $(PARTS)

mutate: setup
	$(VENV)/bin/pip install --quiet cosmic-ray==8.9.0 pytest-cov==7.1.0
	$(PYTHON) -m tools.mutate $(ARGS)

train: setup
	$(VENV)/bin/pip install --quiet torch==2.13.0 scikit-learn==1.5.2
	OPENBLAS_NUM_THREADS=1 SPM_ENGINE=numpy $(PYTHON) -m tools.train $(ARGS)

i18n: setup
	$(PYTHON) -m tools.i18n

docs: setup
	$(PYTHON) -m tools.reference
	$(PYTHON) -m tools.models

screenshots: demo
	cp build/demo/image/comparison.png docs/images/detail.png
	$(PYTHON) -m tools.desktop docs/images
	$(PYTHON) -m tools.water_picture docs/images/shoreline.png

setup:
	@sh tools/setup.sh $(VENV)
