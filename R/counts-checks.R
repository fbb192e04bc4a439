#' Posterior predictive checks
#'
#' Simulates the survey from each posterior draw, and compares statistics of the simulated counts
#' with those of the observed ones. The p-value is the chance that the simulated statistic is at
#' most the observed, as in Silva, Wiley and Fay, who take values below 0.1 or above 0.9 as a poor
#' fit.
#'
#' Ties raise that p-value: in a group whose counts are all zero, that of `"zeros"` is always 1. So
#' `p_at_least` gives the other tail, and the fit is poor where either is small. Rows with a missing
#' count are left out of both the observed and the simulated statistics.
#'
#' @param fit (`zip_fit`) From [zip_fit()] or [zip_samples()]. A mark-recapture fit has
#'   [checks of its own][predictive_check.recapture_fit].
#' @param by (`character` or `NULL`) Columns of the fitted data. Each group of rows that they make
#'   is checked apart.
#' @param statistics (`character`, `function` or `list`) Any of `"mean"`, `"variance"` and `"zeros"`
#'   (their share), and your own functions from a vector of counts to one number, named in a list.
#'   Your own run in R, once for each draw and group, so they are far slower.
#' @param response (`character` or `NULL`) The responses to check. By default, all.
#' @param level (`numeric(1)`) The level of the equal-tailed interval.
#' @param ... (`any`) The method's arguments.
#' @inheritParams posterior_predict.zip_fit
#' @return A data frame of class `predictive_check`: `response`, the `by` columns, `statistic`,
#'   `observed`, `p_value`, `p_at_least`, and the median (`simulated`) and interval (`lcl`, `ucl`)
#'   of the simulated statistic. `summary()` gives the range of the p-values over the groups, and
#'   how many are `poor`, with either tail below 0.05.
#'   [plot()][plot.predictive_check] gives a ggplot.
#' @seealso [pp_check.zip_fit()] for bayesplot's pictures.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, n.iter = 500, check = FALSE, seed = 1)
#' predictive_check(fit, seed = 1)
#' checks <- predictive_check(fit, by = "year", statistics = list("zeros", largest = max), seed = 1)
#' summary(checks)
#' plot(checks)
#' @export
predictive_check <- function(fit, ...) {
  stop_if_missing(missing(fit), "fit")
  UseMethod("predictive_check")
}

#' @rdname predictive_check
#' @export
predictive_check.default <- function(fit, by = NULL, availability = "new",
                                     statistics = c("mean", "variance", "zeros"), response = NULL,
                                     draws = NULL, level = 0.95, seed = NULL, threads = NULL, ...) {
  check_no_dots(...)
  spec <- fit_spec(fit)
  check_level(level)
  if (is.function(statistics)) {
    name <- if (is.name(substitute(statistics))) deparse1(substitute(statistics)) else "statistic"
    statistics <- rlang::set_names(list(statistics), name)
  }
  statistics <- as_statistics(statistics)
  response <- all_responses(spec, response)
  groups <- row_groups(spec$data, by, c("response", "statistic", check_columns))
  seed <- resolve_seed(seed)
  table <- do.call(rbind, lapply(response, function(name) {
    query <- posterior_query(
      fit, "count", name,
      availability = availability, draws = draws, seed = seed
    )
    check_response(query, spec$responses[[name]], groups, statistics, level, threads)
  }))
  heading <- sprintf(
    "Posterior predictive checks, with %s availability. p_value is P(simulated <= observed).",
    availability
  )
  new_count_table(
    table[names(table) != "sample"], "predictive_check", heading, names(groups$table),
    call = match.call(), seed = seed, availability = availability, level = level,
    samples = if (is.null(by)) table[c("response", "statistic", "sample")],
    from = list(checked_fit(fit))
  )
}

check_columns <- c("observed", "p_value", "p_at_least", "simulated", "lcl", "ucl", "sample")

# From sums, which for whole numbers are exact, so that equal statistics compare as equal.
built_in_statistics <- list(
  mean = function(totals) totals$sums / totals$n,
  variance = function(totals) {
    spread <- totals$n * totals$squares - totals$sums^2
    replace(spread, is.nan(spread), Inf) / (totals$n * (totals$n - 1))
  },
  zeros = function(totals) totals$zeros / totals$n
)

