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

# One small result of each class.
future_results <- function() {
  list(
    stock_projection = project(c(estimate = 500, cv = 0.2), 9, 0:1, 3, c(900, 2000), n_draws = 20),
    abundance_trend = abundance_trend(data.frame(year = 1:4, estimate = c(9, 7, 8, 5), cv = 0.2)),
    trend_power = trend_power(0.3, 9:10, -0.5)
  )
}
