if (requireNamespace("testthat", quietly = TRUE)) {
  library(testthat)
  library(cetastat)
  test_check("cetastat")
}
