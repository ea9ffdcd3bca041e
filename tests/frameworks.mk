# The checks of the Python package's extras, and of the recipe for Node. The libraries come from
# conda-forge and npm. A folder's name changes with its list, so an old one is not used.

FRAMEWORKS_NEWEST = python=3.13 django=6.0 sqlalchemy=2.1 alembic=1.18 aiosqlite=0.22 greenlet mypy=1.20 pip
FRAMEWORKS_OLDEST = python=3.10 django=5.2 sqlalchemy=2.0 alembic=1.18 aiosqlite=0.22 greenlet pip
FRAMEWORKS ?= $(FRAMEWORKS_NEWEST)
FRAMEWORKS_PYTHON := build/frameworks-$(firstword $(shell echo $(FRAMEWORKS) | cksum))
FRAMEWORKS_NODE = build/frameworks-node-22.24.0-13.2.0
FRAMEWORKS_VENV = build/frameworks-venv
FRAMEWORK_TESTS = django_migrations django_manual django_queries sqlalchemy_manual \
  sqlalchemy_queries alembic_migrations package node_recipe

.PHONY: frameworks-test frameworks-oldest frameworks-types frameworks-run

frameworks-test: frameworks-types frameworks-run ## test the extras for Django and SQLAlchemy, and the migrations in Node (needs micromamba)

frameworks-oldest: ## run those tests on the oldest Python, Django and SQLAlchemy that the extras allow
	$(MAKE) --no-print-directory frameworks-run FRAMEWORKS='$(FRAMEWORKS_OLDEST)'

frameworks-types: $(FRAMEWORKS_PYTHON)/installed
	$(FRAMEWORKS_PYTHON)/bin/mypy --config-file tests/frameworks/mypy.ini \
	  -p sqlite_zfunc -p zfunc -m _zfunc_finder

# The tests use the installed wheel, as an application does.
frameworks-run: $(LIBRARY) $(FRAMEWORKS_PYTHON)/installed $(FRAMEWORKS_NODE)/installed
	$(FRAMEWORKS_PYTHON)/bin/python -m venv --clear --without-pip --system-site-packages $(FRAMEWORKS_VENV)
	+$(PYTHON) -B ext/bindings/python/build_backend.py $(FRAMEWORKS_VENV) >/dev/null
	$(FRAMEWORKS_VENV)/bin/python -m pip install -q --no-index --find-links $(FRAMEWORKS_VENV) \
	  'sqlite-zfunc[django,sqlalchemy,alembic]'
	@NODE_FOLDER=$(FRAMEWORKS_NODE) $(TALLY) \
	  $(FRAMEWORK_TESTS:%="$(FRAMEWORKS_VENV)/bin/python -B tests/frameworks/%.py")

$(FRAMEWORKS_PYTHON)/installed:
	@command -v micromamba >/dev/null || \
	  { echo "Django and SQLAlchemy come from conda-forge, and micromamba is not on PATH." >&2; exit 1; }
	rm -rf $(@D)
	micromamba create -q -y -p $(CURDIR)/$(@D) -c conda-forge $(FRAMEWORKS)
	touch $@

# better-sqlite3 needs Node 22, which npm has as a package. Each carries its binary.
$(FRAMEWORKS_NODE)/installed:
	npm install --silent --ignore-scripts --no-package-lock --prefix $(@D) better-sqlite3@13.2.0 \
	  node22@npm:node-$$(node -p 'process.platform + "-" + process.arch')@22.24.0
	touch $@
