# Runs the tests on the installed package. Usage: Rscript tools/test.R [pattern of file names]
Sys.setenv(NOT_CRAN = Sys.getenv("NOT_CRAN", "true"))
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(pattern) > 0) pattern, reporter = "check", package = "cetastat",
  load_package = "installed", stop_on_failure = FALSE
))

failed <- sum(results$failed, results$error, results$warning)
cat(
  sprintf("%d passed, %d failed, %d skipped\n", sum(results$passed), failed, sum(results$skipped))
)

# CI has every peer, so with the shared folder there, a skip can only hide a fault. Some
# tests cannot run under a sanitizer.
must_run_all <- Sys.getenv("CI") == "true" &&
  dir.exists(Sys.getenv("CETASTAT_SHARED", "../shared")) &&
  all(Sys.getenv(c("ASAN_OPTIONS", "TSAN_OPTIONS")) == "")
if (must_run_all && any(results$skipped)) {
  stop("Skipped: ", paste(results$test[results$skipped], collapse = "; "), call. = FALSE)
}
if (failed > 0) quit(status = 1)
