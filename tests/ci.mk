# The steps of .ci/run. They run side by side, so whatever two of them would write belongs in ci-shared.

# Those that cannot use a second core come first, so that none is left to run alone at the end.
CI_CHECKS = install-test wasm-test page-test sanitize coverage cross fuzz test threads size \
  interrupt versions released-test dna-test parallel-test lint exchange-test markup-test frameworks-test
CI_PACKAGES = $(LINT_PACKAGES) $(INSTALL_PACKAGES) $(CROSS_PACKAGES) $(WASM_TEST_PACKAGES) \
  $(CLUSTER_PACKAGES) $(DNA_PACKAGES) $(MARKUP_PACKAGES) libclang-rt-dev chromium

CI_STEPS = $(addprefix step/,ci-packages ci-shared $(CI_CHECKS))

.PHONY: full ci ci-packages ci-shared $(CI_STEPS)

full: ## run all that .ci/run does, with each sweep at its full length (over an hour)
	SHORT=0 MAKEFLAGS= .ci/run

ci: step/ci-packages $(CI_CHECKS:%=step/%)
	@status=0; for check in $(CI_CHECKS); do \
	  tail -n 1 build/ci/$$check.log | grep -qx "== $$check passed" || { echo "== $$check FAILED"; status=1; }; \
	done; exit $$status

# These need only what tests/run.sh installs, so on a new machine they run while the rest is fetched.
CI_EARLY = sanitize coverage test threads size interrupt versions released-test parallel-test

$(CI_CHECKS:%=step/%): step/ci-shared
$(addprefix step/,$(filter-out $(CI_EARLY),$(CI_CHECKS))): step/ci-packages
# All three write ext/bindings/wasm/lib.
step/page-test: step/wasm-test
step/lint: step/page-test
step/exchange-test: step/cross step/lint

# A failed check does not keep those after it from running. `ci` finds it in the logs.
$(CI_STEPS): step/%:
	@rm -f build/ci/$*.log
	@.ci/step $* $(MAKE) --no-print-directory $* $(if $(filter $*,$(CI_CHECKS)),|| true)

ci-packages:
	ext/tools/need-packages.sh $(sort $(CI_PACKAGES))

ci-shared: $(BUILD)/libzfunc.a $(LIBRARY) $(BUILD)/oracle-test $(HOST_TESTS) $(INDEX_TESTS) \
  $(BUILD)/host-size $(BUILD)/host-interrupt $(BUILD)/mprintf-test $(SQLITE_OLD)/sqlite3.c
