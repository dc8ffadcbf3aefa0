$(BUILD)/tests/bench/text: $(BUILD)/tests/bench/text.o $(STATIC)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

.PHONY: bench-text
bench-text: $(BUILD)/tests/bench/text ## time the reading of a million points against strtod
	$< $<.csv
