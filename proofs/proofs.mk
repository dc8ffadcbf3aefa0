# Frama-C spends half its time waiting, so two keep a core busy.
PROOF_JOBS ?= $(shell expr 2 \* $(JOBS))

.PHONY: prove mutants

prove: | $(SETUP) ## prove the core with Frama-C; FILES=... picks some files
	@$(PYTHON) -B proofs/prove.py --work $(BUILD)/proofs --jobs $(PROOF_JOBS) $(FILES)

mutants: | $(SETUP) ## plant bugs in the core, and fail if one of them still proves
	@$(PYTHON) -B proofs/mutants.py --work $(BUILD)/proofs --jobs $(PROOF_JOBS) $(ONLY)
