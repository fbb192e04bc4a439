#!/usr/bin/env bash
# tools/check.sh on conda-forge's newest R, with today's CRAN packages. The package is compiled by
# conda-forge's newest clang, so one build tries both. CHECK_FLAGS=--no-tests skips the tests.
set -euo pipefail
source tools/conda.sh

provide r r-base zlib jags # for data.table and rjags
provide clang clangxx
home=$toolchains/r
mkdir -p "$home/library"

# This R must see no package that was installed for the machine's own.
export PATH=$home/bin:$PATH R_LIBS=$home/library R_LIBS_USER=$home/library R_LIBS_SITE=$home/library
export R_MAKEVARS_USER=$home/Makevars MAKEFLAGS=-j${CORES:-$(getconf _NPROCESSORS_ONLN)}

# conda-forge's builds of sf and units are told where their tables are.
share=$home/built/share
export PROJ_DATA=$share/proj GDAL_DATA=$share/gdal UDUNITS2_XML_PATH=$share/udunits/udunits2.xml

# With no repository chosen, the check would also look for Bioconductor's.
export R_PROFILE=$home/Rprofile
echo 'if (!any(grepl("://", getOption("repos")))) utils::chooseCRANmirror(ind = 1, local.only = TRUE)' \
  >"$R_PROFILE"

# Other packages' C++ is not optimised, since it would take longer to compile than it ever runs.
printf 'CXX%sFLAGS += -O0\n' '' 17 20 >"$R_MAKEVARS_USER"
Rscript tools/current-packages.R "$home/built" | tee "$home/packages.txt"

# The package is built twice, to knit and to check, with folders whose names change. Given fixed
# paths to other packages' headers, and no debugging symbols, ccache compiles it only once.
cat >"$R_MAKEVARS_USER" <<END
CXX17 = $(command -v ccache || true) $toolchains/clang/bin/clang++
CXX = \$(CXX17)
CXX17FLAGS = -O2 -Wall -pedantic
CPPFLAGS = -DNDEBUG
CLINK_CPPFLAGS = $(printf -- '-I%s/include ' "$home"/library/{Rcpp,RcppEigen,RcppParallel})
END
status=0
CHECK_FOLDER=_build/check-current bash tools/check.sh || status=$?

R --version | sed -n 1p
"$toolchains/clang/bin/clang++" --version | sed -n 1p
cat "$home/packages.txt"
exit "$status"
