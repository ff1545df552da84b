.PHONY: test-search test-search-quick

build/tests/search/check: build/obj/tests/search/check.o build/libcore.a
	@mkdir -p $(@D)
	@$(CC) $(RELEASE) $(LDFLAGS) -o $@ $^ $(LDLIBS)

TEST_PROGRAMS += build/tests/search/check
test: test-search-quick

test-search-quick: build/tests/search/check
	OPENBLAS_NUM_THREADS=1 $< 3

test-search: build/tests/search/check ## Hold the mode search to brute force, on 200 series of each model
	OPENBLAS_NUM_THREADS=1 $< 200
