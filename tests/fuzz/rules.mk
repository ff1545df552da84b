# libFuzzer targets, under ASan and UBSan. Each starts from tests/fuzz/seeds/<its name>, and leaves
# an input that fails it in build/fuzz; pass that file to build/fuzz/<its name> to see why.

PACKAGES_fuzz := clang libclang-rt-dev
FUZZ_TARGETS := table json packed request
FUZZ_SECONDS ?= 600
FUZZ_RUNS_table := 30000
FUZZ_RUNS_json := 20000
FUZZ_RUNS_packed := 5000
FUZZ_RUNS_request := 4000
FUZZ := -O1 -g1 -fPIE -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all \
        -DSANITIZED
# Coverage of the core would only slow the search, and lead it into the numerics.
FUZZ_COVERAGE = $(if $(filter core/%,$<),,-fsanitize=fuzzer-no-link)
FUZZ_RUN = OPENBLAS_NUM_THREADS=1 $< -dict=tests/fuzz/words.dict -max_len=2048 -timeout=60 \
           -artifact_prefix=$<-

$(eval $(call variant,build/fuzz,clang,$(FUZZ) $$(FUZZ_COVERAGE)))
$(call objects,build/fuzz,$(CORE_SOURCES) $(API_SOURCES) $(wildcard tests/fuzz/*.c)): | packages-fuzz

$(addprefix build/fuzz/,$(FUZZ_TARGETS)): build/fuzz/%: build/fuzz/obj/tests/fuzz/%.o \
        build/fuzz/obj/tests/fuzz/host.o build/fuzz/obj/tests/fuzz/reading.o \
        build/fuzz/libapi.a build/fuzz/libcore.a
	@echo "LD $@"
	@clang $(FUZZ) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LDLIBS)

.PHONY: fuzz test-fuzz
test: test-fuzz
test-fuzz: $(addprefix test-fuzz-,$(FUZZ_TARGETS)) ## Run the fuzzers briefly, from a fixed seed
fuzz: $(addprefix fuzz-,$(FUZZ_TARGETS)) ## Run each fuzzer for FUZZ_SECONDS (600)

test-fuzz-%: build/fuzz/% FORCE
	@rm -rf $<.brief && mkdir $<.brief
	@$(FUZZ_RUN) -seed=1 -runs=$(FUZZ_RUNS_$*) $<.brief tests/fuzz/seeds/$* 2> $<.log || \
	    { tail -n 60 $<.log; exit 1; }
	@echo "$<: $$(tail -n 1 $<.log)"

fuzz-%: build/fuzz/% FORCE
	@mkdir -p $<.corpus
	$(FUZZ_RUN) -max_total_time=$(FUZZ_SECONDS) $<.corpus tests/fuzz/seeds/$*
