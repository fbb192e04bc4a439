project <- function(..., n_draws = 1000, seed = 1, threads = 1) {
  project_stock(..., n_draws = n_draws, seed = seed, threads = threads)
}

# The last year's median, without chance births and deaths.
settled <- function(...) {
  summary(project(..., stochastic = FALSE, n_draws = 2))$abundance
}

printed_text <- function(x) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
}
