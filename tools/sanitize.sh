#!/usr/bin/env bash
# The tests under GCC's sanitizers, on Linux. Usage: bash tools/sanitize.sh [address] [thread]
# TESTS, a pattern of file names, chooses the tests. CETASTAT_DAMAGE=100 damages more results.
set -euo pipefail

build() { # name, flags, more flags for the files that have loops over Packs
  local folder=$PWD/_build/sanitize-$1
  mkdir -p "$folder/library" "$folder/cetastat"
  rm -rf "$folder/cetastat/R"
  tar -cf - --exclude='*.o' --exclude='*.so' DESCRIPTION NAMESPACE R data inst src |
    tar -xf - -C "$folder/cetastat"
  printf 'CXX17FLAGS = -O2 -g1 -fno-omit-frame-pointer %s\nLDFLAGS += %s\n' "$2" "$2" >"$folder/Makevars"
  (cd src && grep -rlwE --include='*.cpp' 'Pack|for_packs|sum_packs' core) |
    sed "s/cpp$/o: CXX17FLAGS += ${3:-}/" >>"$folder/Makevars"
  if command -v ccache >/dev/null; then echo 'CXX17 = ccache g++' >>"$folder/Makevars"; fi
  R_MAKEVARS_USER=$folder/Makevars MAKEFLAGS=-j$(getconf _NPROCESSORS_ONLN) \
    R CMD INSTALL --no-test-load --no-docs -l "$folder/library" "$folder/cetastat"
  export R_LIBS=$folder/library
}

# R is not instrumented, so the runtime is preloaded, with the C++ library whose throws it intercepts.
runtime() { echo "$(g++ -print-file-name="lib$1.so") $(g++ -print-file-name=libstdc++.so)"; }

# The check for a use after scope keeps every temporary Pack in memory, which makes a loop over Packs
# ten times slower again. So the files that have such loops get every check but that one.
address() {
  build address \
    "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS" \
    -fno-sanitize-address-use-after-scope
  # R leaves its own memory to the system at exit, which would count as leaks.
  ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1 LD_PRELOAD=$(runtime asan) \
    Rscript tools/test.R "${TESTS:-.}"
}

# The tests of every threaded path. TBB is not instrumented, so RcppParallel uses plain threads. The
# runtime cannot be preloaded into a shell, so tests that start another R are left out, as on CRAN.
thread() {
  build thread -fsanitize=thread
  # Drawing a figure starts threads in the font libraries, whose locks the runtime cannot see.
  printf 'race:%s\n' libfontconfig libpango libglib >_build/sanitize-thread/fonts
  TSAN_OPTIONS="halt_on_error=1 suppressions=$PWD/_build/sanitize-thread/fonts" \
    RCPP_PARALLEL_BACKEND=tinythread OPENBLAS_NUM_THREADS=1 NOT_CRAN=false \
    R CMD setarch -R env LD_PRELOAD="$(runtime tsan)" "$(R RHOME)/bin/exec/R" --no-echo \
    --file=tools/test.R --args "${TESTS:-^($threaded)}"
}
threaded='random|counts-(model|samples|convergence|predict|checks|loo|kfold|gear|family-)|distance-(bootstrap|observers)|recapture-fit|rules-(compare|closure)|projection-stock|scars-(power|sample)|entanglement-(bootstrap|match)'

for sanitizer in ${*:-address thread}; do "$sanitizer"; done
