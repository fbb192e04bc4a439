#!/usr/bin/env bash
# Style on all code; the compiler's warnings and clang-tidy on the C++ that we write.
set -euo pipefail

sources=$(find src -name '*.cpp' ! -name RcppExports.cpp | sort)
read -ra flags <<<"-std=c++17 -Isrc -DNDEBUG $(Rscript -e '
  linked <- sapply(c("Rcpp", "RcppEigen", "RcppParallel"), function(p) system.file("include", package = p))
  cat(paste("-isystem", c(R.home("include"), linked)))')"
cores=$(getconf _NPROCESSORS_ONLN)

echo "clang-format"
find src \( -name '*.h' -o -name '*.cpp' \) ! -name RcppExports.cpp -print0 |
  xargs -0 clang-format --dry-run --Werror

echo "src/Makevars lists every source and header"
listed=$(cat src/Makevars src/Makevars.win)
Rscript tools/makevars.R
diff <(echo "$listed") <(cat src/Makevars src/Makevars.win)

echo "No function is defined twice"
[[ -z $(cat R/*.R | grep -oE '^[^ #]+ <-' | sort | uniq -d | tee /dev/stderr) ]]

echo "lintr"
Rscript -e '
  files <- list.files(c("R", "tests", "bench", "data-raw", "tools", "vignettes"), "[.]R(md)?$", full.names = TRUE, recursive = TRUE)
  knitted <- sub("[.]orig$", "", list.files("vignettes", "[.]orig$", full.names = TRUE))
  files <- setdiff(files, c("R/RcppExports.R", knitted))
  found <- parallel::mclapply(files, lintr::lint, mc.cores = parallel::detectCores())
  invisible(loadNamespace("lintr")) # for its print method
  for (lints in found[lengths(found) > 0]) print(lints)
  quit(status = any(lengths(found) > 0))'

echo "-Wall -Wextra -Werror"
xargs -P "$cores" -I{} "${CXX:-g++}" "${flags[@]}" -Wall -Wextra -Werror -fsyntax-only {} <<<"$sources"

echo "clang-tidy"
xargs -P "$cores" -I{} clang-tidy --quiet {} -- "${flags[@]}" <<<"$sources" 2>&1 |
  { grep -v 'warnings\? generated' || true; }
