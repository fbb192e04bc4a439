# How each result of this module, and a table of its kind, gives its distribution.

#' @export
as_uncertain.data.frame <- function(x, arg, ..., quantity, stratum = NULL, species = NULL) {
  if (is_result(x) || quantity != "entanglements") {
    return(NULL)
  }
  columns <- fold_text(names(x))
  if ("weight" %in% columns && !"year" %in% columns) {
    uncertain_interviews(x, arg, stratum)
  } else if ("estimate" %in% columns && !"entanglements" %in% columns) {
    uncertain_two_lists(x, arg, species)
  } else {
    uncertain_yearly_counts(x, arg, species)
  }
}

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
  bound <- new_uncertain(
    rows_of_species(plain_table(x), species, arg)$lcl,
    quantity = "entanglements", corrected = TRUE, cautions = cautions_of(x)
  )
  as_minimum(bound, "The entanglements are a lower bound")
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

#' Mark entanglements as a minimum, which can never clear a stock
#' @param x (`uncertain`) The entanglements.
#' @param reason (`character(1)`) Plain text that starts the caution.
#' @param signal (`function`) `signal(text, kind)`, if the user must be told at once.
#' @param kind (`character(1)`) The kind of caution.
#' @noRd
as_minimum <- function(x, reason, signal = stats::setNames, kind = "minimum") {
  x$minimum <- TRUE
  text <- paste0(reason, ", so the deaths and chances are minima.")
  x$cautions <- c(x$cautions, signal(text, kind))
  x
}

uncertain_yearly_counts <- function(x, arg, species) {
  x <- as_table(x, c("year", "entanglements"), "species", arg = arg)
  x <- rows_of_species(x, species, arg)
  counts <- as_numbers(x$entanglements, "entanglements",
    min = 0, whole = TRUE,
    hint = "Give the cases found: 0 for none, and no row for a year when nobody looked."
  )
  check_rows(
    duplicated(as_levels(x$year, "year")), x$year, "year", "name each year once",
    "Add up each year's cases in one row."
  )
  uncertain_count(sum(counts),
    quantity = "entanglements", years = length(counts), found_only = TRUE,
    cautions = c(absent_years_caution(x$year), uneven_years_caution(counts))
  )
}

absent_years_caution <- function(year) {
  absent <- if (is.numeric(year)) diff(range(year)) + 1 - length(year) else 0
  if (absent >= 1) {
    inform_caution(cli::pluralize(
      "The table has no row for {absent} year{?s} between {min(year)} and {max(year)}, which ",
      "{cli::qty(absent)}{?is/are} left out. A year with no case needs a row with 0."
    ), "years")
  }
}

# Pearson's test that the counts have one Poisson mean.
uneven_years_caution <- function(counts) {
  pearson <- sum((counts - mean(counts))^2) / mean(counts)
  if (isTRUE(pearson > stats::qchisq(0.999, length(counts) - 1) && length(counts) > 1)) {
    warn_caution(paste(
      "The yearly counts vary by more than chance. The deaths are the average of these years,",
      "and those of other years may lie outside its interval."
    ), "dispersion")
  }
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
  if (isTRUE(row[["left_out"]] > 0)) as_minimum(total, "Some vessels are left out") else total
}

# Half the largest weight is added to the total, as Jeffreys' prior adds half a count, so that
# interviews with no whale still leave room for some.
new_interview_total <- function(estimate, variance, weight, df, ...) {
  new_uncertain(estimate, "interviews",
    variance = variance, weight = weight, df = if (df < ample_df) df else Inf, all_df = df,
    own_interval = TRUE, corrected = TRUE,
    cv = sqrt(variance + weight^2 / 2) / (estimate + weight / 2), ...
  )
}

# A gamma, stretched for the degrees of freedom of its variance.
#' @export
draw_uncertain.uncertain_interviews <- function(x, n) {
  draws <- stats::rgamma(n, shape = 1 / x$cv^2, scale = (x$estimate + x$weight / 2) * x$cv^2)
  if (is.infinite(x$df)) {
    return(draws)
  }
  move_draws(draws, function(p) interview_curve(x, p, 0.5, Inf), function(p) {
    interview_curve(x, p, 0.5)
  })
}

#' @export
bracket_draws.uncertain_interviews <- function(x, draws) {
  bracket <- bracket_by_quantiles(draws, function(p, added) interview_curve(x, p, added))
  # A survey that misses the vessels with many whales shows no sign of them. In simulation, a
  # one-sided limit keeps its level only if it allows for two more such, of at least two whales.
  clump <- max(clump_weight(x$estimate, x$variance, x$weight), 2 * x$weight)
  bracket$highest <- move_draws(draws, function(p) interview_curve(x, p, 0.5), function(p) {
    interview_quantile(p, x$estimate + 2 * clump, x$variance + 2 * clump^2, clump, x$all_df, FALSE)
  })
  bracket
}

interview_curve <- function(x, p, added, df = x$df) {
  half <- if (added == 0.5) x$weight / 2 else 0
  interview_quantile(p, x$estimate + half, x$variance + half * x$weight, x$weight, df, added == 1)
}

uncertain_two_lists <- function(x, arg, species, cautions = NULL) {
  counts <- c("n1", "n2", "m2")
  x <- rows_of_species(as_table(x, c("estimate", "variance"), counts, arg = arg), species, arg)
  of_lists <- all(counts %in% names(x))
  is_range <- "m2" %in% names(x) && (!of_lists || nrow(unique(x[c("n1", "n2")])) == 1)
  check_argument(nrow(x) == 1 || is_range, x, "one row of a table", arg)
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
    return(as_minimum(
      uncertain_lognormal(row$estimate, sqrt(row$variance) / row$estimate, corrected = TRUE),
      "Without `n1`, `n2` and `m2`, a table of two lists has too short a tail", warn_caution
    ))
  }
  # The draws may have no variance, so the CV is that of a log-normal with the same middle 68%.
  middle <- two_list_quantile(stats::pnorm(c(-1, 1)), row$n1, row$n2, row$m2)
  read <- new_uncertain(row$estimate, "two_lists",
    n1 = row$n1, n2 = row$n2, m2 = row$m2,
    scale = row$estimate / chapman_point(row$n1, row$n2, row$m2),
    cv = sqrt(expm1((diff(log(middle)) / 2)^2)),
    quantity = "entanglements", own_interval = TRUE, corrected = TRUE, cautions = cautions
  )
  if (all(x$m2 == row$m2)) {
    return(read)
  }
  as_minimum(read, sprintf(
    "The duplicates allow a range of estimates. The smallest, at m2 = %s, is used", row$m2
  ), warn_caution, "envelope")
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
