# Every target installs the R packages that it needs. CONTRIBUTING.md says what each is for.
SOURCES = DESCRIPTION NAMESPACE LICENSE R data inst man src
CORES = $(shell getconf _NPROCESSORS_ONLN)
BENCHMARKS = $(wildcard bench/*.R)
ADD_MANUAL = if [ -d _build/manual ]; then \
  cp -R _build/manual/. "$$(Rscript -e 'cat(find.package("cetastat"))')"; fi

.PHONY: install package demo test lint lint-headers lint-page check check-minimal check-current \
  sanitize bench vignettes document site clean

install: package needs-manual
	Rscript tools/manual.R
	$(ADD_MANUAL)

# Builds in a copy, which keeps its objects from one run to the next. Those that
# pkgload::load_all() leaves in src/ are not optimised, and must not be picked up. Objects made with
# different versions of Rcpp do not agree on its types, so a change of versions starts afresh.
package:
	Rscript tools/dependencies.R install
	mkdir -p _build
	Rscript -e 'R.version.string; lapply(c("Rcpp", "RcppEigen", "RcppParallel"), packageVersion)' >_build/versions
	cmp -s _build/versions _build/cetastat/versions || rm -rf _build/cetastat
	mkdir -p _build/cetastat
	cp _build/versions _build/cetastat
	cd _build/cetastat && rm -rf $(filter-out src,$(SOURCES))
	tar -cf - --exclude='*.o' --exclude='*.so' $(SOURCES) | tar -xf - -C _build/cetastat
	Rscript -e 'if (file.access(.libPaths()[1], 2) != 0) dir.create(Sys.getenv("R_LIBS_USER"), FALSE, TRUE)'
	MAKEFLAGS=-j$(CORES) R CMD INSTALL --strip _build/cetastat
	$(ADD_MANUAL)

demo: needs-demo package
	Rscript tools/demo.R $(if $(DATA),"$(DATA)")

test: needs-test package
	Rscript tools/test.R

lint: needs-ci
	bash tools/lint.sh

lint-headers: needs-install
	bash tools/lint-headers.sh

lint-page:
	npm install --no-audit --no-fund --ignore-scripts
	npm run lint

check: needs-ci
	bash tools/check.sh

check-minimal: needs-ci
	_R_CHECK_DEPENDS_ONLY_=true bash tools/check.sh

check-current:
	CORES=$(CORES) bash tools/check-current.sh

sanitize: needs-test
	bash tools/sanitize.sh

bench: needs-bench package
	set -e; for script in $(BENCHMARKS); do printf '\n== %s\n' $$script; Rscript $$script; done

vignettes: needs-test package
	Rscript tools/vignettes.R

document: needs-document
	Rscript tools/document.R

site: needs-site package
	Rscript -e 'pkgdown::build_site(install = FALSE, preview = FALSE)'

clean:
	rm -rf _build demo-output site

needs-%:
	Rscript tools/dependencies.R $*
