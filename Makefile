# `make help` lists the targets. A folder with rules of its own keeps them in its rules.mk, which
# may add to these:
#
#   PACKAGES_<group> += names    Debian packages that the target `packages-<group>` installs. The
#                                groups build, test and lint are installed before they are needed.
#   ASSETS += /url=path          A file to embed in the binary and serve at that URL.
#   TEST_TOOLS += targets        What the black-box tests need. build/FOLDER/node_modules is made
#                                from FOLDER/package-lock.json.
#   test: my-check               A part of `make test`; likewise `lint: my-linter`.
#   name: ... ## What it does    A line of `make help`.
#   TEST_PROGRAMS += targets     What else `make test` runs, so that `make test-programs` builds it.
#   $(eval $(call variant,folder,compiler,flags[,patterns]))
#                                Another build, as for build/asan below. For sources of the core
#                                that match the patterns, it takes the release's objects.
#
# A program links with: $(CC) $(RELEASE) $(LDFLAGS) -o $@ $^ $(LDLIBS), where it depends on
# build/obj/<its source>.o and on $(call archives,build).

VERSION := 0.1.0
PREFIX ?= /usr/local
CLANG ?= clang
PYTHON ?= /usr/bin/python3
PYTEST = $(PYTHON) -m pytest $(PYTEST_FLAGS)
JOBS ?= $(shell nproc)
MAKEFLAGS += --no-builtin-rules --no-print-directory -j$(JOBS)

PACKAGES_build := gcc libc6-dev pkgconf libmicrohttpd-dev libcjson-dev libopenblas-pthread-dev \
                  liblapacke-dev libgsl-dev zlib1g-dev libexpat1-dev libzip-dev
PACKAGES_run := curl
PACKAGES_test := curl jq libcmocka-dev python3-pytest python3-jsonschema python3-yaml \
                 python3-numpy python3-scipy python3-pytest-xdist
# A Node.js that is not Debian's brings its own npm, and conflicts with Debian's.
PACKAGES_npm := $(if $(shell command -v npm),,npm)
PACKAGES_asan := clang libclang-rt-dev
PACKAGES_history := git
PACKAGES_lint := clang-format clang-tidy flake8 shellcheck libcmocka-dev
ASSETS := /openapi.yaml=openapi.yaml

# Asked of pkg-config by the recipe's shell, because the packages may have only just been installed.
LIBRARIES := libmicrohttpd libcjson openblas lapacke zlib expat libzip
INCLUDES = -I. $$(pkg-config --cflags-only-I $(LIBRARIES) | sed 's/-I\//-isystem \//g')
LANGUAGE = -std=c11 -D_GNU_SOURCE -DARFIMAD_VERSION='"$(VERSION)"' $(INCLUDES)
# A newer compiler's warning must not stop a user's build. .ci/run sets WERROR=-Werror.
WARNINGS ?= -Wall -Wextra $(WERROR)
# GSL's own slow CBLAS is left out, so that cblas_* resolves to OpenBLAS.
LDLIBS = $$(pkg-config --libs $(LIBRARIES)) -lgsl -lm -pthread
override LDFLAGS += -pie -Wl,-z,relro,-z,now,-z,noexecstack

# Some compilers define _FORTIFY_SOURCE themselves.
RELEASE := -O2 -g -fPIE -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fstack-protector-strong \
           -fstack-clash-protection
# -g1 is enough for a sanitizer's stack traces, and compiles faster. So does SANITIZED, under which
# the core's loops are not unrolled and inlined as far.
#
# One build under ASan and UBSan serves the unit tests, the black-box tests and the fuzzers, which
# need clang. Coverage of the core would only slow their search, and lead it into the numerics.
ASAN := -O1 -g1 -fPIE -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
        -fno-sanitize-recover=all -DSANITIZED
