#' Checks of a density surface
#'
#' `observed_expected()` sets what was counted against what the model expects, in the classes of any
#' covariate. A pattern in one that is not in the model, such as the sea state, shows that it should
#' be. `residual_correlation()` asks whether neighbouring segments of a transect are alike in ways
#' that the model has missed, which would make its intervals too short.
#'
#' Each compares the survey with up to 1,000 that are simulated from the posterior, and warns if a
#' departure is more than chance would give among so many comparisons. A residual is the count less
#' its expected value, over the root of that. For the share of a total that is outside the surveyed
#' range, see [surface_abundance()].
#'
#' @param surface (`density_surface`) From [fit_surface()].
#' @param by (`character`, `formula` or `NULL`) Columns of the segments, each taken alone. By
#'   default, the covariates of the surface and of detection.
#' @param breaks (`numeric`) The most classes of a numeric covariate, with like numbers of segments,
#'   or else the limits between them.
#' @param lags (`integer(1)`) The most segments apart.
#' @param transect (`character`) The columns that name a transect.
#' @param along (`character(1)` or `NULL`) The column that orders its segments. By default the
#'   number at the end of `Sample.Label`, or else the order of the rows.
#' @param x (`observed_expected` or `residual_correlation`) The result.
#' @inheritParams fitted.zip_fit
#' @return A data frame, which `plot()` draws. `lcl` and `ucl` are the limits within which the
#'   observed value should lie if the model is right, and `p_value` is two-sided.
#'   * `observed_expected()`: `covariate`, `class`, `segments`, `observed`, `expected`, their
#'     `ratio`, `lcl`, `ucl` and `p_value`.
#'   * `residual_correlation()`: `lag`, `pairs`, `correlation`, `lcl`, `ucl` and `p_value`.
#' @examples
#' survey <- segment_transects(simulated_survey$effort, simulated_survey$sightings, length = 10)
#' detection <- fit_detection(survey$observations, truncation = 4, formula = ~beaufort)
#' surface <- fit_surface(count ~ poly(depth, 2), detection, survey, n.iter = 1000, seed = 1)
#' observed_expected(surface, seed = 1)
#' plot(residual_correlation(surface, lags = 5, seed = 1))
#' @export
observed_expected <- function(surface, by = NULL, breaks = 5, level = 0.95, seed = NULL,
                              threads = NULL) {
  detection <- surface_info(surface)$given$detection
  segments <- fit_spec(surface)$data
  check_level(level)
  check_number(breaks, scalar = FALSE)
  if (length(breaks) == 1) check_integer(breaks, max = 1000)
  if (is.null(by)) {
    platforms <- if (rlang::is_bare_list(detection)) detection else list(detection)
    known <- lapply(Filter(Negate(is.null), platforms), detection_covariates)
    by <- intersect(c(surface_columns(surface, NA)$all, unlist(known)), names(segments))
  }
  if (rlang::is_formula(by, lhs = FALSE)) by <- all.vars(by)
  check_argument(is.character(by) && !anyNA(by), by, "names of columns of the segments")
  columns <- as_table(segments, by, strict = FALSE, arg = "segments")[unique(by)]
  if (length(columns) == 0) columns <- list(segments = rep("all", nrow(segments)))
  seed <- resolve_seed(seed)
  queries <- segment_queries(surface, seed)
  table <- do.call(rbind, unname(Map(function(x, name) {
    classes <- covariate_classes(x, name, breaks)
    cbind(covariate = name, compare_classes(classes, segments$count, queries, level, threads))
  }, columns, names(columns))))
  poor <- table[is_beyond_chance(table$p_value, level), ]
  own <- if (nrow(poor) > 0) {
    raise_caution("surface_misfit", covariates = poor$covariate, classes = poor$class)
  }
  new_count_table(table, c("observed_expected", "surface_check"),
    "Observed and expected counts. The observed should lie between lcl and ucl.",
    c("covariate", "class"),
    call = match.call(), seed = seed, level = level,
    from = list(checked_fit(surface)), cautions = own
  )
}

# The segments' expected counts, and a survey simulated from them, in each of some draws.
segment_queries <- function(surface, seed) {
  lapply(c(expected = "response", simulated = "count"), function(quantity) {
    query <- posterior_query(surface, quantity, "count", seed = seed)
    replace(query, "replicates", list(evenly_spaced(length(query$draws), 1000)))
  })
}

covariate_classes <- function(x, name, breaks) {
  is_few <- length(breaks) == 1 && length(unique(x)) <= max(breaks, 12)
  if (!is.numeric(x) || is_few) {
    return(as_levels(x, name, allow_missing = TRUE))
  }
  x <- as_numbers(x, name, allow_missing = TRUE)
  if (length(breaks) == 1) breaks <- stats::quantile(x, seq(0, 1, 1 / breaks), na.rm = TRUE)
  breaks <- sort(unique(c(breaks, range(x, breaks, na.rm = TRUE))))
  for (digits in 3:15) {
    ends <- format_number(signif(breaks, digits), digits)
    if (!anyDuplicated(ends)) break
  }
  cut(x, breaks, paste(ends[-length(ends)], "to", ends[-1]), include.lowest = TRUE)
}

