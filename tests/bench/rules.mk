PACKAGES_bench += r-cran-fgarch r-cran-fracdiff r-cran-forecast wrk

.PHONY: bench

build/tests/bench/%: build/obj/tests/bench/%.o $(call archives,build)
	@mkdir -p $(@D)
	@$(CC) $(RELEASE) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BASELINE_TREE)/build/tests/bench/parsing: $(BASELINE_TREE)/build/arfimad
	$(MAKE) -C $(BASELINE_TREE) build/tests/bench/parsing

BENCH_PROGRAMS := build/arfimad build/tests/bench/fit build/tests/bench/parsing \
                  $(BASELINE_TREE)/build/tests/bench/parsing

bench: $(BENCH_PROGRAMS) packages-test packages-bench ## Time the product beside R and the commit BASELINE
	@OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests TEST_BINARY=build/arfimad \
	    BASELINE_TREE=$(BASELINE_TREE) $(PYTHON) -m bench $(PARTS)
