# tests/fuzz/inputs/TARGET holds seeds and past finds; `make check` replays them all. A new find is
# written there, so it is a failing test until its fault is mended.
FUZZ_TARGETS := $(notdir $(wildcard tests/fuzz/inputs/*))
FUZZ_SECONDS ?= 30
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

$(BUILD)/tests/support.a: $(BUILD)/tests/fuzz/targets.o

$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/fuzzer.o $(BUILD)/tests/fuzz/targets.o $(STATIC)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(LIBRARIES) -o $@

.PHONY: fuzz fuzzer
fuzz: $(FUZZ_TARGETS:%=fuzz-%) ## fuzz every reader for FUZZ_SECONDS (30) each, with clang

fuzzer:
	$(MAKE) $(FUZZ_BUILD)/fuzzer BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='$(FUZZ_CFLAGS)'

fuzz-%: fuzzer
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	scratch=$$(mktemp -d -p /dev/shm || mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	  ASAN_OPTIONS=quarantine_size_mb=8 FUZZ_TARGET=$* FUZZ_SCRATCH=$$scratch \
	  $(FUZZ_BUILD)/fuzzer -verbosity=0 \
	  -print_final_stats=1 -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=120 \
	  -report_slow_units=120 -dict=tests/fuzz/words.dict -artifact_prefix=tests/fuzz/inputs/$*/ \
	  $(FUZZ_BUILD)/corpus/$* tests/fuzz/inputs/$*
