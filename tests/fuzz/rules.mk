# libFuzzer targets, under ASan and UBSan. Each starts from tests/fuzz/seeds/<its name>, and leaves
# an input that fails it in build/fuzz; pass that file to build/fuzz/<its name> to see why.

FUZZ_TARGETS := table json packed request
FUZZ_SECONDS ?= 600
FUZZ_RUNS_table := 30000
FUZZ_RUNS_json := 20000
FUZZ_RUNS_packed := 5000
FUZZ_RUNS_request := 4000
FUZZ_RUN = OPENBLAS_NUM_THREADS=1 $< -dict=tests/fuzz/words.dict -max_len=2048 -timeout=60 \
           -artifact_prefix=$<-

FUZZERS := $(addprefix build/fuzz/,$(FUZZ_TARGETS))
TEST_PROGRAMS += $(FUZZERS)

$(FUZZERS): build/fuzz/%: build/asan/obj/tests/fuzz/%.o \
        $(call objects,build/asan,tests/fuzz/host.c tests/fuzz/reading.c) \
        build/asan/libapi.a build/asan/libcore.a
	@echo "LD $@"
	@mkdir -p $(@D)
	@$(CLANG) $(ASAN) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LDLIBS)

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
