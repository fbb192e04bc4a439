#' Read a bootstrap of abundance
#'
#' @param x,object (`abundance_bootstrap`) From [bootstrap_abundance()].
#' @param what (`character(1)`) `"totals"`, `"parts"` or `"g0"`.
#' @param level (`numeric(1)`) The level of the intervals.
#' @inheritParams detection-methods
#' @return `as.data.frame()` gives the replicates. Each row has `replicate`, `label`, and
#'   `failure`: the reason that the replicate failed, or `NA`. Totals also have `wild`: whether the
#'   row is over ten times its estimate. Where replicates chose among candidates, `model` names
#'   the choice.
#'
#' | `what` | A row for each | Columns |
#' |---|---|---|
#' | `"totals"` | stratum, region and total | `abundance`, `density`, `g0`, survey quantities |
#' | `"parts"` | stratum's transects or strips | `part`, survey quantities |
#' | `"g0"` | state, and their average | `state`, historic `group_density`, `g0`, present `effort` |
#'
#' `abundance` and `density` are of individuals, corrected for g(0) and any multipliers. The
#' survey quantities are those of Zerbini et al., and are not corrected: `covered_area`, `effort`,
#' `groups` seen, `encounter_rate` (groups over effort), `mean_size` (the expected group size, `NA`
#' without sightings), `group_density`, `individuals` seen and `individual_density`.
#'
#' `summary()` gives the tables of Zerbini et al. as one data frame, with a row for each `label`,
#' `part` and `quantity`, and the columns `Median`, `Mean`, `SE`, `CV`, `Min`, `Max`, `LCL` and
#' `UCL`. `part` is `"all"` for abundance and density, `"line"`, `"point"` or `"strip"` for the
#' survey quantities, and `"g0"` for the historic densities (`D_0`, ...), relative g(0) (`g0_0`,
#' ...), present efforts (`effort_0`, ...) and the average, `g0`.
#'
#' `plot()` gives a ggplot of the replicates, with the estimate and its interval.
#' @examples
#' detection <- fit_detection(porpoise$survey, truncation = 1.5)
#' boot <- bootstrap_abundance(detection, porpoise$strips, n_boot = 200, seed = 1, threads = 1)
#' subset(summary(boot), label == "MWB_North")
#' head(as.data.frame(boot))
#' plot(boot)
#' @name bootstrap-methods
NULL

#' @rdname bootstrap-methods
#' @export
as.data.frame.abundance_bootstrap <- function(x, row.names = NULL, optional = FALSE, ...,
                                              what = "totals") {
  x <- upgrade_result(x)
  table <- x[[check_choice(what, c("totals", "parts", "g0"))]]
  replicate <- rep(seq_len(x$n_boot), each = nrow(table$rows))
  list2DF(c(
    list(replicate = replicate), lapply(table$rows, rep, x$n_boot), lapply(table$values, as.vector),
    list(failure = x$failure[replicate]),
    if (what == "totals") list(wild = c(is_wild(table$values$density, x$estimate$density))),
    if (!is.null(x[["chosen"]])) list(model = x$chosen[replicate])
  ))
}

#' @rdname bootstrap-methods
#' @export
summary.abundance_bootstrap <- function(object, level = object$level, ...) {
  object <- upgrade_result(object)
  check_level(level)
  table <- rbind(
    total_statistics(object, "abundance", level), total_statistics(object, "density", level),
    replicate_statistics(object$parts, level, by_row = TRUE), g0_statistics(object$g0, level)
  )
  rownames(table) <- NULL
  new_result(table, "summary.abundance_bootstrap",
    heading = bootstrap_heading(object, level), from = list(object)
  )
}

#' Summarise each quantity in each row of a table of replicates
#' @param table (`list`) From `replicate_tables()`.
#' @param by_row (`logical(1)`) Whether to keep a row's quantities together, or a quantity's rows.
#' @noRd
replicate_statistics <- function(table, level, by_row) {
  n <- nrow(table$rows)
  row <- rep(seq_len(n), length(table$values))
  statistics <- apply(do.call(rbind, table$values), 1, function(x) {
    x <- x[!is.na(x)]
    if (length(x) == 0) x <- NA_real_
    ends <- stats::quantile(x, c(0.5, 0, 1, interval_probs(level)), names = FALSE, na.rm = TRUE)
    se <- stats::sd(x)
    c(
      Median = ends[1], Mean = mean(x), SE = se, CV = ratio_or_na(se, mean(x)), Min = ends[2],
      Max = ends[3], LCL = ends[4], UCL = ends[5]
    )
  })
  result <- data.frame(
    table$rows[row, , drop = FALSE],
    quantity = rep(names(table$values), each = n), t(statistics), row.names = NULL
  )
  if (by_row) result[order(row), ] else result
}

#' The same for abundance or density, whose limits allow for a small survey
#' @param x (`abundance_bootstrap`) The result.
#' @param quantity (`character(1)`) `"abundance"` or `"density"`.
#' @noRd
total_statistics <- function(x, quantity, level) {
  totals <- list(rows = lean_table(x$totals$rows, part = rep("all", nrow(x$estimate))))
  totals$values <- x$totals$values[quantity]
  table <- replicate_statistics(totals, level, by_row = FALSE)
  limits <- replicate_limits(
    list(lcl = table$LCL, ucl = table$UCL), totals$values[[1]], x$estimate, quantity, level
  )
  table[c("LCL", "UCL")] <- unseen_limits(limits, x[["unseen"]][[quantity]], level)
  table
}

