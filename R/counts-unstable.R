# Where the mean of a count rests on a few draws, its median is reported. The choice is made from
# the fit's draws and not from the simulated ones, so that the seed does not decide it.

#' For each row, the effective number of draws below which its mean gives way to its median
#'
#' That number is `sum(lambda)^2 / sum(lambda^2)`. With an unseen level it varies by seed, so such a
#' row gives way at any number if an extreme effect is at all likely.
#'
#' @param query (`list`) From `posterior_query()`, for one response.
#' @noRd
least_effective_draws <- function(query) {
  n <- length(query$rows)
  if (!query$quantity %in% c("count", "response", "conditional")) {
    return(numeric(n))
  }
  least <- rep(min(5, length(query$replicates) / 100), n)
  if (length(query$unseen_variances) + length(query$new) == 0) {
    return(least)
  }
  terms <- unseen_terms(query, query$targets[[1]]$response)
  kinds <- rank_rows(c(lapply(terms, `[[`, "column"), lapply(terms, `[[`, "growth")))
  chance <- vapply(match(seq_len(max(kinds)), kinds), function(row) {
    variances <- lapply(terms, function(term) {
      if (term$column[row] == 0) {
        return(0)
      }
      term$weight^2 * term$growth[row] * column_draws(term$column[row], query$fit)
    })
    chance_of_extreme_effect(Reduce(`+`, variances))
  }, 0)[kinds]
  replace(least, chance > 0.02, Inf)
}

#' The random terms that reach a response
#' @param target (`integer(1)`) Its place in the query's design.
#' @inheritParams least_effective_draws
#' @return For each, the draws of its `weight` in the response's log mean, and for each row the
#'   fit's `column` of the variance if its level is unseen, or else 0, and the variance's `growth`.
#' @noRd
unseen_terms <- function(query, target) {
  weights <- replace(rep(list(0), length(query$design)), target, 1)
  terms <- list()
  for (k in rev(seq_len(target))) {
    for (link in query$design[[k]]$links) {
      alpha <- column_draws(query$columns[link$position + 1], query$fit)
      weights[[link$prey + 1]] <- weights[[link$prey + 1]] + weights[[k]] * alpha
    }
    for (effects in query$design[[k]]$random) {
      unseen <- pmax(0, effects$first + effects$level + 1 - length(query$columns))
      column <- c(0, query$columns[query$unseen_variances])[unseen + 1]
      terms <- c(terms, list(list(weight = weights[[k]], column = column, growth = sign(column))))
    }
    for (new in Filter(function(new) new$response == names(query$shifts)[k], query$new)) {
      terms <- c(terms, lapply(seq_along(new$variances), function(j) {
        growth <- 2^round(log2(new$growth[, j])) # so that rows are of few kinds
        column <- (growth > 0) * query$columns[new$variances[j]]
        list(weight = weights[[k]], column = column, growth = growth)
      }))
    }
  }
  terms
}

#' The chance that some one draw of `exp(effect)` adds a quarter to the mean of them all
#' @param variance (`numeric`) The draws of the variance of a normal effect.
#' @noRd
chance_of_extreme_effect <- function(variance) {
  n <- length(variance)
  # The log of the usual mean. Beyond log(n) it comes from effects that n draws never reach.
  usual <- min(stats::median(variance) / 2, log(n))
  -expm1(sum(stats::pnorm((log1p(n / 4) + usual) / sqrt(variance), log.p = TRUE)))
}

#' Make a table of predictions say which of its rows are medians
#' @param table (`data.frame`) The table.
#' @param is_median (`logical`) For each row.
#' @param signal (`function`) What is done with the caution.
#' @param others (`list` or `NULL`) The table's other cautions.
#' @return Without any caution, the table as it is.
#' @noRd
mark_medians <- function(table, is_median, signal = signal_cautions, others = NULL) {
  rows <- which(is_median)
  if (length(rows) == 0) {
    kept <- if (length(others) > 0) new_result(table, "count_predictions", cautions = others)
    return(kept %||% table)
  }
  own <- caution("median_rows",
    rows = utils::head(row.names(table)[rows], 10), n_rows = length(rows)
  )
  signal(own)
  table <- new_result(table, "count_predictions", cautions = c(own, others))
  structure(table, median_rows = rows)
}

is_median_row <- function(x) {
  seq_len(nrow(x)) %in% attr(x, "median_rows")
}

#' @export
as.data.frame.count_predictions <- function(x, ...) {
  structure(plain_table(x), median_rows = NULL)
}

#' @export
print.count_predictions <- function(x, ...) {
  print(as.data.frame(x), ...)
  print_cautions(cautions_of(x))
  invisible(x)
}

# The caution follows the rows that it is about.
#' @export
`[.count_predictions` <- function(x, ...) {
  part <- as.data.frame(x)[...]
  if (!is.data.frame(part)) {
    return(part)
  }
  places <- as.data.frame(x)
  places[] <- list(is_median_row(x))
  places <- places[...]
  others <- cautions_of(x)[names(cautions_of(x)) != "unstable"]
  mark_medians(part, if (length(places) > 0) places[[1]], signal = identity, others)
}
