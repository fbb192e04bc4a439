# Regenerates what is derived from the sources: the Rcpp glue, Makevars, NAMESPACE and man/.
Rcpp::compileAttributes()
source("tools/makevars.R")
roxygen2::roxygenise()
