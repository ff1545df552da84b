PACKAGES_bench += r-cran-fracdiff r-cran-forecast wrk

.PHONY: bench

build/tests/bench/%: build/obj/tests/bench/%.o $(call archives,build)
	@mkdir -p $(@D)
	@$(CC) $(RELEASE) $(LDFLAGS) -o $@ $^ $(LDLIBS)

BENCH_PROGRAMS := build/tests/bench/fit build/tests/bench/parsing
BENCH_RELEASE ?= 3b09d95
BASELINE := build/releases/$(BENCH_RELEASE)

# tests/compare/rules.mk builds an earlier commit's server.
$(BASELINE)/bench-built: $(BASELINE)/build/arfimad
	$(MAKE) -C $(@D) $(BENCH_PROGRAMS)
	@touch $@

bench: build/arfimad $(BENCH_PROGRAMS) $(BASELINE)/bench-built packages-test packages-bench ## Time the product beside R and the commit BENCH_RELEASE
	@OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests TEST_BINARY=build/arfimad BASELINE=$(BASELINE) \
	    $(PYTHON) -m bench $(PARTS)
