.PHONY: prove mutants

prove: | $(SETUP) ## prove the core with Frama-C; FILES=... picks some files
	@$(PYTHON) -B proofs/prove.py --work $(BUILD)/proofs --jobs $(JOBS) $(FILES)

mutants: | $(SETUP) ## plant bugs in the core, and fail if one of them still proves
	@$(PYTHON) -B proofs/mutants.py --work $(BUILD)/proofs --jobs $(JOBS) $(ONLY)
