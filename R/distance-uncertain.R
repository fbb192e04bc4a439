#' @export
as_uncertain.abundance_estimate <- function(x, arg, ..., region = NULL, stratum = NULL) {
  table <- as.data.frame(x)
  row <- table[table$label == abundance_label(table$label, region, stratum, arg), ]
  check_stock_estimate(row$abundance, row$cv, row$label, arg)
  uncertain_lognormal(row$abundance, row$cv,
    own_limits = abundance_limits(row$lcl, row$ucl, x$level, row$df),
    quantity = "abundance", label = row$label, cautions = cautions_of(x)
  )
}

#' @export
as_uncertain.abundance_bootstrap <- function(x, arg, ..., region = NULL, stratum = NULL) {
  table <- as.data.frame(x)
  label <- abundance_label(x$estimate$label, region, stratum, arg)
  replicates <- table$abundance[table$label == label & is.na(table$failure)]
  row <- match(label, x$estimate$label)
  estimate <- x$estimate$abundance[row]
  check_stock_estimate(estimate, stats::sd(replicates), label, arg)
  spread <- total_statistics(x, "abundance", x$level)[row, ]
  # Pairing one draw of deaths with each replicate would leave too few to find a high quantile.
  uncertain_draws(replicates,
    paired = FALSE, estimate = estimate,
    own_limits = abundance_limits(spread$LCL, spread$UCL, x$level, x$estimate[["df"]][row]),
    quantity = "abundance", label = label, cautions = cautions_of(x)
  )
}

# With few transects, a result's limits are wider than its CV or its replicates would make them.
abundance_limits <- function(lcl, ucl, level, df) {
  if (is.finite(lcl + ucl)) {
    list(lcl = lcl, ucl = ucl, level = level, df = if (isTRUE(df > 0)) df else Inf)
  }
}

#' The row of an abundance that is for the same waters as the deaths
#' @param labels (`character`) Its rows.
#' @param arg (`character(1)`) Its name in messages.
#' @inheritParams mortality
#' @noRd
abundance_label <- function(labels, region, stratum, arg) {
  if (!is.null(region)) {
    return(choose_label(region, labels, "region"))
  }
  if (is.null(stratum) || length(labels) == 1) {
    return("Total")
  }
  find_label(stratum, labels) %||% stop_cetastat(c(
    "The entanglements are those of {.val {stratum}}, but {.arg {arg}} has no such row.",
    i = "Name the one for the same waters as {.arg region}: {.or {.val {labels}}}."
  ), "argument")
}

check_stock_estimate <- function(estimate, spread, label, arg) {
  problem <- if (is.na(estimate)) {
    c("{.arg {arg}} has only densities.", i = "Give the survey an {.field Area} column.")
  } else if (estimate == 0) {
    "{.arg {arg}} is 0 in {.val {label}}, where nothing was seen, so there is no PBR."
  } else if (!is.finite(spread)) {
    c("{.arg {arg}} has no CV in {.val {label}}.", i = "A bootstrap needs more replicates.")
  }
  if (!is.null(problem)) stop_cetastat(problem, "argument")
}
