# The page is compiled into the library. Its modules become one script, with main.js last.
PAGE := src/report/page
PAGE_SCRIPTS := $(filter-out %/main.js,$(sort $(wildcard $(PAGE)/*.js))) $(PAGE)/main.js

$(BUILD)/generated/report_page.js: $(PAGE_SCRIPTS)
	@mkdir -p $(@D)
	sed -e '/^import .*;$$/d' -e '/^import /,/;$$/d' -e 's/^export //' $^ > $@

$(BUILD)/generated/report_page.inc: $(PAGE)/page.html $(PAGE)/page.css $(BUILD)/generated/report_page.js
	sed -e '/^<style>$$/r $(word 2,$^)' -e '/^<script type="module">$$/r $(word 3,$^)' $< \
	  | od -A n -v -t x1 | sed 's/[0-9a-f][0-9a-f]/0x&,/g' > $@

$(BUILD)/src/report/page.o tidy/src/report/page.c: $(BUILD)/generated/report_page.inc

# Debian keeps eslint's own modules where only Debian's node looks.
.PHONY: lint-js
lint-js: ## check the report's JavaScript
	NODE_PATH=/usr/share/nodejs eslint --format unix --max-warnings 0 $(PAGE)
