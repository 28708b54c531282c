# How C is compiled for the host. Every .c file under emu/ and tools/ is part of the program,
# except the build's own helpers and the guest code that lies in a folder named guest.

# What editors and file managers leave lying about is no part of the project.
NOT_LITTER := -not -name '.[\#_]*' -not -name '\#*' -not -name '*~' -not -name '.*.sw?' \
              -not -name .DS_Store
files_in = $(sort $(shell find $(1) -type f $(NOT_LITTER) $(2)))
sources_in = $(call files_in,$(1),-name '*.c' -not -path '*/guest/*')
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIBRARIES := glib-2.0 jansson zlib readline inih libtelnet
package_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(1) 2>/dev/null))
package_libs = $(shell pkg-config --libs $(1) 2>/dev/null)

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wwrite-strings -Wformat=2 -Wvla
HOST_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -DKDF9_VERSION=\"$(VERSION)\" -I. \
              $(call package_flags,$(LIBRARIES) sdl2 SDL2_ttf SDL2_image)
# SDL is not linked: emu/display/sdl.c loads it when a picture is wanted.
HOST_LIBS := $(call package_libs,$(LIBRARIES)) -lm -ldl

COMPILE = $(CC) $(HOST_FLAGS) $(WARNINGS) $(STRICT) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# The placement files are guest code that the host builds too, for the lab and the tests. So are
# Witt's algorithm, for the lab, and the password hash, for the disc tool.
PLACEMENT_SOURCES := $(wildcard modules/wanted/place/*.c)
LIBRARY_SOURCES := $(filter-out emu/cli/% tools/build/%,$(call sources_in,emu tools)) \
                   $(PLACEMENT_SOURCES) $(wildcard modules/witt/*.c) modules/filer/password.c
CLI_SOURCES := $(call sources_in,emu/cli)

# V=1 shows whole commands.
say = $(if $(V),,@printf '  %-6s %s\n' '$(1)' '$@';) mkdir -p $(@D);

.PHONY: packages-present FORCE
packages-present:
	@$(PACKAGES) check build

$(BUILD)/obj/%.o: %.c | packages-present
	$(call say,CC) $(COMPILE) $(PRELUDE) -pipe -MMD -MP -c $< -o $@

# PRECOMPILE=1 reads GLib's headers once, which saves a third of a build. It would hide a missing
# #include, but clang-tidy reads every file without it. A file with a feature macro must set it first.
ifdef PRECOMPILE
SETS_FEATURES := $(shell grep -rl '^.define _[A-Z]*_SOURCE' emu tools tests)
PRELUDE_USERS := $(call objects_of,$(filter-out emu/core/% $(SETS_FEATURES), \
                     $(call sources_in,emu tools tests)))
$(PRELUDE_USERS): private PRELUDE := -include $(BUILD)/prelude.h
$(PRELUDE_USERS): $(BUILD)/prelude.h.gch

$(BUILD)/prelude.h.gch: | packages-present
	$(call say,CC) printf '#include <%s.h>\n' glib math stdio > $(@:.gch=) && \
	    $(COMPILE) -x c-header $(@:.gch=) -o $@
endif

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

# A target that depends on $(BUILD)/lists/NAME is made again when the variable NAME changes, as it
# does when a file is removed.
.PRECIOUS: $(BUILD)/lists/%
$(BUILD)/lists/%: FORCE
	@mkdir -p $(@D); echo '$($*)' | cmp -s - $@ || echo '$($*)' > $@

# $(call embed,FILES) compiles FILES into the table that emu/base/resource.h reads.
$(BUILD)/embed: tools/build/embed.c | packages-present
	$(call say,CC) $(COMPILE) $(LDFLAGS) $< -o $@

embed = $(call say,EMBED) $(BUILD)/embed $(BUILD)/ $(1) > $(@:.o=.c) && \
        $(CC) -I. -c $(@:.o=.c) -o $@

archive = $(call say,AR) rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)
