# `make help` lists the targets. Everything is built in $(BUILD).
BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
JOBS ?= $(shell nproc 2>/dev/null || echo 1)
VERSION := $(shell sed -n 's/^\#define VF_VERSION "\(.*\)"/\1/p' src/veriflock.h)

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
  -Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wcast-qual -Wwrite-strings \
  $(if $(CI)$(WERROR),-Werror)
LANGUAGE := -std=c11 -D_GNU_SOURCE -Isrc -I. -I$(BUILD)/generated
# The proofs assume one rounding an operation, so these come last and override CFLAGS.
ARITHMETIC := -ffp-contract=off -fno-fast-math -fno-math-errno
# GCC vectorises few loops at -O2 unless it is asked to weigh the cost.
VECTORISE := $(if $(findstring clang,$(shell $(CC) --version)),,-fvect-cost-model=dynamic -fno-trapping-math)
COMPILE = $(CC) $(LANGUAGE) $(VECTORISE) $(CPPFLAGS) $(CFLAGS) $(ARITHMETIC) -MMD -MP
LIBRARIES := -lmpfr -lgmp -ljansson -linih -lm

CORE_SOURCES := $(sort $(wildcard src/core/*.c))
CLI_SOURCES := $(sort $(wildcard src/cli/*.c))
LIBRARY_SOURCES := $(filter-out $(CORE_SOURCES) $(CLI_SOURCES),$(sort $(wildcard src/*/*.c src/*/*/*.c)))
LIBRARY_OBJECTS := $(BUILD)/core.o $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o)
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
STATIC := $(BUILD)/libveriflock.a
SHARED := $(BUILD)/libveriflock.so
SONAME := libveriflock.so.0
VERIFLOCK := $(BUILD)/veriflock

.PHONY: all clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(VERIFLOCK) $(STATIC) $(SHARED) ## build the command and the libraries

$(LIBRARY_OBJECTS): OBJECT_FLAGS := -fPIC -fvisibility=hidden

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) $(OBJECT_FLAGS) -c $< -o $@

# The core is one translation unit, so that its small proved functions are inlined.
$(BUILD)/generated/core.c: FORCE
	@mkdir -p $(@D)
	@{ echo '#include "core/types.h"'; for f in $(CORE_SOURCES:src/%=%); do echo "#include \"$$f\""; done; } > $@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

$(BUILD)/core.o: $(BUILD)/generated/core.c
	$(COMPILE) $(WARNINGS) $(OBJECT_FLAGS) -c $< -o $@

$(STATIC): $(LIBRARY_OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^

$(SHARED): $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) $^ $(LIBRARIES) -o $@
	ln -sf libveriflock.so $(BUILD)/$(SONAME)

$(VERIFLOCK): $(CLI_OBJECTS) $(STATIC)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

# ---- Tests ----

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/unit/test_*.c)))
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
TEST_ENVIRONMENT = VERIFLOCK_BUILD=$(BUILD) PYTHONDONTWRITEBYTECODE=1

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(COMPILE) -Wall -Wextra -Itests/support -c $< -o $@

$(BUILD)/tests/support.a: $(SUPPORT_OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^

$(UNIT_TESTS): %: %.o $(BUILD)/tests/support.a $(STATIC)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) $(shell pkg-config --libs check) -o $@

.PHONY: check check-unit check-cli check-sanitized lint format
check: check-unit check-cli ## run the tests

check-unit: $(UNIT_TESTS:%=%.run)
%.run: % FORCE
	@$(TEST_ENVIRONMENT) $<

check-cli: $(patsubst tests/cli/test_%.py,check-cli-%,$(sort $(wildcard tests/cli/test_*.py)))
check-cli-%: all
	@cd tests/cli && $(TEST_ENVIRONMENT) $(PYTHON) -m unittest test_$*

check-sanitized: ## run the tests under ASan and UBSan
	VERIFLOCK_SANITIZED=1 $(MAKE) check BUILD=$(BUILD)/sanitized \
	  CFLAGS='-O2 -g -fsanitize=address,undefined -fno-sanitize-recover=all'

C_FILES = $(shell find src tests proofs -name '*.[ch]' -o -name '*.cpp' 2>/dev/null)
format: ## apply clang-format
	clang-format -i $(C_FILES)

tidy/%: FORCE
	@clang-tidy --quiet $* -- $(LANGUAGE) -Itests/support 2>&1 | { ! grep -v 'warnings\? generated'; }

clean: ## remove what was built
	rm -rf $(BUILD)

-include $(wildcard proofs/*.mk golden/*.mk src/*/*.mk tests/*/*.mk)
-include $(shell find $(BUILD)/src $(BUILD)/tests $(BUILD)/core.d -name '*.d' 2>/dev/null)
