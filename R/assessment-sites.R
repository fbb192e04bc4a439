#' The fewest sites to clear of gear
#'
#' Puts sites in order of risk, and marks the fewest that together hold a given share of it.
#'
#' For a result of [overlap_risk()], a site's risk is its expected whales times its density of gear.
#' The share that a set of sites holds is worked out in each of up to 1,000 posterior draws, which
#' gives its interval. That takes the gear as known. The marked sites make the cut by the best
#' estimate, so they may fall short: `print()` says how many make it at the lower limit too.
#'
#' An overlap made from probabilities alone has no expected whales. Its index of risk is used, with
#' a warning, since the chance of an aggregation is not proportional to the whales.
#'
#' This assumes that entanglement is proportional to the overlap of whales and gear, that it all
#' happens at these sites, and that gear is removed, not moved. Gear that is moved takes some of its
#' risk with it, and the cut is then smaller. To allow for that, put the whales and gear on a
#' [risk_map()]: [compare_rules()] then tries a closure whose gear moves, and [cheapest_closure()]
#' finds the least costly one. Sites of equal risk keep their order.
#'
#' @param overlap (`overlap_risk` or `data.frame`) From [overlap_risk()], or any table with a row a
#'   site, a column `risk`, and the site's name in `site` or else in the first column.
#' @param cut (`numeric(1)` or `stock_assessment`) The share of entanglement to prevent, from 0 to
#'   1, or a result of [assess_stock()], whose cautions are kept.
#' @param level (`numeric(1)`) The level of the equal-tailed interval.
#' @return A data frame of class `site_clearance`, riskiest site first: the site, its `risk` and
#'   `share` of all risk, the `cumulative` share, and whether to `clear` it. Where there are draws,
#'   `lcl` and `ucl` follow, for the cumulative share. `summary()` gives the sites to clear, and
#'   `plot()` a ggplot.
#' @seealso [compare_rules()] and [cheapest_closure()], in which closed gear moves.
#' @examples
#' overlap <- data.frame(site = c("Bank", "Ledge", "Sound", "Deep"), risk = c(5, 1, 3, 0.2))
#' sites <- sites_to_clear(overlap, cut = 0.6)
#' sites
#' plot(sites)
#'
#' fit <- zip_fit(whales ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' overlap <- overlap_risk(hotspots(fit), gear = simulated_gear, bandwidth = 2, weights = "lines")
#' summary(sites_to_clear(overlap, cut = 0.6))
#' @export
sites_to_clear <- function(overlap, cut, level = 0.95) {
  stop_if_missing(missing(overlap), "overlap")
  stop_if_missing(missing(cut), "cut")
  check_level(level)
  goal <- clearance_goal(cut)
  risks <- site_risks(overlap)
  ranking <- order(-risks$sites$risk)
  sites <- risks$sites[ranking, ]
  running <- cumsum(sites$risk)
  sites$share <- sites$risk / max(running)
  sites$cumulative <- running / max(running)
  sites$clear <- falls_short(c(0, utils::head(sites$cumulative, -1)), goal$cut)
  if (!is.null(risks$draws)) {
    sites[c("lcl", "ucl")] <- cumulative_limits(risks$draws[ranking, , drop = FALSE], level)
  }
  rownames(sites) <- NULL
  new_result(sites, "site_clearance", match.call(),
    cut = goal$cut, doubt = goal$doubt, level = level, response = risks$response,
    cautions = merge_cautions(risks$caution, cautions_of(overlap), cautions_of(cut))
  )
}

# The margin keeps rounding from adding a site when the shares meet the cut exactly.
falls_short <- function(share, cut) {
  share < cut * (1 - 1e-12)
}

#' The `cut` to make, and as `doubt` a sentence on why making it may not be enough
#' @inheritParams sites_to_clear
#' @noRd
clearance_goal <- function(cut) {
  if (!inherits(cut, "stock_assessment")) {
    return(list(cut = check_number(cut, min = 0, max = 1)))
  }
  outcome <- as.data.frame(check_parts(cut))
  doubt <- if (!outcome$cut_is_enough) {
    "No cut in gear is enough: other deaths alone may pass the PBR, whatever is cleared."
  } else if (isTRUE(upgrade_result(cut)$lower_bound)) {
    "The deaths are a minimum, so the true cut may be larger, and more sites may need clearing."
  } else if (is_undecided(outcome)) {
    "The assessment asks for no cut but does not clear the stock, so sites may yet need clearing."
  }
  list(cut = check_number(outcome[["cut"]], min = 0, max = 1, arg = "cut"), doubt = doubt)
}

#' What the sites are weighed by
#' @inheritParams sites_to_clear
#' @return A list: `sites`, a table of their names and `risk`; and where there are any, the `draws`
#'   of risk, the `response` that they are of, and a `caution`.
#' @noRd
site_risks <- function(overlap) {
  table <- as_table(overlap, "risk", optional = "site", strict = FALSE, arg = "overlap")
  sites <- named_sites(table, if (inherits(overlap, "overlap_risk")) result_info(overlap)$by)
  amount <- function(column) as_numbers(table[[column]], column, min = 0)
  # Rows taken from an overlap are a plain table, which is known by its columns.
  is_index <- all(c("probability", "gear_density") %in% names(table))
  has_whales <- is_index && "expected" %in% names(table)
  sites$risk <- if (has_whales) amount("expected") * amount("gear_density") else amount("risk")
  if (all(sites$risk == 0)) {
    stop_cetastat(c(
      "No site in {.arg overlap} has any risk, so clearing sites cannot cut entanglement.",
      i = "Check that the gear and the sites are in the same waters."
    ), "value")
  }
  expected <- if (has_whales) expected_of(overlap)
  caution <- if (is_index && !has_whales) {
    c(weights = paste("Sites are", index_weights))
  } else if (has_whales && is.null(expected)) {
    c(weights = paste(
      "`overlap` is not a whole result of overlap_risk(), so the share removed has no interval,",
      "and counts no risk at any site that was left out."
    ))
  } else if (isTRUE(expected$is_prey)) {
    c(weights = sprintf(
      "Sites are weighed by %s, which is prey in the model. For whales, map their own response.",
      expected$response
    ))
  }
  list(
    sites = sites, draws = if (!is.null(expected)) expected$draws * table$gear_density,
    response = expected$response, caution = signal_cautions(caution)
  )
}

