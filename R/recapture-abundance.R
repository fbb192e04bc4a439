#' Abundance on each occasion of a mark-recapture fit
#'
#' The result keeps its draws. [pbr()], [mortality()], [assess_stock()] and [project_stock()] take
#' those of its last row that had a survey, so choose an `occasion` to give them another.
#' [abundance_trend()] takes all the rows, with their correlations.
#'
#' @param fit (`recapture_fit`) From [fit_recapture()].
#' @param occasion (`vector` or `NULL`) The occasions by their labels, or the sessions in a robust
#'   design. By default, all.
#' @param level (`numeric(1)`) The level of the equal-tailed intervals.
#' @return A data frame of class `recapture_abundance`: `occasion`, `abundance` (the median), `cv`,
#'   `lcl`, `ucl`, and the animals `seen`. `plot()` draws it against time.
#' @family mark-recapture
#' @examples
#' fit <- fit_recapture(capture_histories(simulated_sightings), seed = 1)
#' recapture_abundance(fit)
#' pbr(recapture_abundance(fit, occasion = 2022))
#' @export
recapture_abundance <- function(fit, occasion = NULL, level = 0.95) {
  spec <- recapture_spec_of(fit)
  check_level(level)
  occasions <- session_table(spec$histories)[c("occasion", "time", "surveyed")]
  rows <- occasion_rows(occasion, occasions)
  draws <- recapture_draws(fit, "N")[, rows, drop = FALSE]
  estimates <- summarise_draws(draws, level)
  table <- data.frame(
    occasion = occasions$occasion[rows], abundance = estimates$estimate, estimates[-1],
    seen = summary(spec$histories)$seen[rows]
  )
  surveys <- which(occasions$surveyed)
  occasions$is_first <- spec$open & seq_len(nrow(occasions)) <= min(surveys)
  occasions$is_last <- spec$open & seq_len(nrow(occasions)) >= max(surveys)
  judge_occasion(new_result(table, "recapture_abundance", match.call(), result_info(fit)$seed,
    draws = draws, occasions = occasions[rows, ], level = level, open = spec$open,
    series = if (spec$open) surveyed_series(occasions, recapture_draws(fit, "N")),
    checked = checked_in_fit(spec$open), origin = origin_of_fit(fit), from = list(checked_fit(fit))
  ))
}

# The kinds of block that a fit is checked for.
checked_in_fit <- function(open) {
  c("convergence", "tail", "marked", "identifiers", "misfit", if (open) "confounded")
}

#' The rows of the occasions that a user names, in order of time
#' @param occasion (`vector` or `NULL`) Their labels. `NULL` is all.
#' @param occasions (`data.frame`) Those to choose from.
#' @noRd
occasion_rows <- function(occasion, occasions) {
  if (is.null(occasion)) {
    return(seq_len(nrow(occasions)))
  }
  check_argument(is.atomic(occasion) && length(occasion) > 0, occasion, "labels of occasions")
  rows <- match_groups(list(occasion), list(occasions$occasion))
  rows[is.na(rows)] <- match(occasion[is.na(rows)], format_years(occasions$occasion))
  if (anyNA(rows)) {
    stop_cetastat(c(
      "{.arg occasion} {.val {abridge(occasion[is.na(rows)])}} is not among those to choose from.",
      i = "They are {abridge(format_years(occasions$occasion), 40)}."
    ), "argument")
  }
  sort(unique(rows))
}

#' The `draws` and the `occasions` of the rows that a result still has, in order of time
#' @param x (`recapture_abundance`) The result, or some of its rows.
#' @noRd
abundance_rows <- function(x) {
  info <- result_info(x)
  rows <- occasion_rows(x$occasion, info$occasions)
  list(draws = info$draws[, rows, drop = FALSE], occasions = info$occasions[rows, ])
}

#' @export
print.recapture_abundance <- function(x, digits = 3, ...) {
  level <- format_percent(result_info(x)$level, 4)
  writeLines(sprintf("Animals alive, seen or not (medians and %s intervals)", level))
  table <- plain_table(x)
  counts <- intersect(c("abundance", "lcl", "ucl"), names(table))
  table[counts] <- lapply(table[counts], round)
  table$occasion <- format_years(table$occasion)
  print(table, digits = digits, row.names = FALSE, ...)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
as.data.frame.recapture_abundance <- function(x, ...) {
  plain_table(x)
}

#' @export
`[.recapture_abundance` <- function(x, ...) {
  part <- keep_if_whole(NextMethod(), x)
  if (is_result(part)) judge_occasion(part) else part
}

#' @export
summary.recapture_abundance <- function(object, ...) {
  table <- plain_table(object)
  rows <- c(
    first = 1, lowest = which.min(table$abundance), highest = which.max(table$abundance),
    last = nrow(table)
  )
  data.frame(label = names(rows), table[rows, ], row.names = NULL)
}

#' @export
plot.recapture_abundance <- function(x, ...) {
  check_no_dots(...)
  info <- result_info(x)
  occasions <- info$occasions[match_groups(list(x$occasion), list(info$occasions$occasion)), ]
  table <- data.frame(plain_table(x), time = occasions$time, estimate = x$abundance)
  occasion_plot(table, occasions, "Animals alive", info$level) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$seen), table[occasions$surveyed, ],
      shape = 1, colour = "grey40"
    ) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(caption = "Open circles are the animals seen.")
}

last_surveyed <- function(occasions) {
  if (any(occasions$surveyed)) max(which(occasions$surveyed)) else nrow(occasions)
}
