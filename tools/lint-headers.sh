#!/usr/bin/env bash
# Compiles the core's headers with conda-forge's newest clang. Any warning fails it.
set -euo pipefail
source tools/conda.sh

provide clang clangxx
clang=$toolchains/clang/bin/clang++
"$clang" --version | sed -n 1p
eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen", mustWork = TRUE))')
# As one unit, so that Eigen and the standard library are read once.
find src/core -name '*.h' | sort | sed 's|^src/\(.*\)|#include "\1"|' |
  "$clang" -x c++ -std=c++17 -Isrc -isystem "$eigen" -DNDEBUG -Wall -Wextra -Werror -fsyntax-only -
