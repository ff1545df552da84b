.PHONY: compare-release
compare-release: $(BASELINE_TREE)/build/arfimad build/arfimad packages-test ## Compare replies with those of the commit BASELINE
	@PYTHONPATH=tests $(PYTHON) -m compare $< build/arfimad $(COMPARE_FLAGS)
