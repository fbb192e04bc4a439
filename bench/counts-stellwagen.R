# The Stellwagen model beside JAGS and the one-model yardstick, by the script that comes with the
# reference values; then what AVX2 and a second thread are worth.
library(cetastat)
source("bench/helpers/count-shapes.R")
shared <- Sys.getenv("CETASTAT_SHARED", "../shared")
stopifnot(system2("Rscript", shQuote(file.path(shared, "bench", "counts_speed.R"))) == 0)

# The best of three, in a fresh process, since the instructions are chosen when the package loads.
seconds <- function(shape, threads, env = NULL) {
  best <- function(shape, threads) {
    arguments <- c(shape, n.iter = 20000, thin = 4, seed = 1, check = FALSE, threads = threads)
    min(replicate(3, system.time(do.call(cetastat::zip_fit, arguments))[["elapsed"]]))
  }
  callr::r(best, list(shape, threads), env = c(callr::rcmd_safe_env(), env))
}

for (name in c("Stellwagen", "logistic availability")) {
  shape <- make_shape(name)
  one <- seconds(shape, 1)
  cat(sprintf(
    "%s: AVX2 is %.2f times the portable path; two threads are %.2f times one\n",
    name, seconds(shape, 1, c(CETASTAT_PORTABLE = "true")) / one, one / seconds(shape, 2)
  ))
}
