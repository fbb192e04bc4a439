#' The fewest sites to clear of gear
#'
#' Puts sites in order of risk, and marks the fewest that together hold a given share of it.
#'
#' This assumes that entanglement is proportional to the overlap of whales and gear, that it all
#' happens at these sites, and that gear is removed, not moved. Gear that is moved takes some of its
#' risk with it, and the cut is then smaller. Sites of equal risk keep their order.
#'
#' @param overlap (`overlap_risk` or `data.frame`) From [overlap_risk()], or any table with a row a
#'   site, a column `risk`, and the site's name in `site` or else in the first column.
#' @param cut (`numeric(1)` or `stock_assessment`) The share of entanglement to prevent, from 0 to
#'   1, or a result of [assess_stock()].
#' @return A data frame of class `site_clearance`, riskiest site first: the site, its `risk` and
#'   `share` of all risk, the `cumulative` share, and whether to `clear` it. `summary()` gives the
#'   sites to clear, and `plot()` a ggplot.
#' @examples
#' overlap <- data.frame(site = c("Bank", "Ledge", "Sound", "Deep"), risk = c(5, 1, 3, 0.2))
#' sites <- sites_to_clear(overlap, cut = 0.6)
#' sites
#' plot(sites)
#' @export
sites_to_clear <- function(overlap, cut) {
  stop_if_missing(missing(overlap), "overlap")
  stop_if_missing(missing(cut), "cut")
  if (inherits(cut, "stock_assessment")) cut <- as.data.frame(cut)$cut
  check_number(cut, min = 0, max = 1)
  sites <- site_risks(overlap)
  sites <- sites[order(-sites$risk), ]
  running <- cumsum(sites$risk)
  sites$share <- sites$risk / max(running)
  sites$cumulative <- running / max(running)
  # The margin keeps rounding from adding a site when the shares meet the cut exactly.
  sites$clear <- c(0, utils::head(sites$cumulative, -1)) < cut * (1 - 1e-12)
  rownames(sites) <- NULL
  new_result(sites, "site_clearance", match.call(), cut = cut)
}

site_risks <- function(overlap) {
  by <- if (inherits(overlap, "overlap_risk")) result_info(overlap)$by
  overlap <- as_table(overlap, "risk", optional = "site", strict = FALSE)
  by <- by %||% c(intersect("site", names(overlap)), names(overlap))[1]
  column <- paste(by, collapse = ":")
  if (column %in% c("risk", "share", "cumulative", "clear")) {
    stop_cetastat("Name the sites in the first column of {.arg overlap}.", "column")
  }
  site <- Reduce(function(a, b) paste(a, b, sep = ":"), overlap[by])
  check_rows(duplicated(as_levels(site, column)), site, column, "name each site once")
  risk <- as_numbers(overlap$risk, "risk", min = 0)
  if (all(risk == 0)) {
    stop_cetastat(c(
      "No site in {.arg overlap} has any risk, so clearing sites cannot cut entanglement.",
      i = "Check that the gear and the sites are in the same waters."
    ), "value")
  }
  list2DF(rlang::set_names(list(site, risk), c(column, "risk")))
}

#' @export
print.site_clearance <- function(x, digits = 3, ...) {
  writeLines(strwrap(describe_clearance(x), getOption("width")))
  print(plain_table(x), digits = digits, row.names = FALSE)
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
  cut <- result_info(x)$cut
  cleared <- summary(x)
  if (nrow(cleared) == 0) {
    return("No cut is asked for, so no site need be cleared of gear.")
  }
  names <- toString(utils::head(cleared[[1]], 20))
  if (nrow(cleared) > 20) names <- sprintf("%s and %d more", names, nrow(cleared) - 20)
  paste(
    sprintf(
      "To cut entanglement by %s, clear the gear from %d of the %d sites: %s.",
      format_cut(cut), nrow(cleared), nrow(x), names
    ),
    sprintf("That removes %s of the risk,", format_percent(max(cleared$cumulative), 3)),
    "assuming that risk is proportional to the overlap of whales and gear, that it all lies at",
    "these sites, and that gear is removed, not moved."
  )
}

readable_clearance <- function(x) {
  percent <- function(share) sprintf("%.1f%%", 100 * share)
  list2DF(list(
    Site = as.character(x[[1]]), "Share of risk" = percent(x$share),
    "Running total" = percent(x$cumulative), Clear = ifelse(x$clear, "yes", "no")
  ))
}
