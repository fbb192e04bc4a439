# The chance of an aggregation levels off at 1 while the whales go on rising, so it ranks sites but
# can't say what share of the whales a site holds. Hot-spots and aggregations therefore carry their
# sites' expected counts on to `overlap_risk()`.

#' Joint posterior draws of each group's expected count
#'
#' At most 1,000 evenly spaced draws are kept. Fewer are, down to 100, to stay within `chunk_cells`.
#'
#' @param response (`character`) Checked responses, of which the last in the chain is used.
#' @param groups (`list`) From `row_groups()`.
#' @inheritParams aggregation_probability
#' @return A list: the `response`, whether it `is_prey`, the `groups`' table, and `draws`, a matrix
#'   of groups by draws. It is `NULL` without groups, if the fit did not keep what is needed, or
#'   for successes, which level off at their trials.
#' @noRd
expected_counts <- function(fit, response, groups, newdata = NULL, re_formula = NULL,
                            scale_latent = NULL, seed = NULL, threads = NULL) {
  responses <- spec_of(fit)$responses
  response <- utils::tail(intersect(names(responses), response), 1)
  if (family_of(responses[[response]])$has_trials) {
    return(NULL)
  }
  query <- if_kept(
    posterior_query(fit, "response", response, newdata, re_formula, scale_latent, seed = seed)
  )
  if (is.null(query) || length(groups$table) == 0) {
    return(NULL)
  }
  # A site has no more whales for having been searched for longer.
  if (is.null(newdata)) query$design[[query$targets[[1]]$response]]$offset[] <- 0
  n_draws <- min(1000, max(100, chunk_cells %/% nrow(groups$table)))
  query$replicates <- evenly_spaced(length(query$replicates), n_draws)
  draws <- map_query_totals(query, groups$index, threads = threads, function(totals, groups) {
    t(totals$sums / totals$n)
  })
  list(
    response = response, is_prey = response %in% unlist(lapply(responses, `[[`, "prey")),
    groups = groups$table, draws = draws
  )
}

#' The expected counts that a result carries, in the order of the rows that it has
#' @param x (`any`) A result, which a tool that keeps attributes may have sorted or cut.
#' @return As `expected_counts()`, or `NULL` if any row has none.
#' @noRd
expected_of <- function(x) {
  expected <- if (inherits(x, "count_table")) result_info(x)[["expected"]]
  keys <- names(expected$groups)
  rows <- if (!is.null(expected) && all(keys %in% names(x))) match_groups(x[keys], expected$groups)
  if (length(rows) == 0 || anyNA(rows)) {
    return(NULL)
  }
  expected$groups <- x[keys]
  expected$draws <- expected$draws[rows, , drop = FALSE]
  expected
}

#' Each group's expected count: its mean share of the total, times the median total
#'
#' The plain mean may rest on a few draws, such as those with an extreme effect of an unseen year.
#' A share is at most 1, so this can't.
#'
#' @param draws (`matrix`) Groups by draws.
#' @noRd
typical_counts <- function(draws) {
  rowMeans(shares_by_draw(draws)) * stats::median(colSums(draws), na.rm = TRUE)
}

# A draw whose total overflows or underflows has no shares.
shares_by_draw <- function(draws) {
  totals <- colSums(draws)
  usable <- is.finite(totals) & totals > 0
  sweep(draws[, usable, drop = FALSE], 2, totals[usable], "/")
}
