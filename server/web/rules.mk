# The built-in page. Its files are embedded as they stand, and served under /page/.
PACKAGES_build += libjs-chart.js libfyaml-utils
PACKAGES_test += chromium chromium-driver python3-selenium
# node-chart.js holds the types. eslint only recommends the last four, but cannot report without them.
PACKAGES_lint += node-typescript node-chart.js eslint node-chalk node-js-yaml node-strip-ansi \
                 node-text-table

CHART_JS ?= /usr/share/javascript/chart.js/chart.min.js
PAGE_FILES := $(sort $(wildcard server/web/*/*.js server/web/style/*))
ASSETS += /=server/web/index.html /reference=server/web/reference.html \
          /reference/=build/reference.html \
          /page/chart.js=$(CHART_JS) /page/openapi.json=build/openapi.json \
          $(foreach file,$(PAGE_FILES),$(file:server/web/%=/page/%)=$(file))

build/openapi.json: openapi.yaml | packages-build
	@mkdir -p $(@D)
	@fy-tool --mode json-oneline $< > $@

# The same page one level down, for an address that ends in a slash.
build/reference.html: server/web/reference.html
	@mkdir -p $(@D)
	@sed -E 's/(href|src)="([^#])/\1="..\/\2/g' $< > $@

# Debian has no geckodriver. conda-forge has, and so has Mozilla.
PACKAGES_firefox := firefox-esr
GECKODRIVER ?= geckodriver
FIREFOX_TESTS := $(patsubst %,tests/http/page/test_%.py,state pictures results automatic)
.PHONY: test-firefox
test-firefox: build/arfimad packages-test packages-firefox ## Run the page's main tests in Firefox
	TEST_GECKODRIVER=$(GECKODRIVER) $(BLACK_BOX) $(FIREFOX_TESTS)

.PHONY: lint-page
lint: lint-page
# A Node.js that is not Debian's does not look in /usr/share/nodejs by itself.
lint-page: packages-lint ## Run eslint and tsc on the page
	NODE_PATH=/usr/share/nodejs /usr/bin/eslint --max-warnings 0 server/web
	NODE_PATH=/usr/share/nodejs /usr/bin/tsc --project server/web
