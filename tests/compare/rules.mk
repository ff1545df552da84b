PACKAGES_history := git
COMPARE_RELEASE ?= 6c382c3

# The source of an earlier commit, which its own Makefile builds. This needs the repository's history.
build/releases/%/Makefile: | packages-history
	rm -rf $(@D) && mkdir -p $(@D)
	git archive --output=$(@D)/source.tar $*
	tar -xf $(@D)/source.tar -C $(@D)

build/releases/%/build/arfimad: build/releases/%/Makefile
	$(MAKE) -C $(<D) build/arfimad

.PHONY: compare-release
compare-release: build/releases/$(COMPARE_RELEASE)/build/arfimad build/arfimad packages-test ## Compare replies with those of the commit COMPARE_RELEASE
	@PYTHONPATH=tests $(PYTHON) -m compare $< build/arfimad $(COMPARE_FLAGS)
