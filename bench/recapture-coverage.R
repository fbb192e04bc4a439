# How often 95% intervals hold the animals alive, and the trend in them, in a stock of about 300
# that is stable over 10 years. Detection varies by year. With `known`, calves that are seen in
# their first year have known births, and a third of the deaths are known.
# Usage: Rscript bench/recapture-coverage.R [studies]
library(cetastat)
options(cli.progress_show_after = Inf, cetastat.threads = 1, width = 140)
source("bench/helpers/measure.R")
source("tests/testthat/helper-recapture.R")

one_study <- function(seed, detection, known) {
  set.seed(seed)
  lives <- simulate_stable_stock(300, 10, 0.93, plogis(rnorm(10, qlogis(detection), 0.3)))
  animals <- if (known) report_lives(lives, 1:10, c(0, 0, 1, 1 / 3, 0))[rowSums(lives$seen) > 0, ]
  fit <- fit_recapture(histories_of(lives, animals = animals), detection = ~ (1 | occasion),
    n.chains = 1, n.iter = 1500, check = FALSE
  )
  alive <- colSums(lives$alive)
  growth <- exp(coef(lm(log(alive) ~ seq_along(alive)))[[2]])
  trend <- as.data.frame(abundance_trend(fit))
  with(recapture_abundance(fit), c(
    lcl <= alive & alive <= ucl, trend$lcl <= growth && growth <= trend$ucl, trend$growth - growth
  ))
}

n <- as.integer(c(commandArgs(TRUE), 500)[1])
cases <- expand.grid(detection = c(0.15, 0.8), known = c(FALSE, TRUE))
rows <- Map(function(detection, known) {
  means <- 100 * rowMeans(sapply(seq_len(n), function(i) quietly(one_study(i, detection, known))))
  data.frame(
    pooled = mean(means[1:10]), worst = min(means[1:10]), in_year = which.min(means[1:10]),
    trend = means[11], bias_of_growth = means[12]
  )
}, cases$detection, cases$known)
print(cbind(cases, do.call(rbind, rows)), digits = 3, row.names = FALSE)
