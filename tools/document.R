# Regenerates what is derived from the sources: the Rcpp glue, Makevars, NAMESPACE and man/.
Rcpp::compileAttributes()
# No Eigen type crosses to R, and that header alone would be the slowest thing to compile.
glue <- readLines("src/RcppExports.cpp")
if ("#include <RcppEigen.h>" %in% glue) {
  writeLines(glue[glue != "#include <RcppEigen.h>"], "src/RcppExports.cpp")
}
source("tools/makevars.R")

# Loading the source and the data, rather than the package, spares a compilation.
roxygen2::roxygenise(load_code = function(path) {
  env <- roxygen2::load_source(path)
  for (file in list.files(file.path(path, "data"), full.names = TRUE)) load(file, env)
  env
})