compare_classes <- function(classes, count, queries, level, threads) {
  classes <- droplevels(replace(classes, is.na(count), NA))
  observed <- vapply(split(count, classes), sum, 0, USE.NAMES = FALSE)
  sums <- lapply(queries, function(query) {
    t(
      map_query_totals(query, as.integer(classes), function(totals, groups) t(totals$sums), threads)
    )
  })
  expected <- column_quantiles(sums$expected, 0.5)[, 1]
  data.frame(
    class = levels(classes), segments = tabulate(classes), observed, expected,
    ratio = observed / expected, within_simulated(observed, sums$simulated, level)
  )
}

within_simulated <- function(observed, simulated, level) {
  compared <- compare_statistic(simulated, observed, level, keep = FALSE)
  cbind(compared[c("lcl", "ucl")], p_value = pmin(1, 2 * compared$p_value, 2 * compared$p_at_least))
}

is_beyond_chance <- function(p_value, level) {
  which(stats::p.adjust(p_value, "holm") < 1 - level)
}

#' @rdname observed_expected
#' @export
residual_correlation <- function(surface, lags = 10, transect = "Transect.Label", along = NULL,
                                 level = 0.95, seed = NULL, threads = NULL) {
  surface_info(surface)
  segments <- fit_spec(surface)$data
  lags <- check_integer(lags)
  check_level(level)
  line <- row_groups(segments, transect, arg = "segments")$index
  sorted <- order(line, order_along(segments, line, along))
  seed <- resolve_seed(seed)
  counted <- !is.na(segments$count[sorted])
  pairs <- lapply(seq_len(min(lags, max(tabulate(line)) - 1)), function(lag) {
    first <- which(diff(line[sorted], lag) == 0)
    first <- first[counted[first] & counted[first + lag]]
    list(lag = lag, first = sorted[first], second = sorted[first + lag])
  })
  pairs <- Filter(function(one) length(one$first) >= 5, pairs)
  if (length(pairs) == 0) {
    stop_cetastat("Too few segments share a {.field {transect}} to be correlated.", "too_few")
  }
  table <- compare_correlations(
    pairs, segments$count, segment_queries(surface, seed), level, threads
  )
  alike <- intersect(is_beyond_chance(table$p_value, level), which(table$correlation > table$ucl))
  own <- if (length(alike) > 0) {
    raise_caution("correlated_segments",
      correlation = table$correlation[alike[1]], lag = table$lag[alike[1]]
    )
  }
  new_count_table(table, c("residual_correlation", "surface_check"),
    "Correlation of residuals along transects. By chance it lies between lcl and ucl.", "lag",
    call = match.call(), seed = seed, level = level,
    from = list(checked_fit(surface)), cautions = own
  )
}

#' The correlation at each lag, beside those of simulated surveys
#'
#' Most counts are 0 and a few are large, so no normal approximation would give its limits.
#'
#' @param pairs (`list`) For each `lag`, the rows of each pair's `first` and `second` segment.
#' @param count (`numeric`) The counts.
#' @param queries (`list`) From `segment_queries()`.
#' @inheritParams observed_expected
#' @noRd
compare_correlations <- function(pairs, count, queries, level, threads) {
  correlations <- function(counts, expected) {
    residuals <- (counts - expected) / sqrt(pmax(expected, 1e-100))
    spread <- colMeans(residuals[!is.na(count), , drop = FALSE]^2)
    do.call(cbind, lapply(pairs, function(one) {
      colMeans(take_rows(residuals, one$first) * take_rows(residuals, one$second)) / spread
    }))
  }
  parts <- lapply(chunks_of(length(queries$expected$replicates), length(count)), function(some) {
    tables <- lapply(queries, function(query) {
      query$replicates <- query$replicates[some]
      t(query_table(query, threads))
    })
    lapply(list(count, tables$simulated), correlations, tables$expected)
  })
  draws <- lapply(1:2, function(k) do.call(rbind, lapply(parts, `[[`, k)))
  correlation <- column_quantiles(draws[[1]], 0.5)[, 1]
  data.frame(
    lag = vapply(pairs, `[[`, 0L, "lag"), pairs = lengths(lapply(pairs, `[[`, "first")),
    correlation, within_simulated(correlation, draws[[2]], level)
  )
}

# A join sorts labels as text, which puts segment 10 before segment 2.
order_along <- function(segments, line, along) {
  if (!is.null(along)) {
    return(row_groups(segments, along, arg = "segments")$index)
  }
  label <- as.character(segments$Sample.Label)
  number <- suppressWarnings(as.numeric(sub("^.*[^0-9]", "", label)))
  is_usable <- !anyNA(number) && !anyDuplicated(rank_rows(list(line, number)))
  if (is_usable) number else seq_along(line)
}

#' @export
summary.surface_check <- function(object, ...) {
  table <- plain_table(object)
  table[order(table$p_value), , drop = FALSE]
}
