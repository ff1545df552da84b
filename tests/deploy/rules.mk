# libpcre2-8-0, libssl3 and zlib1g are for the unpacked nginx.
PACKAGES_test += dpkg-dev lintian man-db libpcre2-8-0 libssl3 zlib1g
PACKAGES_bare := debootstrap git
PACKAGES_image := buildah debootstrap

build/tools/nginx: | packages-test
	@scripts/unpack-program.sh nginx $@
build/tools/promtool build/tools/prometheus: | packages-test
	@scripts/unpack-program.sh prometheus $@

build/tools/failing_malloc.so: tests/deploy/failing_malloc.c | packages-build
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -shared -fPIC -o $@ $<

TEST_TOOLS += build/tools/nginx build/tools/promtool build/tools/prometheus \
              build/tools/failing_malloc.so build/tests/deploy/schemas/node_modules

.PHONY: lint-schemas
lint: lint-schemas
lint-schemas: packages-lint
	NODE_PATH=/usr/share/nodejs /usr/bin/eslint --max-warnings 0 tests/deploy/schemas

.PHONY: test-image test-bare test-soak sizing
test-image: packages-test packages-image ## Build the Dockerfile with buildah and run it (as root)
	$(PYTEST) -s -m slow tests/deploy/test_image.py

test-bare: build/arfimad packages-test packages-bare ## Try `make run` and the package on a bare Debian (as root)
	$(PYTEST) -s -m slow tests/deploy/test_bare_system.py

test-soak: build/arfimad packages-test ## Check that memory is flat over 100,000 requests
	$(PYTEST) -s -m slow tests/http/test_memory.py

sizing: build/arfimad packages-test ## Measure the sizing table of docs/deployment.md
	@PYTHONPATH=tests $(PYTHON) tests/deploy/sizing.py
