# CPU time of a fit with a fixed factor of more and more levels, on the same number of rows and on
# ten rows a level, beside that of glm() with no zero inflation. One chain, one thread.
library(cetastat)
options(cli.progress_show_after = Inf, cetastat.threads = 1)
source("bench/helpers/count-shapes.R")
source("bench/helpers/measure.R")

time_levels <- function(n_rows, n_levels, priors = list()) {
  set.seed(1)
  rows <- data.frame(f = factor(rep_len(seq_len(n_levels), n_rows)), x = rnorm(n_rows))
  rows$y <- rpois(n_rows, exp(rnorm(n_levels, 1, 0.5)[rows$f] + 0.3 * rows$x))
  rows$y <- rows$y * rbinom(n_rows, 1, 0.7)
  seconds <- cpu_seconds(fit <- zip_fit(y ~ f + x, rows,
    priors = priors, n.chains = 1, n.iter = 2000, check = FALSE, seed = 1
  ))
  data.frame(
    rows = n_rows, levels = n_levels, priors = if (length(priors) > 0) "given" else "default",
    fit = seconds, least_ess = round(min(summary(fit)$n.eff)),
    fitted = cpu_seconds(suppressWarnings(fitted(fit))),
    glm = if (n_levels <= 300) cpu_seconds(glm(y ~ f + x, poisson, rows)) else NA
  )
}

invisible(time_levels(100, 5))
print(row.names = FALSE, rbind(
  time_levels(6000, 30), time_levels(6000, 300), time_levels(6000, 2000),
  time_levels(6000, 300, list(beta = prior_normal(0, 10))), time_levels(20000, 2000),
  time_levels(100000, 10000)
))
