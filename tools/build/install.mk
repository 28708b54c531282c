# Installing and packaging. The program is one file that needs no other, so it runs from anywhere.

PREFIX ?= /usr/local
RELEASE := kdf9-$(VERSION)
DISTRIBUTED := .ci .clang-format .clang-tidy .gitignore LICENSE Makefile README.md \
               director disc-images docs emu modules tests tools

# The script takes the places from the environment, where any character is safe.
export PREFIX DESTDIR

.PHONY: install uninstall dist deb

$(BUILD)/kdf9.1: $(BUILD)/kdf9 $(wildcard tools/package/manual.*)
	$(call say,MAN) sh tools/package/manual.sh $< > $@

install:
	@$(MAKE) $(PARALLEL) all
	@sh tools/package/install.sh install $(BUILD)

uninstall:
	@sh tools/package/install.sh uninstall

# The archive names no user of this machine, and no umask.
dist:
	@rm -rf $(BUILD)/$(RELEASE) && mkdir -p $(BUILD)/$(RELEASE)
	@find $(DISTRIBUTED) -type f $(NOT_LITTER) | tar -cf - -T - | tar -xf - -C $(BUILD)/$(RELEASE)
	@chmod -R u=rwX,go=rX $(BUILD)/$(RELEASE)
	@tar -C $(BUILD) --owner=root:0 --group=root:0 -czf $(BUILD)/$(RELEASE).tar.gz $(RELEASE)
	@rm -rf $(BUILD)/$(RELEASE)
	@echo "made $(BUILD)/$(RELEASE).tar.gz"

deb:
	@$(PACKAGES) check deb
	@$(MAKE) $(PARALLEL) all
	@sh tools/package/deb.sh $(BUILD) $(VERSION)
