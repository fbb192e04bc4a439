#' The difference between two scenarios
#'
#' How much higher or lower is the total expected count under `b` than under `a`? Both totals come
#' from the same posterior draws, and a level that the fit never saw has the same effect in both, so
#' what the scenarios share cancels. The matrix of draws by rows is never held.
#'
#' A scenario is a list of `newdata` and `scale_latent`, as [fitted()][fitted.zip_fit] takes them.
#' Either may be left out, so `list()` is the survey as it was. A data frame stands for its
#' `newdata`. Totals are sums over rows, so scenarios with unlike numbers of rows bring a message.
#'
#' The estimate is the posterior mean. Where that would rest on a few extreme draws (see
#' [fitted.zip_fit()]), it is the median, with a warning.
#'
#' @param fit (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param a,b (`list` or `data.frame`) The baseline, and the scenario that is set against it.
#' @param by (`character` or `NULL`) Columns that make groups, each with its own totals. Every group
#'   must be in both scenarios.
#' @param robust (`logical(1)`) Whether every estimate is a median.
#' @param x,object (`count_contrast`) The result.
#' @param ... (`any`) Must be empty.
#' @inheritParams fitted.zip_fit
#' @return A data frame of class `count_contrast`: the `by` columns, the `quantity` (`"difference"`,
#'   `b - a`, or `"ratio"`, `b / a`), its `estimate`, and its credible interval, `lcl` and `ucl`.
#'   `summary()` has a row for each group, with the medians of the totals, `total_a` and `total_b`,
#'   and the probability that `b` is the lower, `p_lower`. `plot()` draws the intervals.
#' @examples
#' formulas <- list(sl ~ block + (1 | site), whales ~ latent(sl) + (1 | site) + (1 | year))
#' fit <- zip_fit(formulas, sandlance, n.iter = 500, check = FALSE, seed = 1)
#' prey_halves <- contrast(fit, list(), list(scale_latent = c(sl = 0.5)), by = "block")
#' prey_halves
#' summary(prey_halves)
#' plot(prey_halves)
#' @export
contrast <- function(fit, a = list(), b, by = NULL, response = NULL, re_formula = NULL,
                     level = 0.95, robust = FALSE, allow_new_levels = TRUE, seed = NULL,
                     threads = NULL) {
  spec <- fit_spec(fit)
  stop_if_missing(missing(b), "b")
  response <- choose_responses(spec, response)
  scenarios <- list(a = as_scenario(a, "a"), b = as_scenario(b, "b"))
  check_level(level)
  check_flag(robust)
  ask <- function(scenario, seed) {
    posterior_query(
      fit, "response", response, scenario$newdata, re_formula, scenario$scale_latent,
      allow_new_levels = allow_new_levels, seed = seed
    )
  }
  paired <- paired_queries(scenarios, ask, by, seed)
  groups <- paired$groups
  changes <- summarise_changes(paired, interval_probs(level), robust, threads)

  each <- rep(seq_len(nrow(groups)), each = 2)
  table <- cbind(groups[each, , drop = FALSE], changes[contrast_columns[1:4]])
  totals <- cbind(groups, changes[!duplicated(each), contrast_columns[5:7]], row.names = NULL)
  cautions <- merge_cautions(
    paired$cautions, unequal_rows_caution(paired),
    median_caution(table, names(groups), changes$is_median & !robust)
  )
  described <- vapply(scenarios, describe_scenario, "")
  heading <- sprintf(
    "The total expected count of %s under b (%s) against a (%s)", response, described[["b"]],
    described[["a"]]
  )
  new_count_table(
    table, "count_contrast", heading, names(groups),
    call = match.call(), seed = paired$queries$a$seed, response = response, level = level,
    scenarios = described, totals = totals, from = list(checked_fit(fit)), cautions = cautions
  )
}

contrast_columns <- c("quantity", "estimate", "lcl", "ucl", "total_a", "total_b", "p_lower")