FUZZ_COVERAGE = $(if $(filter api/% tests/fuzz/%,$<),-fsanitize=fuzzer-no-link)
# The kernels start no tasks, and work only on what their caller hands them. TSan watches the rest.
TSAN := -O1 -g1 -fPIE -fsanitize=thread -DSANITIZED
KERNELS := core/math/% core/likelihood/%
CORE_FLAGS = $(if $(findstring -DSANITIZED,$(1)),,-O3) -fno-math-errno -fno-trapping-math \
             -ffp-contract=fast

find = $(sort $(shell find $(wildcard $(1)) /dev/null -name node_modules -prune -o -name '$(2)' -print))
objects = $(patsubst %.c,$(1)/obj/%.o,$(2))
archives = $(1)/libserver.a $(1)/libapi.a $(1)/libcore.a

C_FILES := $(call find,core api server tests,*.[ch])
CORE_SOURCES := $(call find,core,*.c)
API_SOURCES := $(call find,api,*.c)
SERVER_SOURCES := $(filter-out server/main.c,$(wildcard server/*.c)) build/assets.c
UNIT_TESTS := $(basename $(wildcard tests/unit/test_*.c))
UNIT_HELPERS := $(filter-out tests/unit/test_%,$(wildcard tests/unit/*.c))

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all run install uninstall clean help test lint format FORCE
.PHONY: test-programs test-unit test-kernels
.PHONY: test-http test-http-release test-http-asan test-http-tsan

all: build/arfimad ## Build build/arfimad

define variant
$(1)/obj/%.o: %.c Makefile | packages-build
	@mkdir -p $$(@D)
	@echo "CC $$@"
	@$(2) $$(LANGUAGE) $$(WARNINGS) $(3) $$(if $$(filter core/%,$$<),$$(call CORE_FLAGS,$(3))) \
	    $$(CPPFLAGS) $$(CFLAGS) -pthread -MMD -MP -c -o $$@ $$<

$(1)/libcore.a: $(call objects,$(1),$(filter-out $(4),$(CORE_SOURCES))) \
                $(call objects,build,$(filter $(4),$(CORE_SOURCES)))
$(1)/libapi.a: $(call objects,$(1),$(API_SOURCES))
$(1)/libserver.a: $(call objects,$(1),$(SERVER_SOURCES))
$(call archives,$(1)):
	@mkdir -p $$(@D) && rm -f $$@ && $$(AR) qcs $$@ $$^

$(1)/arfimad: $(1)/obj/server/main.o $(call archives,$(1))
	@echo "LD $$@"
	@$(2) $(3) $$(LDFLAGS) -o $$@ $$^ $$(LDLIBS)

$(call objects,$(1),$(wildcard tests/unit/*.c)): | packages-test
$(1)/tests/unit/%: $(1)/obj/tests/unit/%.o $(call objects,$(1),$(UNIT_HELPERS)) $(call archives,$(1))
	@mkdir -p $$(@D)
	@$(2) $(3) $$(LDFLAGS) -o $$@ $$^ -lcmocka $$(LDLIBS)
endef

$(eval $(call variant,build,$(CC),$(RELEASE)))
$(eval $(call variant,build/asan,$(CLANG),$(ASAN) $$(FUZZ_COVERAGE)))
$(eval $(call variant,build/tsan,$(CC),$(TSAN),$(KERNELS)))

$(call objects,build/asan,$(filter %.c,$(C_FILES)) build/assets.c): | packages-asan

# An earlier commit, built by its own Makefile, for `make compare-release` and `make bench`.
BASELINE ?= 6c382c3
BASELINE_TREE := build/releases/$(BASELINE)
$(BASELINE_TREE)/build/arfimad: | packages-history
	rm -rf $(BASELINE_TREE) && mkdir -p $(BASELINE_TREE)
	git archive --output=$(BASELINE_TREE)/source.tar $(BASELINE)
	tar -xf $(BASELINE_TREE)/source.tar -C $(BASELINE_TREE)
	$(MAKE) -C $(BASELINE_TREE) build/arfimad

-include $(wildcard tests/*/rules.mk server/web/rules.mk docker/rules.mk packaging/rules.mk)

packages-%: FORCE
	@scripts/install-packages.sh $(PACKAGES_$*)

build/%/node_modules: %/package.json %/package-lock.json | packages-npm
	@mkdir -p $(@D) && cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

ASSET_FILES := $(foreach asset,$(ASSETS),$(lastword $(subst =, ,$(asset))))
$(filter /%,$(ASSET_FILES)): | packages-build ;
build/assets.c: scripts/embed.sh $(ASSET_FILES) $(MAKEFILE_LIST)
	@mkdir -p $(@D)
	@scripts/embed.sh $(ASSETS) > $@

run: build/arfimad packages-run ## Build, start the server and fit an example
	@scripts/run-example.sh $<

install: build/arfimad ## Install the binary in PREFIX/bin (/usr/local/bin)
	install -D -s -m 755 $< $(DESTDIR)$(PREFIX)/bin/arfimad

uninstall: ## Remove the installed binary
	rm -f $(DESTDIR)$(PREFIX)/bin/arfimad

clean: ## Remove everything that was built
	rm -rf build

help:
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 18

test: test-http test-unit test-kernels ## Run the tests

test-programs: build/arfimad build/asan/arfimad build/tsan/arfimad $(TEST_TOOLS) $(TEST_PROGRAMS) \
               $(addprefix build/asan/,$(UNIT_TESTS)) packages-test

# TSan does not see into the kernels, so they may have no static variable for threads to race on.
test-kernels: $(call objects,build,$(filter $(KERNELS),$(CORE_SOURCES)))
	@! objdump --syms $^ | grep -E ' O \.(data|bss)' | grep -v '\.data\.rel\.ro'

test-unit: $(addprefix run-,$(notdir $(UNIT_TESTS))) ## Run the unit tests, under ASan and UBSan
run-test_%: build/asan/tests/unit/test_% FORCE
	OPENBLAS_NUM_THREADS=1 $<

# pytest.ini says what the markers mean. A file's tests stay together, in one of JOBS processes.
BLACK_BOX = OPENBLAS_NUM_THREADS=1 TEST_BINARY=$< $(PYTEST) -n $(JOBS) --dist loadfile \
            -p no:cacheprovider
test-http: test-http-release test-http-asan test-http-tsan ## Run the black-box tests
test-http-release: build/arfimad packages-test $(TEST_TOOLS)
	$(BLACK_BOX) -m '(heavy or threads or numerics) and not slow'
test-http-asan: build/asan/arfimad packages-test $(TEST_TOOLS)
	$(BLACK_BOX) -m 'not heavy and not slow'
test-http-tsan: build/tsan/arfimad packages-test $(TEST_TOOLS)
	$(BLACK_BOX) -m 'threads and not heavy and not slow' \
	    $$(grep -rl --include='test_*.py' mark.threads tests)

TIDY_STAMPS := $(patsubst %.c,build/tidy/%.ok,$(filter %.c,$(C_FILES)))
SHELL_FILES := $(wildcard .ci/run packaging/debian/p*) \
               $(call find,scripts docker packaging examples tests,*.sh)

lint: $(TIDY_STAMPS) packages-lint ## Run the linters of C, Python, shell and the page
	@clang-format --dry-run --Werror $(C_FILES)
	$(PYTHON) -m flake8
	shellcheck $(SHELL_FILES)

# clang-tidy ignores -MMD, so the compiler lists the headers that a stamp depends on. Nearly all of
# clang-tidy's time is the analyser's walk over a large heap, which huge pages make quicker.
build/tidy/%.ok: %.c $(call find,.clang-tidy tests,.clang-tidy) | packages-build packages-lint
	@echo "TIDY $<"
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@GLIBC_TUNABLES=glibc.malloc.hugetlb=1 clang-tidy --quiet $< -- $(LANGUAGE) -fno-caret-diagnostics
	@touch $@

format: packages-lint ## Format the C sources in place
	@clang-format -i $(C_FILES)

-include $(call find,build/obj build/*/obj build/tidy,*.d)
