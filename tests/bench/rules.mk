PACKAGES_bench += r-cran-fracdiff wrk

.PHONY: bench

build/tests/bench/%: build/obj/tests/bench/%.o $(call archives,build)
	@mkdir -p $(@D)
	@$(CC) $(RELEASE) $(LDFLAGS) -o $@ $^ $(LDLIBS)

BENCH_PROGRAMS := build/arfimad build/tests/bench/fit build/tests/bench/parsing

bench: $(BENCH_PROGRAMS) packages-test packages-bench ## Time the product beside R's fracdiff
	@OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests TEST_BINARY=build/arfimad $(PYTHON) -m bench $(PARTS)
