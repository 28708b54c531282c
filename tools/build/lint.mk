# Formatting and static checks.

.PHONY: format check-format tidy

ALL_C := $(call files_in,emu tools tests director modules,-name '*.[ch]')

format:
	@clang-format -i $(ALL_C)

check-format:
	@clang-format --dry-run --Werror $(ALL_C)

# `make tidy` reads every C file; `make tidy/emu/base/text.c` reads one. Host code must also
# be free of clang's own warnings. Guest code is read against the guest's own headers.
HOST_C := $(LIBRARY_SOURCES) $(CLI_SOURCES) $(TEST_SOURCES) $(FUZZ_DRIVER) \
          $(wildcard tools/build/*.c)
GUEST_C := $(filter-out $(HOST_C),$(filter %.c,$(ALL_C)))
TIDY := clang-tidy --quiet
ANALYZER_LIMIT := -Xclang -analyzer-config -Xclang max-nodes=8000 -fno-caret-diagnostics

# The analyser does not know that g_autofree frees, and would call each use a leak. So GLib's
# allocators go by other names here, and their leaks are left to the sanitizer.
UNSEEN := $(foreach name,malloc malloc0 malloc_n malloc0_n memdup2,-Dg_$(name)=unseen_$(name))

# A KDF9 int or char has 48 bits, and holds a pointer or six characters. The checks that assume
# otherwise are off.
GUEST_TIDY_FLAGS := -std=c11 -ffreestanding -nostdinc -I. -Imodules/lib/include \
                    -include tools/build/guest_dialect.h -Wall -Wextra -Wshadow \
                    -Wno-multichar -Wno-shift-count-overflow -Wno-shift-overflow \
                    -Wno-pointer-to-int-cast -Wno-int-to-pointer-cast -Wno-unused-parameter \
                    -Wno-tautological-constant-out-of-range-compare
GUEST_CHECKS := -clang-diagnostic-warning,-bugprone-narrowing-conversions,$\
                -clang-analyzer-core.UndefinedBinaryOperatorResult

# A cycle's programs are compiled with a macro for each of its tables and conditions.
RADAR := tools/overlay/guest/radar
tidy/$(RADAR)/%: GUEST_TIDY_FLAGS += -DDANGER=1 $(shell awk '$$1 == "table" { \
    printf "\"-D%s=((int *)4096)\" -D%s_WORDS=%s ", $$2, $$2, $$3 }' $(RADAR)/radar.cycle)

tidy_host = $(TIDY) --checks=$(2) $(1) -- $(HOST_FLAGS) $(WARNINGS) $(UNSEEN) $(ANALYZER_LIMIT)
tidy_guest = $(TIDY) --checks=$(GUEST_CHECKS),$(2) $(1) -- $(GUEST_TIDY_FLAGS) $(ANALYZER_LIMIT)

$(addprefix tidy/,$(HOST_C)): tidy/%:
	@$(call tidy_host,$*)

$(addprefix tidy/,$(GUEST_C)): tidy/%:
	@$(call tidy_guest,$*)

# Starting clang-tidy costs half as much as reading a file, so each run reads a folder. Its checks
# of va_list go astray after the first file, so a file that has one is read alone.
ALONE := $(filter $(HOST_C),$(shell grep -l va_list $(filter %.c,$(ALL_C))))
TOGETHER := -clang-analyzer-valist.*
folders_of = $(addprefix tidy/,$(sort $(dir $(1))))
in_folder = $(filter $(1),$(wildcard $*/*.c))

tidy: $(addprefix tidy/,$(ALONE)) \
      $(addsuffix all-host,$(call folders_of,$(filter-out $(ALONE),$(HOST_C)))) \
      $(addsuffix all-guest,$(call folders_of,$(GUEST_C)))

tidy/%/all-host:
	@$(call tidy_host,$(call in_folder,$(filter-out $(ALONE),$(HOST_C))),'$(TOGETHER)')

tidy/%/all-guest:
	@$(call tidy_guest,$(call in_folder,$(GUEST_C)),'$(TOGETHER)')