#' Widen percentiles to the log-normal limits that the replicates' spread gives
#'
#' All of that spread but g(0)'s comes from drawing transects, and has their degrees of freedom.
#'
#' @param percentiles (`list`) `lcl` and `ucl`.
#' @param replicates (`matrix`) A row for each row of `whole`.
#' @param whole (`data.frame`) From `point_estimates()`.
#' @noRd
replicate_limits <- function(percentiles, replicates, whole, quantity, level) {
  estimate <- whole[[quantity]]
  from_g0 <- (whole$cv_g0 * estimate)^2
  limits <- function(from_survey, df) {
    separate_limits(estimate, list(from_survey, from_g0), list(df, whole$df_g0), level)
  }
  spread <- apply(replicates, 1, central_variance)
  percentiles |>
    widen_limits(limits(pmax(spread - from_g0, 0), whole$df)) |>
    widen_limits(limits((whole$cv_least * estimate)^2, Inf))
}

#' The variance, but with an SD at most a quarter above that which the central 68% imply
#'
#' The percentiles answer for a long upper tail. In the variance, it would sink the lower limit.
#' @param x (`numeric`) Replicates.
#' @noRd
central_variance <- function(x) {
  central <- stats::quantile(x, stats::pnorm(c(-1, 1)), na.rm = TRUE, names = FALSE)
  min(stats::var(x, na.rm = TRUE), (1.25 * diff(central) / 2)^2)
}

g0_statistics <- function(g0, level) {
  if (nrow(g0$rows) == 0) {
    return(NULL)
  }
  table <- replicate_statistics(g0, level, by_row = FALSE)
  table <- table[table$state != "Average" | table$quantity == "g0", ]
  stem <- c(group_density = "D", g0 = "g0", effort = "effort")[table$quantity]
  average <- table$state == "Average"
  table$quantity <- ifelse(average, "g0", paste(stem, table$state, sep = "_"))
  table$state <- "g0"
  names(table)[names(table) == "state"] <- "part"
  table[order(match(table$label, table$label), average), ]
}

#' @export
print.summary.abundance_bootstrap <- function(x, ...) {
  x <- upgrade_summary(x)
  info <- attr(x, "cetastat")
  table <- plain_table(x)
  if (is.null(info) || !all(c("label", "part", "quantity") %in% names(table))) {
    print(table, ...)
    return(invisible(x))
  }
  writeLines(info$heading)
  table <- table[!is.na(table$label) & rowSums(!is.na(table[vapply(table, is.numeric, NA)])) > 0, ]
  totals <- table$part == "all"
  title <- ifelse(
    totals, paste0("Individuals: ", table$quantity),
    paste0(table$label, ": ", bootstrap_part_titles[table$part])
  )
  for (rows in split(seq_along(title), factor(title, unique(title)))) {
    hidden <- c("part", if (totals[rows[1]]) "quantity" else "label")
    print_survey_table(table[rows, !names(table) %in% hidden], title[rows[1]])
  }
  print_cautions(info$cautions)
  invisible(x)
}

bootstrap_part_titles <- c(
  line = "line transects, uncorrected for g(0)", point = "point transects, uncorrected for g(0)",
  strip = "strips, uncorrected for g(0)", g0 = "g(0)"
)

#' @export
as.data.frame.summary.abundance_bootstrap <- function(x, ...) {
  plain_table(x)
}

#' @export
print.abundance_bootstrap <- function(x, ...) {
  x <- upgrade_result(x)
  writeLines(bootstrap_heading(x, x$level))
  print_survey_table(bootstrap_intervals(x), "Individuals")
  print_cautions(cautions_of(x))
  invisible(x)
}

bootstrap_heading <- function(x, level) {
  c(
    sprintf(
      "Bootstrap of abundance: %s replicates, %s failed; %s intervals",
      format_number(x$n_boot), format_number(sum(!is.na(x$failure))), format_percent(level, 4)
    ),
    paste("Detection function:", x$detection), describe_chosen_models(x[["chosen"]]), x$correction
  )
}

#' @param chosen (`factor` or `NULL`) From `chosen_models()`.
#' @noRd
describe_chosen_models <- function(chosen) {
  if (any(!is.na(chosen))) {
    share <- sort(proportions(table(chosen)), decreasing = TRUE)
    paste("Replicates chose by AIC:", toString(paste(names(share), format_percent(share))))
  }
}

#' `"abundance"`, or `"density"` for a table of results without areas
#' @noRd
headline_quantity <- function(table) {
  if (all(is.na(table$abundance))) "density" else "abundance"
}

#' The estimate from the whole survey, with the spread of its replicates
#' @noRd
bootstrap_intervals <- function(x) {
  quantity <- headline_quantity(x$estimate)
  spread <- total_statistics(x, quantity, x$level)
  data.frame(
    x$estimate[c("label", quantity)],
    median = spread$Median, se = spread$SE, cv = spread$CV, lcl = spread$LCL, ucl = spread$UCL
  )
}
