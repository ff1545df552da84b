# The tests of clock changes take their rules from the system's time zones.
PACKAGES_test += tzdata
# The manual's calls from Python and R.
PACKAGES_test += python3-requests r-cran-httr r-cran-fracdiff

TEST_TOOLS += build/tools/counting_malloc.so
build/tools/counting_malloc.so: tests/http/counting_malloc.c | packages-build
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -shared -fPIC -o $@ $<
