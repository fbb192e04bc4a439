# Regenerates what is derived from the sources: the Rcpp glue, Makevars, NAMESPACE and man/.
Rcpp::compileAttributes()
source("tools/makevars.R")

# Loading the source and the data, rather than the package, spares a compilation.
roxygen2::roxygenise(load_code = function(path) {
  env <- roxygen2::load_source(path)
  for (file in list.files(file.path(path, "data"), full.names = TRUE)) load(file, env)
  env
})
