#!/usr/bin/env bash
# R CMD check --as-cran on the built tarball, offline. Any error, warning or note fails it.
set -euo pipefail

root=$PWD
folder=${CHECK_FOLDER:-_build/check}
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"

export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
# Debugging symbols are not part of the installed size.
export _R_SHLIB_STRIP_=true R_STRIP_SHARED_LIB="strip -S"
# R's own limit is 5 MB, which the byte code and the core alone nearly fill.
export _R_CHECK_PKG_SIZES_THRESHOLD_=7
export NOT_CRAN=false
MAKEFLAGS=-j${CORES:-$(getconf _NPROCESSORS_ONLN)}
export MAKEFLAGS

R CMD build "$root"
R CMD check --as-cran --no-manual ${CHECK_FLAGS:-} cetastat_*.tar.gz
grep -qx 'Status: OK' cetastat.Rcheck/00check.log
