# A tail that equals its threshold in exact arithmetic must count as reaching it.
tail_tie_factor <- 1 - 1e-9

#' Add the estimate, variance and limits to a table of list lengths
#' @param table (`data.frame`) With `n1`, `n2` and `m2`, as doubles.
#' @inheritParams chapman
#' @noRd
chapman_table <- function(table, interval, level) {
  n1 <- table$n1
  n2 <- table$n2
  m2 <- table$m2
  estimate <- chapman_point(n1, n2, m2)
  variance <- (n1 + 1) * (n2 + 1) * (n1 - m2) * (n2 - m2) / ((m2 + 1)^2 * (m2 + 2))
  limits <- switch(interval,
    exact = exact_list_limits(n1, n2, m2, level),
    wald = wald_count_limits(estimate, variance, level),
    lognormal = lognormal_limits(estimate, sqrt(variance) / estimate, Inf, level),
    bootstrap = bootstrap_list_limits(n1, n2, estimate, level)
  )
  unmatched <- m2 == 0
  limits[unmatched, ] <- exact_list_limits(n1[unmatched], n2[unmatched], m2[unmatched], level)
  estimate[unmatched] <- variance[unmatched] <- NA
  data.frame(table, observed = n1 + n2 - m2, estimate, variance, limits)
}

chapman_point <- function(n1, n2, m2) {
  (n1 + 1) * (n2 + 1) / (m2 + 1) - 1
}

# A larger total makes few duplicates more likely and many less so, so each tail crosses its
# threshold once.
exact_list_limits <- function(n1, n2, m2, level) {
  threshold <- interval_probs(level)[1] * tail_tie_factor
  observed <- n1 + n2 - m2
  lcl <- least_total(observed, function(total, i) {
    stats::phyper(m2[i], n1[i], total - n1[i], n2[i]) >= threshold
  })
  too_large <- least_total(ifelse(m2 == 0, Inf, lcl), function(total, i) {
    stats::phyper(m2[i] - 1, n1[i], total - n1[i], n2[i], lower.tail = FALSE) < threshold
  })
  data.frame(lcl, ucl = too_large - 1)
}

bootstrap_list_limits <- function(n1, n2, estimate, level) {
  unrecorded <- floor(estimate + 0.5) - n1
  limit_at <- function(p) chapman_point(n1, n2, stats::qhyper(p, n1, unrecorded, n2))
  probs <- interval_probs(level)
  data.frame(lcl = limit_at(probs[2]), ucl = limit_at(probs[1]))
}

# The greatest total at which no duplicate has a chance below alpha.
hypergeometric_bound <- function(n1, n2, alpha) {
  plausible <- least_total(n1 + n2, function(total, i) {
    stats::dhyper(0, n1[i], total - n1[i], n2[i]) >= alpha * tail_tie_factor
  })
  plausible - 1
}

# MacLennan et al., eq. 3: the greatest N with ((N - n1) / N)^n2 < alpha.
binomial_bound <- function(n1, n2, alpha) {
  rounding <- 1 - 8 * .Machine$double.eps
  ceiling(rounding * n1 / -expm1(log(alpha) / n2)) - 1
}

#' The least whole number at which a condition holds, by doubling and then bisection
#'
#' @param from (`numeric`) Where each of several searches starts. `Inf` is returned as it is.
#' @param holds (`function`) `holds(totals, i)` tests a total for each of the searches `i`. Once
#'   true, it must stay true for larger totals.
#' @noRd
least_total <- function(from, holds) {
  low <- from - 1
  high <- from
  open <- which(is.finite(from))
  while (length(open) > 0) {
    open <- open[!holds(high[open], open)]
    low[open] <- high[open]
    high[open] <- 2 * high[open]
    open <- open[is.finite(high[open])]
  }
  bisect_totals(low, high, holds)
}

#' @param low,high (`numeric`) Totals at which the condition is false, and true.
#' @inheritParams least_total
#' @noRd
bisect_totals <- function(low, high, holds) {
  repeat {
    middle <- floor(low / 2 + high / 2)
    open <- which(middle > low & middle < high)
    if (length(open) == 0) {
      return(high)
    }
    found <- holds(middle[open], open)
    high[open[found]] <- middle[open[found]]
    low[open[!found]] <- middle[open[!found]]
  }
}

#' Quantiles of the confidence distributions of the total, whose ends are the exact limits
#'
#' For X duplicates among N whales, the upper one has P(total >= N) = P(X >= m2 | N), and the lower
#' one P(total <= N) = P(X <= m2 | N). With few duplicates they have no variance, or even no mean.
#'
#' @param p (`numeric`) The probabilities, above 0 and below 1.
#' @param n1,n2,m2 (`numeric(1)`) The lengths of the lists, and the duplicates, at least 1.
#' @param upper (`logical(1)`) Which of the two.
#' @noRd
two_list_quantile <- function(p, n1, n2, m2, upper = TRUE) {
  below <- function(total) stats::phyper(m2 - upper, n1, total + upper - n1, n2)
  observed <- n1 + n2 - m2
  # Most quantiles are found in a table of totals, and those between its steps by bisection.
  ends <- least_total(c(observed, observed), function(total, i) below(total) >= range(p)[i])
  totals <- unique(round(ends[1] * (ends[2] / ends[1])^seq(0, 1, length.out = length(p) + 1)))
  step <- findInterval(p, cummax(below(totals)), left.open = TRUE) + 1
  bisect_totals(c(ends[1] - 1, totals)[step], totals[step], function(total, i) below(total) >= p[i])
}
