# The tests.

FUZZ_DRIVER := tests/fuzz/libfuzzer.c
TEST_SOURCES := $(filter-out $(FUZZ_DRIVER),$(call sources_in,tests))
FUZZ_SOURCES := $(filter-out tests/fuzz/test_%,$(call sources_in,tests/fuzz))
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
              -fno-omit-frame-pointer

.PHONY: programs test test-built test-sanitized fuzzer fuzz

test:
	@$(PACKAGES) install build test
	@$(MAKE) $(PARALLEL) test-built

programs: $(BUILD)/kdf9 $(BUILD)/unit

test-built: programs
	@bash tests/run $(BUILD) '$(ONLY)'

# The tests start the program thousands of times, and this nearly halves the cost of a start. Clang
# links its sanitizers statically anyway. Likewise UBSan traps, since its messages would make the
# program 7 MB larger: undefined behaviour shows as ASan's report of an ILL at the guilty line.
QUICK_START = $(if $(findstring clang,$(shell $(CC) --version)),,-no-pie -static-libasan -static-libubsan)

test-sanitized:
	@$(MAKE) $(PARALLEL) test-built BUILD=$(BUILD)/sanitized SANITIZED=1 \
	    CFLAGS='-O1 -g1 $(SANITIZERS) -fsanitize-undefined-trap-on-error' LDFLAGS='$(QUICK_START)'

$(BUILD)/unit: $(call objects_of,$(TEST_SOURCES)) $(BUILD)/resources.o $(BUILD)/libkdf9.a \
               $(BUILD)/lists/TEST_SOURCES
	$(call say,LINK) $(LINK) $(filter %.o %.a,$^) $(HOST_LIBS) $(call package_libs,check) -o $@

# `make fuzz` gives each target FUZZ_SECONDS of libFuzzer (ONLY=pattern picks some).
FUZZ_SECONDS ?= 60
CLANG ?= clang

# Telling libFuzzer of every comparison helps it to guess what a parser wants, but would only slow
# the processor and the devices down.
ifdef FUZZING
$(BUILD)/obj/emu/core/%.o $(BUILD)/obj/emu/devices/%.o $(BUILD)/obj/emu/probe/%.o: \
    override CFLAGS += -fno-sanitize-coverage=trace-cmp
endif
FUZZ_COVERAGE := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth,indirect-calls \
                 -fsanitize-coverage-ignorelist=tests/fuzz/unwatched.txt

fuzzer:
	@$(PACKAGES) install build fuzz
	@$(MAKE) $(PARALLEL) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC='$(CLANG)' FUZZING=1 \
	    CFLAGS='-O2 -g1 $(SANITIZERS) $(FUZZ_COVERAGE)'

fuzz: fuzzer
	@bash tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) '$(ONLY)'

$(BUILD)/fuzzer: $(call objects_of,$(FUZZ_SOURCES)) $(BUILD)/resources.o $(BUILD)/libkdf9.a
	$(call say,LINK) $(LINK) -fsanitize=fuzzer $^ $(HOST_LIBS) -o $@
