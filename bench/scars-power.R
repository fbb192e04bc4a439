# CPU time of one simulated run on one thread: the paper's way, vectorised R, and cetastat. Then
# the gain from a second thread on the paper's grid. Usage: Rscript bench/scars-power.R
library(cetastat)
set.seed(1)
resight <- 0.114
critical <- qnorm(0.975)

# Sample whales, pool them, thin the pool, and call glm() on the rows.
power_by_rows <- function(n, path, runs) {
  whales <- Map(function(all, some) rep(1:0, c(some, all - some)), path$whales, path$scarred)
  mean(replicate(runs, {
    pool <- data.frame(year = rep(path$year, each = n), scar = unlist(lapply(whales, sample, n)))
    kept <- pool[sample(nrow(pool), round((1 - resight) * nrow(pool))), ]
    abs(summary(glm(scar ~ year, binomial, kept))$coefficients["year", "z value"]) >= critical
  }))
}

# Draw yearly totals for all runs at once, and take Newton steps on all of them together.
power_by_totals <- function(n, path, runs) {
  years <- nrow(path)
  kept <- scarred <- matrix(0, runs, years)
  left <- total <- round((1 - resight) * n * years)
  for (t in seq_len(years)) {
    kept[, t] <- if (t == years) left else rhyper(runs, n, n * (years - t), left)
    left <- left - kept[, t]
    scarred[, t] <- rhyper(runs, path$scarred[t], path$whales[t] - path$scarred[t], kept[, t])
  }
  x <- path$year - mean(path$year)
  powers <- cbind(1, x, x^2)
  observed <- scarred %*% powers[, 1:2]
  beta <- cbind(qlogis(observed[, 1] / total), 0)
  for (iteration in 1:25) {
    chance <- 1 / (1 + exp(-tcrossprod(beta, powers[, 1:2])))
    expected <- kept * chance
    score <- observed - expected %*% powers[, 1:2]
    w <- (expected * (1 - chance)) %*% powers
    determinant <- w[, 1] * w[, 3] - w[, 2]^2
    step <- cbind(
      w[, 3] * score[, 1] - w[, 2] * score[, 2], w[, 1] * score[, 2] - w[, 2] * score[, 1]
    ) / determinant
    beta <- beta + step
    if (max(abs(step)) < 1e-4) break
  }
  mean(abs(beta[, 2]) * sqrt(determinant / w[, 1]) >= critical)
}

# The median of three timings, in microseconds a run, and the mean power.
measure <- function(power_of, runs) {
  trials <- replicate(3, {
    time <- system.time(power <- power_of(runs))
    c(1e6 * (time[["user.self"]] + time[["sys.self"]]) / runs, power)
  })
  c(time = median(trials[1, ]), power = mean(trials[2, ]))
}

compare <- function(n, years) {
  path <- project_scars(years, 0.97, 1.082, 4469, 0.273)
  rows <- measure(function(runs) power_by_rows(n, path, runs), 400)
  totals <- measure(function(runs) power_by_totals(n, path, runs), 1e5)
  ours <- measure(function(runs) {
    scar_power(n, years, 0.97, 1.082, 4469, 0.273, 0.114, runs = runs, threads = 1)$power
  }, 2e6)
  data.frame(
    n = n, years = years, rows_us = rows[["time"]], totals_us = totals[["time"]],
    cetastat_us = ours[["time"]], x_rows = rows[["time"]] / ours[["time"]],
    x_totals = totals[["time"]] / ours[["time"]], power_rows = rows[["power"]],
    power_totals = totals[["power"]], power_cetastat = ours[["power"]]
  )
}

options(width = 120, cli.progress_show_after = Inf)
cat("One simulated run. Targets: x_rows 2,000 and x_totals 3.\n")
print(rbind(compare(165, 5), compare(250, 2), compare(40, 10)), digits = 3, row.names = FALSE)

grid_seconds <- function(method, threads) {
  median(replicate(3, system.time(
    scar_power(seq(5, 250, 5), c(2, 5, 10), c(0.95, 0.97), c(1, 1.041, 1.082), 4469, 0.273, 0.114,
      method = method, threads = threads
    )
  )[["elapsed"]]))
}
grid <- data.frame(method = c("simulate", "exact"))
grid$one_thread_s <- vapply(grid$method, grid_seconds, 0, threads = 1)
grid$two_threads_s <- vapply(grid$method, grid_seconds, 0, threads = 2)
grid$gain <- grid$one_thread_s / grid$two_threads_s
cat("\nThe paper's 900 scenarios, with 3,000 runs each or exactly. Target: gain 1.7.\n")
print(grid, digits = 3, row.names = FALSE)
