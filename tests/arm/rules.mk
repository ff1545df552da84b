# `make test-arm` builds for arm64 with Debian's cross compiler, and runs the tests under qemu-user.
# It takes too long for `make test`. ARM_TESTS chooses the black-box tests: all of tests/http/numerics
# would take hours.

PACKAGES_arm := gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
ARM_TESTS ?= tests/http/input $(patsubst %,tests/http/numerics/test_%.py,known likelihood mean \
                                           residuals forecast simulate)
ARM_ROOT := $(CURDIR)/build/arm64/root
ARM_CC := aarch64-linux-gnu-gcc --sysroot=$(ARM_ROOT)
ARM_RUN := qemu-aarch64 -L $(ARM_ROOT)

$(eval $(call variant,build/arm64,$(ARM_CC),$(RELEASE)))
build/arm64/%: export PKG_CONFIG_SYSROOT_DIR := $(ARM_ROOT)
build/arm64/%: export PKG_CONFIG_LIBDIR := \
    $(ARM_ROOT)/usr/lib/aarch64-linux-gnu/pkgconfig:$(ARM_ROOT)/usr/share/pkgconfig

$(call objects,build/arm64,$(CORE_SOURCES) $(API_SOURCES) $(SERVER_SOURCES) server/main.c \
                           $(wildcard tests/unit/*.c)): | build/arm64/root.ok
build/arm64/root.ok: tests/arm/unpack-libraries.sh | packages-arm
	@$< $(ARM_ROOT) $(filter lib%-dev zlib%-dev,$(PACKAGES_build)) libcmocka-dev
	@touch $@

# The black-box tests start this in place of the binary. Under emulation a job takes some fifty times
# as long, so the deadline and the tests' patience are raised.
build/arm64/emulated: build/arm64/arfimad tests/arm/rules.mk
	@printf '#!/bin/sh\nexport ARFIMAD_TIMEOUT=3600\nexec %s "$$@"\n' \
	    '$(ARM_RUN) $(abspath $<)' > $@ && chmod +x $@

.PHONY: test-arm test-arm-http
test-arm: $(addprefix arm-,$(notdir $(UNIT_TESTS))) test-arm-http ## Run the core's tests for arm64, under qemu
arm-test_%: build/arm64/tests/unit/test_% FORCE
	OPENBLAS_NUM_THREADS=1 $(ARM_RUN) $<
test-arm-http: build/arm64/emulated packages-test
	TEST_PATIENCE=3600 $(BLACK_BOX) -m 'not heavy and not slow' $(ARM_TESTS)
