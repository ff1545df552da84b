.PHONY: accuracy
accuracy: build/arfimad packages-study ## Forecast the M3 competition, and renew docs/study.md
	PYTHONPATH=tests $(PYTHON) -m accuracy $(PARTS)