index_weights <- paste(
  "weighed by a probability and not by expected whales, so the share removed may be far too high.",
  "Give overlap_risk() a whole, new result of aggregation_probability() or hotspots(), from a fit",
  "of counts that kept every parameter."
)

named_sites <- function(table, by) {
  by <- by %||% c(intersect("site", names(table)), names(table))[1]
  column <- paste(by, collapse = ":")
  if (column %in% c("risk", "share", "cumulative", "clear", "lcl", "ucl")) {
    stop_cetastat("Name the sites in the first column of {.arg overlap}.", "column")
  }
  site <- Reduce(function(a, b) paste(a, b, sep = ":"), table[by])
  check_rows(duplicated(as_levels(site, column)), site, column, "name each site once")
  list2DF(rlang::set_names(list(site), column))
}

#' Limits for the share of risk in the first site, the first two, and so on
#' @param draws (`matrix`) Risk, as sites by draws.
#' @inheritParams sites_to_clear
#' @noRd
cumulative_limits <- function(draws, level) {
  running <- matrix(apply(shares_by_draw(draws), 2, cumsum), nrow(draws))
  as.data.frame(pmin(column_quantiles(t(running), interval_probs(level)), 1))
}

#' @export
print.site_clearance <- function(x, digits = 3, ...) {
  writeLines(strwrap(describe_clearance(x), getOption("width")))
  print(plain_table(x), digits = digits, row.names = FALSE)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
summary.site_clearance <- function(object, ...) {
  object[object$clear, ]
}

#' @export
as.data.frame.site_clearance <- function(x, ...) {
  plain_table(x)
}

# Some of the rows are no longer the answer for the cut.
#' @export
`[.site_clearance` <- function(x, ...) {
  plain_table(x)[...]
}

#' @export
plot.site_clearance <- function(x, ...) {
  check_no_dots(...)
  shown <- utils::head(plain_table(x), 25)
  actions <- c("Leave", "Clear of gear")
  site <- as.character(shown[[1]])
  data <- data.frame(
    site = factor(site, rev(site)), share = shown$share, action = actions[1 + shown$clear]
  )
  ggplot2::ggplot(data, ggplot2::aes(.data$share, .data$site, fill = .data$action)) +
    ggplot2::geom_col() +
    scale_levels(2, "fill", name = NULL, limits = actions) +
    ggplot2::scale_x_continuous("Share of all risk", labels = format_percent) +
    ggplot2::labs(
      y = "Site",
      subtitle = if (nrow(x) > 25) sprintf("The riskiest 25 of %d sites", nrow(x))
    ) +
    theme_cetastat()
}

describe_clearance <- function(x) {
  info <- result_info(x)
  cleared <- summary(x)
  if (nrow(cleared) == 0) {
    return(info$doubt %||% "No cut is asked for, so no site need be cleared of gear.")
  }
  # Without limits, this is empty.
  interval <- toString(sprintf(
    " (%s interval %s to %s, from the expected count of %s at each site)",
    format_percent(info$level, 4), format_percent(cleared$lcl[nrow(cleared)]),
    format_percent(cleared$ucl[nrow(cleared)]), info$response
  ))
  paste(collapse = " ", c(
    info$doubt,
    sprintf(
      "To cut entanglement by %s, clear the gear from %d of the %d sites: %s.",
      format_cut(info$cut), nrow(cleared), nrow(x), name_first(cleared[[1]], 20)
    ),
    sprintf("That removes %s of the risk%s,", format_percent(max(cleared$cumulative), 3), interval),
    "assuming that risk is proportional to the overlap of whales and gear, that it all lies at",
    "these sites, and that gear is removed, not moved.",
    if (!is.null(x[["lcl"]]) && falls_short(max(cleared$lcl), info$cut)) {
      sprintf(
        "They may fall short: to make the cut at the lower limit too, clear the riskiest %d.",
        sum(falls_short(x$lcl, info$cut)) + 1L
      )
    },
    "Gear that moves makes the cut smaller: compare_rules() and cheapest_closure() allow for that."
  ))
}

readable_clearance <- function(x) {
  percent <- function(share) sprintf("%.1f%%", 100 * share)
  table <- list2DF(list(
    Site = as.character(x[[1]]), "Share of risk" = percent(x$share),
    "Running total" = percent(x$cumulative)
  ))
  if (!is.null(x[["lcl"]])) {
    interval <- paste("Its", format_percent(result_info(x)$level, 4), "interval")
    table[[interval]] <- paste(percent(x$lcl), "to", percent(x$ucl))
  }
  table$Clear <- ifelse(x$clear, "yes", "no")
  table
}
