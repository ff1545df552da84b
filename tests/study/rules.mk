# The tests in tests/http/numerics compare with R.
PACKAGES_test += r-base-core
PACKAGES_study := python3-numpy python3-scipy python3-matplotlib python3-pytest \
                  python3-jsonschema python3-yaml

.PHONY: study
study: build/arfimad packages-study ## Run the simulation study, and renew docs/study.md
	PYTHONPATH=tests OPENBLAS_NUM_THREADS=1 $(PYTHON) -m study $(PARTS)

.PHONY: test-likelihood
test-likelihood: build/arfimad packages-test ## Check the likelihood at a thousand more random models
	$(PYTEST) -m slow tests/http/numerics
