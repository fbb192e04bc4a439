# How each result of this module, and a table of its kind, gives its distribution.

#' @export
as_uncertain.interview_extrapolation <- function(x, arg, ..., stratum = NULL) {
  cautions <- cautions_beyond_interval(x)
  uncertain_interviews(plain_table(x), arg, stratum, cautions)
}

#' @export
as_uncertain.chapman_estimate <- function(x, arg, ..., species = NULL) {
  cautions <- cautions_beyond_interval(x)
  uncertain_two_lists(plain_table(x), arg, species, cautions)
}

#' @export
as_uncertain.incident_matches <- function(x, arg, ..., species = NULL) {
  x <- upgrade_result(x)
  as_uncertain(chapman(x, species = species), arg, species = species)
}

#' @export
as_uncertain.chapman_bound <- function(x, arg, ..., species = NULL) {
  new_uncertain(rows_of_species(plain_table(x), species, arg)$lcl,
    quantity = "entanglements", counts = "all",
    cautions = c(cautions_of(x), if (!is_minimum(x)) caution("minimum_bound"))
  )
}

#' @export
as_uncertain.entanglement_shares <- function(x, arg, ..., quantity, species = NULL) {
  x <- upgrade_result(x)
  if (quantity != "fatal") {
    return(NULL)
  }
  dead <- x[fold_text(x$category) == "dead", ]
  if (nrow(dead) == 0) {
    stop_cetastat(c(
      "{.arg {arg}} has no category {.val dead}.",
      i = "Give the counts instead, as {.code c(dead = , known = )}."
    ), "argument")
  }
  dead <- rows_of_species(dead, species, arg)
  check_argument(nrow(dead) == 1, x, 'shares with one row for "dead"', arg)
  counted_share(list(dead = dead$x, known = dead$n), arg, cautions = cautions_of(x))
}

# A table's own interval goes no further, and nor do the doubts about it.
cautions_beyond_interval <- function(x) {
  cautions <- cautions_of(x)
  cautions[!names(cautions) %in% c("interval", "zero", "unmatched")]
}

uncertain_interviews <- function(x, arg, stratum, cautions = NULL) {
  x <- as_table(x, c("label", "estimate", "variance", "weight"), c("df", "left_out"), arg = arg)
  labels <- as.character(x$label)
  label <- choose_label(stratum %||% if (nrow(x) == 1) labels else "Total", labels, "stratum")
  row <- x[labels == label, ]
  check_number(row$estimate, min = 0, arg = paste0(arg, "$estimate"))
  check_number(row$variance, min = 0, arg = paste0(arg, "$variance"))
  check_number(row$weight, above = 0, arg = paste0(arg, "$weight"))
  total <- new_interview_total(row$estimate, row$variance, row$weight, row[["df"]] %||% Inf,
    quantity = "entanglements", label = label, cautions = cautions
  )
  is_untold <- isTRUE(row[["left_out"]] > 0) && !is_minimum(total)
  add_cautions(total, if (is_untold) caution("minimum_vessels"))
}

# Half the largest weight is added to the total, as Jeffreys' prior adds half a count, so that
# interviews with no whale still leave room for some.
new_interview_total <- function(estimate, variance, weight, df, ...) {
  new_uncertain(estimate, "interviews",
    variance = variance, weight = weight, df = df, counts = "all",
    cv = sqrt(variance + weight^2 / 2) / (estimate + weight / 2), ...
  )
}

# A gamma, stretched for the degrees of freedom of its variance.
#' @export
draw_uncertain.uncertain_interviews <- function(x, n) {
  draws <- stats::rgamma(n, shape = 1 / x$cv^2, scale = (x$estimate + x$weight / 2) * x$cv^2)
  stretch_draws(draws, function(p, df) interview_curve(x, p, 0.5, df), scant_df(x))
}

# A survey that misses the vessels with many whales shows no sign of them. In simulation, the upper
# limit keeps its level only if it allows for two more such, of at least two whales.
#' @export
bracket_draws.uncertain_interviews <- function(x, draws) {
  clump <- max(clump_weight(x$estimate, x$variance, x$weight), 2 * x$weight)
  curves <- list(low = function(p) interview_curve(x, p, 0), high = function(p) {
    interview_quantile(p, x$estimate + 2 * clump, x$variance + 2 * clump^2, clump, x$df, FALSE)
  })
  lapply(curves, move_draws, draws = draws, from = function(p) interview_curve(x, p, 0.5))
}

scant_df <- function(x) {
  if (x$df < ample_df) x$df else Inf
}

interview_curve <- function(x, p, added, df = scant_df(x)) {
  extra <- added * x$weight
  interview_quantile(p, x$estimate + extra, x$variance + extra * x$weight, x$weight, df, FALSE)
}

uncertain_two_lists <- function(x, arg, species, cautions = NULL) {
  counts <- c("n1", "n2", "m2")
  x <- rows_of_species(as_table(x, c("estimate", "variance"), counts, arg = arg), species, arg)
  of_lists <- all(counts %in% names(x))
  are_alternatives <- "m2" %in% names(x) && (!of_lists || nrow(unique(x[c("n1", "n2")])) == 1)
  check_argument(nrow(x) == 1 || are_alternatives, x, "one row of a table", arg)
  row <- if (nrow(x) == 1) x else x[which.max(x$m2), ]
  if (of_lists && given_lists(row$n1, row$n2, row$m2)$m2 == 0) {
    stop_cetastat(c(
      "{.arg {arg}} has no estimate, since no whale is on both lists.",
      i = "Give the result of {.fn chapman_lower_bound} or {.fn extrapolate_interviews}."
    ), "argument")
  }
  check_number(row$estimate, above = 0, arg = paste0(arg, "$estimate"))
  if (!of_lists) {
    check_number(row$variance, min = 0, arg = paste0(arg, "$variance"))
    return(uncertain_lognormal(row$estimate, sqrt(row$variance) / row$estimate,
      counts = "all", cautions = raise_caution("minimum_tail")
    ))
  }
  # The draws may have no variance, so the CV is that of a log-normal with the same middle 68%.
  middle <- two_list_quantile(stats::pnorm(c(-1, 1)), row$n1, row$n2, row$m2)
  new_uncertain(row$estimate, "two_lists",
    n1 = row$n1, n2 = row$n2, m2 = row$m2,
    scale = row$estimate / chapman_point(row$n1, row$n2, row$m2),
    cv = sqrt(expm1((diff(log(middle)) / 2)^2)),
    quantity = "entanglements", counts = "all",
    cautions = c(cautions, if (any(x$m2 != row$m2)) raise_caution("minimum_range", m2 = row$m2))
  )
}

#' @export
draw_uncertain.uncertain_two_lists <- function(x, n) {
  x$scale * two_list_quantile(stats::runif(n), x$n1, x$n2, x$m2)
}

#' @export
bracket_draws.uncertain_two_lists <- function(x, draws) {
  low <- two_list_quantile(draw_positions(draws), x$n1, x$n2, x$m2, upper = FALSE)
  list(low = x$scale * low, high = draws)
}
