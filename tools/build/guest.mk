# Guest code. Its sources are embedded in the program, for the C library and the monitor's `list`;
# so is what is built from them, which is named in GUEST_PRODUCTS.

GUEST_SOURCES := $(call files_in,director modules disc-images) \
                 $(call files_in,tools,-path '*/guest/*')
GUEST_PRODUCTS := $(BUILD)/guest/system

$(BUILD)/guest/sources.o: $(GUEST_SOURCES) $(BUILD)/lists/GUEST_SOURCES $(BUILD)/embed
	$(call embed,$(GUEST_SOURCES))

# The first stage has every guest source and header inside it, so a change to any of them, or to the
# compiler, makes it and then the whole guest again.
$(BUILD)/guest/compile: $(call objects_of,tools/build/compile_guest.c) $(BUILD)/guest/sources.o \
                        $(BUILD)/libkdf9.a
	$(call say,LINK) $(LINK) $^ $(HOST_LIBS) -o $@

$(BUILD)/guest/system: $(BUILD)/guest/compile
	$(call say,GUEST) $< disc-images/system.txt $@