as_scenario <- function(x, arg) {
  if (is.data.frame(x)) x <- list(newdata = x)
  parts <- rlang::names2(x)
  is_scenario <- (is.null(x) || rlang::is_bare_list(x)) && !anyDuplicated(parts)
  if (!is_scenario || !all(parts %in% c("newdata", "scale_latent"))) {
    stop_cetastat(c(
      "{.arg {arg}} must be a list of {.field newdata}, {.field scale_latent}, both or neither.",
      x = if (any(nzchar(parts))) "It has {.field {parts}}.",
      i = "To halve the prey, give {.code list(scale_latent = c(prey = 0.5))}."
    ), "argument")
  }
  x
}

describe_scenario <- function(scenario) {
  n <- nrow(scenario$newdata)
  rows <- if (is.null(n)) "the fitted rows" else cli::pluralize("{n} given row{?s}")
  scale <- unlist(scenario$scale_latent)
  scaled <- sprintf("%s multiplied by %s", names(scale), format_number(scale))
  paste0(rows, if (length(scaled) > 0) ", with ", paste(scaled, collapse = " and "))
}

#' Two scenarios' queries, on one table of the rows of both
#'
#' Whatever a query draws for rows that the fit never saw is then drawn once.
#'
#' @param scenarios (`list`) `a` and `b`.
#' @param ask (`function`) Of a scenario and a seed. It returns the query.
#' @inheritParams contrast
#' @return The `queries` and their `cautions`; the table of `groups`; and for each scenario the
#'   `index` of every row's group, which is `NA` for a row of the other scenario.
#' @noRd
paired_queries <- function(scenarios, ask, by, seed) {
  # Each is asked alone first, so that a message has the scenario's own row numbers.
  alone <- warn_once(Map(function(scenario, name) {
    withCallingHandlers(
      {
        query <- ask(scenario, 1L)
        suppressWarnings(row_groups(query$data, by, contrast_columns, "newdata"))
        query[c("data", "shifts", "cautions")]
      },
      cetastat_error = function(error) {
        kind <- sub("cetastat_error_", "", class(error)[1])
        stop_cetastat("Can't use the scenario {.arg {name}}.", kind, parent = error)
      }
    )
  }, scenarios, names(scenarios)))

  rows <- lapply(alone, function(one) seq_len(nrow(one$data)))
  newdata <- scenarios$a$newdata
  if (!identical(newdata, scenarios$b$newdata)) {
    newdata <- stack_scenarios(alone$a$data, alone$b$data)
    rows$b <- length(rows$a) + rows$b
  }
  query <- suppressWarnings(ask(list(newdata = newdata), seed), classes = "cetastat_warning")
  groups <- row_groups(query$data, by)
  index <- lapply(rows, function(own) replace(groups$index, -own, NA))
  for (name in names(index)) {
    absent <- group_labels(groups$table)[tabulate(index[[name]], nrow(groups$table)) == 0]
    if (length(absent) > 0) {
      stop_cetastat(c(
        "The scenario {.arg {name}} has no row for {.val {abridge(absent)}}.",
        i = "Give each group rows in both scenarios, or leave its column out of {.arg by}."
      ), "level")
    }
  }
  queries <- lapply(alone, function(one) replace(query, "shifts", one["shifts"]))
  cautions <- scenario_cautions(alone$a$cautions, alone$b$cautions)
  list(queries = queries, groups = groups$table, index = index, cautions = cautions)
}

scenario_cautions <- function(a, b) {
  within <- function(cautions, where) {
    lapply(cautions, utils::modifyList, list(facts = list(scenario = where)))
  }
  is_in <- function(x, others) vapply(x, function(one) any(vapply(others, identical, NA, one)), NA)
  c(
    within(a[is_in(a, b)], "both scenarios"), within(a[!is_in(a, b)], "scenario a"),
    within(b[!is_in(b, a)], "scenario b")
  )
}

