# A posterior mean is not flattered by having been chosen for its size, so a cut is checked on the
# whales' posterior means. Their prior is learnt from the map itself, by empirical Bayes.

#' The whales, shrunk for each way in which a place can be chosen
#'
#' It may be chosen for its whales or for its risk, and by each period or by the total of all. Each
#' has its own prior: where gear is thick, say, whales may be few, so a high estimate there is more
#' likely an error.
#'
#' @param map (`risk_map`) The map.
#' @return A list with a number for each row of whales in each element. It is empty if they have no
#'   error.
#' @noRd
shrunk_whales <- function(map) {
  whales <- map$whales
  if (is.null(whales$draws) && !any(whales$cv > 0)) {
    return(list())
  }
  rows <- seq_along(whales$estimate)
  first <- match(rows, map$index$whale)
  cell <- number_rows(list(cell = map$index$cell[first]))
  period <- number_rows(list(at = map$rows[["period"]][first] %||% integer(length(rows))))
  risk <- c(rowsum(row_risks(todays_gear(map), map), map$index$whale))
  shrunk_by <- function(amount, group, period) {
    factors <- shrinkage_factors(sums_by(amount, group), cv_of_sums(whales, amount, group), period)
    whales$estimate * factors[group]
  }
  amounts <- list(whales$estimate, risk)
  c(
    lapply(amounts, shrunk_by, rows, period),
    if (max(cell) < length(rows)) lapply(amounts, shrunk_by, cell, rep(1L, max(cell)))
  )
}

#' The sums of some groups of rows
#' @param x (`numeric` or `matrix`) A number or a row of them for each row of whales.
#' @param group (`integer`) Each row's group, numbered in order from 1. A group is of one cell.
#' @noRd
sums_by <- function(x, group) {
  if (max(group) == length(group)) x else unname(rowsum(x, group))
}

#' The CV of the sum in each group, of amounts that are in proportion to the whales
#' @param whales (`list`) From `whale_source()`.
#' @param amount (`numeric`) Each row's amount, at its estimate.
#' @inheritParams sums_by
#' @noRd
cv_of_sums <- function(whales, amount, group) {
  if (is.null(whales$draws)) {
    sd <- whales$cv * amount
    lasting <- whales$persistence
    variance <- lasting * sums_by(sd, group)^2 + (1 - lasting) * sums_by(sd^2, group)
    return(without_nan(c(sqrt(variance) / sums_by(amount, group))))
  }
  # An error that all cells share, as that of detection is, makes none of them stand out.
  shares <- t(whales$draws / pmax(rowSums(whales$draws), 1e-300))
  sums <- sums_by(shares * ifelse(amount > 0, amount / whales$estimate, 0), group)
  sqrt(pmax(without_nan(rowMeans(sums^2) / rowMeans(sums)^2) - 1, 0))
}

#' The factors that turn estimates into their posterior means
#' @param estimate,cv (`numeric`) The estimates, and their CVs. A zero stays a zero.
#' @param period (`integer`) Each one's period, numbered from 1, whose mean it is set against.
#' @noRd
shrinkage_factors <- function(estimate, cv, period) {
  seen <- estimate > 0
  means <- c(rowsum(estimate, period) / rowsum(as.numeric(seen), period))
  noise <- log1p(cv[seen]^2)
  # Estimates that agree to 2% are shrunk alike, so a million take little longer than a thousand.
  # Those under 2% of the mean count as one, so the prior is spent where the risk is.
  logs <- round(50 * pmax(log(estimate / means[period])[seen] + noise / 2, -4)) / 50
  sd <- round(50 * sqrt(noise)) / 50
  group <- number_rows(list(logs = logs, sd = sd))
  first <- !duplicated(group)
  factors <- mixture_factors(logs[first], sd[first]^2, tabulate(group))
  replace(rep(1, length(estimate)), seen, factors[group])
}

#' The factors that turn unbiased log-normal estimates into posterior means
#'
#' The prior of their logs is a mixture of narrow normals, since real maps have a long tail of empty
#' water and a short one of hot spots. A single normal would take the first for true variation, and
#' leave the errors of the second as they are. The weights start from that normal, and climb the
#' likelihood by EM (Laird 1978, Journal of the American Statistical Association 73: 805-811).
#'
#' @param logs (`numeric`) The logs of the true values, plus normal errors.
#' @param noise (`numeric`) The variance of each one's error.
#' @param counts (`integer`) How many rows each stands for.
#' @noRd
mixture_factors <- function(logs, noise, counts) {
  shares <- proportions(counts)
  means <- seq(min(logs), max(logs), length.out = 24)
  variance <- max(diff(means[1:2])^2 / 2, 1e-8)
  centre <- sum(shares * logs)
  signal <- max(sum(shares * ((logs - centre)^2 - noise)), 0)
  # The floor lets EM find a mode that the normal rules out.
  weights <- proportions(stats::dnorm(means, centre, sqrt(signal + variance))) + 1e-4
  gaps <- outer(-logs, means, "+")
  likelihood <- stats::dnorm(gaps, sd = sqrt(variance + noise))
  for (step in 1:200) {
    weights <- weights * c(crossprod(likelihood, shares / likelihood %*% weights))
  }
  kept <- variance / (variance + noise)
  moved <- (likelihood * exp((1 - kept) * gaps)) %*% weights / likelihood %*% weights
  c(moved) * exp((1 + kept) * noise / 2)
}
