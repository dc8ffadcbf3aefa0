.PHONY: findings
findings: $(VERIFLOCK) ## measure docs/findings.md again (ONLY=name picks sections)
	@$(PYTHON) -B tests/findings/measure.py --command $(VERIFLOCK) --jobs $(JOBS) $(ONLY)
