BENCH := $(BUILD)/tests/bench
BENCH_PEERS := $(patsubst tests/bench/%.cpp,$(BENCH)/%,$(wildcard tests/bench/*.cpp))
PEER_LANGUAGE := -std=c++17 -DNDEBUG

$(BENCH_PEERS): $(BENCH)/%: tests/bench/%.cpp tests/bench/peer.hpp | $(SETUP)
	@mkdir -p $(@D)
	$(CXX) $(PEER_LANGUAGE) -O3 -Wall -Wextra $< -lgsl -lgslcblas -lmpfr -lgmp -o $@

$(BENCH)/our_graph: $(BENCH)/our_graph.o $(STATIC)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

.PHONY: bench bench-programs
bench-programs: $(VERIFLOCK) $(BENCH_PEERS) $(BENCH)/our_graph

bench: bench-programs ## time veriflock against its peers; ONLY=... picks sections
	@$(PYTHON) -B tests/bench/bench.py --build $(BUILD) $(ONLY)
