# The corpus: each golden/NAME/ is solved from its scenario.ini. docs/golden.md has the costs.
GOLDEN_CASES := $(sort $(patsubst golden/%/scenario.ini,%,$(wildcard golden/*/scenario.ini)))
GOLDEN_SMALL := $(filter small-% switch-% lemma2-% three-%,$(GOLDEN_CASES))
GOLDEN_RESULTS := trajectory.csv events.csv summary.json
GOLDEN_FILES = $(sort $(patsubst golden/%,%,$(wildcard golden/*/*.ini golden/*/*.csv golden/*/*.json)))
GOLDEN_LIMIT_BYTES := 15000000
GOLDEN_TRIAL = $(BUILD)/golden-trial

.PHONY: golden golden-checksums check-golden check-golden-checksums check-golden-stretch

golden: $(GOLDEN_CASES:%=golden/%.solve) ## regenerate the corpus (use -j)
	@$(MAKE) --no-print-directory golden-checksums

golden/%.solve: $(VERIFLOCK) FORCE
	$(VERIFLOCK) golden golden/$*/scenario.ini -o golden/$* > /dev/null

golden-checksums:
	@cd golden && sha256sum $(GOLDEN_FILES) > SHA256SUMS

check-golden: check-golden-checksums $(GOLDEN_SMALL:%=golden/%.again) check-golden-stretch ## check the corpus, and solve part of it again

check-golden-checksums:
	@cd golden && sha256sum $(GOLDEN_FILES) | diff SHA256SUMS -
	@cd golden && test $$(cat $(GOLDEN_FILES) | wc -c) -lt $(GOLDEN_LIMIT_BYTES) || \
	  { echo 'the corpus is over $(GOLDEN_LIMIT_BYTES) bytes' >&2; exit 1; }
	@echo 'the checksums of $(words $(GOLDEN_CASES)) cases match'

golden/%.again: $(VERIFLOCK) FORCE
	@$(VERIFLOCK) golden golden/$*/scenario.ini -o $(GOLDEN_TRIAL)/$* > /dev/null
	@for file in $(GOLDEN_RESULTS); do cmp golden/$*/$$file $(GOLDEN_TRIAL)/$*/$$file || exit 1; done
	@echo '$* is the same again'

check-golden-stretch: $(VERIFLOCK)
	@$(VERIFLOCK) golden golden/he-circle/scenario.ini -o $(GOLDEN_TRIAL)/stretch --set time.duration=10 > /dev/null
	@for file in trajectory.csv events.csv; do \
	  awk -F, 'NR == 1 || $$1 <= 10' golden/he-circle/$$file | cmp - $(GOLDEN_TRIAL)/stretch/$$file || exit 1; done
	@echo 'he-circle is the same again up to t = 10'
