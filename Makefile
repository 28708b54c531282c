# make        builds build/kdf9; it never installs a package
# make run    installs missing packages, builds, and boots the default session
# make test   installs missing packages, builds, and runs the tests (ONLY=pattern picks some)
# make install, uninstall, dist and deb: see docs/building.md
# make bench  times whole programs, beside ee9 if that is installed
#
# The rules are in tools/build/, a file for each job.

VERSION := 0.1.0
BUILD ?= build

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules --no-print-directory

PACKAGES := sh tools/build/packages.sh

# A make that was given no -j of its own uses every core for the builds that it starts.
CORES := $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))

include tools/build/host.mk
include tools/build/guest.mk
include tools/build/program.mk
include tools/build/check.mk
include tools/build/lint.mk
include tools/build/install.mk
include tools/build/bench.mk
include tools/build/picture.mk
include tools/build/walkthrough.mk

.PHONY: all run clean

all: $(BUILD)/kdf9 $(BUILD)/kdf9.1

# The build is a second make, because the first has asked pkg-config before anything is installed.
run:
	@$(PACKAGES) install build
	@$(MAKE) $(PARALLEL) all
	@if [ -t 1 ]; then $(BUILD)/kdf9 boot; else $(BUILD)/kdf9 boot --for 30m; fi

clean:
	rm -rf $(BUILD)