as_statistics <- function(statistics) {
  check_argument(
    (is.character(statistics) || is.list(statistics)) && length(statistics) > 0, statistics,
    "names of statistics, a function, or a list of those"
  )
  statistics <- as.list(statistics)
  is_own <- vapply(statistics, is.function, NA)
  for (one in statistics[!is_own]) check_choice(one, names(built_in_statistics), "statistics")
  names <- rlang::names2(statistics)
  names[!is_own & names == ""] <- unlist(statistics[!is_own & names == ""])
  if (any(names == "") || anyDuplicated(names)) {
    stop_cetastat(c(
      "Each of {.arg statistics} needs a name of its own.",
      i = "Write, for example, {.code list(\"mean\", largest = max)}."
    ), "argument")
  }
  rlang::set_names(statistics, names)
}

check_response <- function(query, response, groups, statistics, level, threads) {
  counted <- !is.na(response$count)
  present <- sort(unique(groups$index[counted]))
  group <- replace(match(groups$index, present), !counted, NA)
  compare <- function(simulated, observed, name, numbers) {
    compare_statistic(simulated, observed, level, keep = length(groups$table) == 0) |>
      cbind(group = numbers, statistic = name)
  }
  is_own <- vapply(statistics, is.function, NA)
  table <- rbind(
    check_built_in(query, response$count, group, statistics[!is_own], compare, threads),
    check_own(query, response$count, group, statistics[is_own], compare, threads)
  )
  table <- table[order(table$group, match(table$statistic, names(statistics))), ]
  cbind(
    response = response$name, groups$table[present[table$group], , drop = FALSE],
    table[c("statistic", check_columns)]
  )
}

check_built_in <- function(query, count, group, statistics, compare, threads) {
  if (length(statistics) == 0) {
    return(NULL)
  }
  parts <- cbind(sums = count, squares = count^2, zeros = count == 0, n = 1)
  observed <- as.data.frame(rowsum(parts[!is.na(group), , drop = FALSE], group[!is.na(group)]))
  map_query_totals(query, group, threads = threads, function(totals, numbers) {
    do.call(rbind, Map(function(statistic, name) {
      compare(statistic(totals), statistic(observed[numbers, ]), name, numbers)
    }, built_in_statistics[unlist(statistics)], names(statistics)))
  })
}

check_own <- function(query, count, group, statistics, compare, threads) {
  if (length(statistics) == 0) {
    return(NULL)
  }
  rows <- split(seq_along(group), group)
  n_draws <- length(query$replicates)
  report <- progress_reporter("Checking")
  parts <- lapply(chunks_of(length(rows), 4 * n_draws), function(numbers) {
    report((numbers[1] - 1) / length(rows))
    query$rows <- unlist(rows[numbers], use.names = FALSE)
    within <- split(seq_along(query$rows), group[query$rows])
    observed <- apply_statistics(matrix(count[query$rows], 1), within, statistics)
    simulated <- lapply(chunks_of(n_draws, length(query$rows)), function(replicates) {
      query$replicates <- replicates
      apply_statistics(query_table(query, threads), within, statistics)
    })
    lapply(names(statistics), function(name) {
      compare(do.call(rbind, lapply(simulated, `[[`, name)), c(observed[[name]]), name, numbers)
    })
  })
  do.call(rbind, do.call(c, parts))
}

#' For each of the user's statistics, a matrix of surveys by groups
#' @param counts (`matrix`) Surveys by rows.
#' @param within (`list`) Each group's columns of `counts`.
#' @param statistics (`list`) The named functions.
#' @noRd
apply_statistics <- function(counts, within, statistics) {
  surveys <- t(counts)
  Map(function(statistic, name) {
    of_group <- function(rows) {
      vapply(seq_len(ncol(surveys)), function(s) unname(statistic(surveys[rows, s])), 0)
    }
    values <- tryCatch(lapply(within, of_group), error = function(error) {
      stop_cetastat(
        "The statistic {.val {name}} must turn a vector of counts into one number.", "statistic",
        parent = error
      )
    })
    do.call(cbind, values)
  }, statistics, names(statistics))
}

#' @export
summary.predictive_check <- function(object, ...) {
  kinds <- unique(object[c("response", "statistic")])
  parts <- split(plain_table(object), match_groups(object[names(kinds)], kinds))
  ranges <- lapply(parts, function(part) {
    ends <- stats::quantile(part$p_value, 0:1, na.rm = TRUE, names = FALSE)
    data.frame(
      groups = nrow(part), min_p = ends[1], max_p = ends[2], poor = sum(is_poor_check(part))
    )
  })
  data.frame(kinds, do.call(rbind, ranges), row.names = NULL)
}
