# The variance of an encounter rate, by the estimators of Fewster et al. (2009).

systematic_estimators <- c("O2", "S2")

resolve_er_var <- function(er_var, model) {
  choices <- if (model$transect == "line") c("R2", "R3", systematic_estimators) else c("P2", "P3")
  er_var <- er_var %||% choices[1]
  check_choice(er_var, choices)
}

#' The variance of a rate (amount per effort) in each class, from its spread between transects
#'
#' The variance is `NA` for a class of one transect, and 0 for a class of none.
#'
#' @param amount,effort (`numeric`) By transect.
#' @param estimator (`character(1)`) As `er_var` names it.
#' @param label (`character`) By transect. Only a systematic design needs it.
#' @inheritParams sum_by_class
#' @noRd
rate_variance <- function(amount, effort, class, n, estimator, label) {
  total <- function(x) sum_by_class(x, class, n)
  k <- tabulate(class, n)
  length <- total(effort)
  rate <- amount / effort
  pooled <- (total(amount) / length)[class]
  variance <- switch(estimator,
    R2 = k * total((effort * (rate - pooled))^2) / (length^2 * (k - 1)),
    P2 = total((rate - (total(rate) / k)[class])^2) / (k * (k - 1)),
    O2 = 2 * k * total(neighbour_squares(rate, effort, class, label)) / (length^2 * (k - 1)),
    S2 = total(pair_squares(amount, effort, neighbour_pairs(class, label))) / length^2,
    total(effort * (rate - pooled)^2) / (length * (k - 1))
  )
  variance[k == 0] <- 0
  variance[k == 1] <- NA
  variance
}

#' @param k (`integer`) Numbers of transects.
#' @inheritParams rate_variance
#' @noRd
rate_df <- function(k, estimator) {
  pmax.int(if (estimator == "S2") k - k %/% 2 else k - 1, 1)
}

#' Each transect's term of O2: its difference from the next in its class
#' @noRd
neighbour_squares <- function(rate, effort, class, label) {
  order <- order(class, transect_positions(class, label))
  following <- replace(order, order, c(order[-1], order[length(order)]))
  weight <- effort * effort[following] / (effort + effort[following])
  (class == class[following]) * (weight * (rate - rate[following]))^2
}

#' Each transect's term of S2, which is R2 within each pair
#' @param pair (`integer`) From `neighbour_pairs()`.
#' @noRd
pair_squares <- function(amount, effort, pair) {
  total <- function(x) sum_by_class(x, pair, max(pair))[pair]
  k <- tabulate(pair)[pair]
  k / pmax.int(k - 1, 1) * (amount - effort * total(amount) / total(effort))^2
}

#' Number the pairs of neighbouring transects. One left over at an end makes a three.
#' @param skip (`integer(1)`) 1 pairs the second with the third, and so on.
#' @inheritParams rate_variance
#' @noRd
neighbour_pairs <- function(class, label, skip = 0) {
  last <- (tabulate(class)[class] - skip) %/% 2 - 1
  pair <- (transect_positions(class, label) - 1 - skip) %/% 2
  rank_rows(list(class, pmax(pmin(pair, last), 0)))
}

#' Where each transect lies among those of its class
#'
#' Numbers in labels sort as numbers, so that `"T9"` is next to `"T10"`. Other labels come in the
#' order of a factor's levels, which is kept unless it is only alphabetical.
#' @inheritParams rate_variance
#' @noRd
transect_positions <- function(class, label) {
  stats::ave(seq_along(label), class, FUN = function(rows) {
    key <- suppressWarnings(as.numeric(label[rows]))
    if (anyNA(key)) {
      key <- label[rows]
      if (!identical(key, sort(key, method = "radix"))) {
        return(seq_along(rows))
      }
      key <- gsub("([0-9]+)", "000000000000\\1", key, useBytes = TRUE)
      key <- gsub("0*([0-9]{13})", "\\1", key, perl = TRUE, useBytes = TRUE)
    }
    order(order(key, method = "radix"))
  })
}