#' The rows of two tables, in the columns that both have
#' @param a,b (`data.frame`) The tables.
#' @noRd
stack_scenarios <- function(a, b) {
  respelt <- fold_text(names(a)) %in% fold_text(setdiff(names(b), names(a)))
  columns <- setdiff(names(a)[names(a) %in% names(b) | respelt], "")
  a <- a[columns]
  b <- as_table(b, columns, strict = FALSE)[columns]
  for (column in columns) {
    is_alike <- identical(class(a[[column]]), class(b[[column]])) ||
      (is.numeric(a[[column]]) && is.numeric(b[[column]]))
    if (!is_alike) {
      if (!is.factor(a[[column]])) a[[column]] <- as.character(a[[column]])
      b[[column]] <- as.character(b[[column]])
    }
  }
  if (length(a) == 0) list2DF(nrow = nrow(a) + nrow(b)) else rbind(a, b, make.row.names = FALSE)
}

#' For each group, a row for the difference and a row for the ratio
#' @param paired (`list`) From `paired_queries()`.
#' @inheritParams query_summary
#' @return The `contrast_columns`, and whether the estimate `is_median`.
#' @noRd
summarise_changes <- function(paired, probs, robust, threads) {
  by_row <- least_effective_draws(paired$queries$a)
  least <- tapply(by_row, pmax(paired$index$a, paired$index$b, na.rm = TRUE), max)
  if (robust) least[] <- Inf
  map_query_totals(paired$queries$a, paired$index$a, threads = threads, function(totals, groups) {
    a <- totals$sums
    b <- map_query_totals(
      paired$queries$b, match(paired$index$b, groups), function(totals, groups) totals$sums, threads
    )
    each <- rep(seq_along(groups), each = 2)
    draws <- matrix(rbind(b - a, b / a), nrow(a))
    size <- abs(draws)
    is_median <- c(least[groups][each] == Inf) |
      (colSums(size)^2 < c(least[groups][each]) * colSums(size^2)) | !is.finite(colSums(size^2))
    quantiles <- column_quantiles(draws, c(0.5, probs))
    data.frame(
      quantity = c("difference", "ratio"),
      estimate = ifelse(is_median, quantiles[, 1], colMeans(draws)), lcl = quantiles[, 2],
      ucl = quantiles[, 3], total_a = column_quantiles(a, 0.5)[each],
      total_b = column_quantiles(b, 0.5)[each], p_lower = colMeans(b < a)[each],
      is_median = is_median, row.names = NULL
    )
  })
}

unequal_rows_caution <- function(paired) {
  sizes <- lapply(paired$index, tabulate, nrow(paired$groups))
  first <- which(sizes$a != sizes$b)[1]
  if (!is.na(first)) {
    groups <- paired$groups
    group <- if (length(groups) > 0) group_labels(groups)[first]
    raise_caution("unequal_scenarios", a = sizes$a[first], b = sizes$b[first], group = group)
  }
}

median_caution <- function(table, by, is_median) {
  if (any(is_median)) {
    named <- paste("the", table$quantity)
    if (length(by) > 0) named <- sprintf("%s (%s)", named, group_labels(table[by]))
    raise_caution("median_contrast", quantities = named[is_median])
  }
}

#' @rdname contrast
#' @export
summary.count_contrast <- function(object, ...) {
  totals <- result_info(object)$totals
  check_no_dots(...)
  totals
}

#' @rdname contrast
#' @export
plot.count_contrast <- function(x, ...) {
  info <- result_info(x)
  check_no_dots(...)
  table <- plain_table(x)
  labels <- group_labels(table[info$by])
  table <- data.frame(table[contrast_columns[1:4]], group = factor(labels, rev(unique(labels))))
  no_change <- data.frame(quantity = c("difference", "ratio"), value = c(0, 1))
  panels <- ggplot2::as_labeller(c(difference = "Difference, b - a", ratio = "Ratio, b / a"))
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$group)) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$value), no_change, linetype = "dashed") +
    ggplot2::geom_pointrange(ggplot2::aes(xmin = .data$lcl, xmax = .data$ucl), size = 0.3) +
    ggplot2::facet_wrap(ggplot2::vars(.data$quantity), scales = "free_x", labeller = panels) +
    ggplot2::labs(x = paste("Total expected count of", info$response), y = NULL) +
    theme_cetastat()
}
