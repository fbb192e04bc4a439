scar_intervals <- c(wilson = "Wilson", exact = "Clopper-Pearson", wald = "Wald")

#' The share of whales with entanglement scars
#'
#' Counts whales, not photos. Within each group, a whale takes its strongest score there: its lowest
#' Wall category, or its highest status from [scar_status()]. A whale can be in several groups, so
#' groups need not add up to the whole.
#'
#' @param score (`character(1)`) `"category"`, `"status"`, or the name of another column of Wall
#'   categories.
#' @param by (`character` or `NULL`) Columns to group by. Missing values form a group of their own.
#' @param scarred (`vector` or `NULL`) The scores that count as scarred. By default they are
#'   categories `1:2` (most likely and likely entangled), or the statuses `c("E3", "E4")`.
#' @param interval (`character(1)` or `NULL`) `"wilson"` (without continuity correction), `"exact"`
#'   (Clopper-Pearson), or `"wald"` (as in Derville et al., and cut off at 0 and 1). `NULL` is
#'   Wilson's where `x (n - x) / n` is 24 or more, and exact below that, where it is too short.
#' @param level (`numeric(1)`) The level of the interval.
#' @inheritParams filter_photos
#' @return A data frame of class `scar_prevalence`, with a row for each group: the `by` columns, `x`
#'   scarred whales of `n`, `estimate`, `lcl` and `ucl`. `summary()` gives the same in words, and
#'   `plot()` draws it.
#' @family scored photos
#' @examples
#' photos <- filter_photos(simulated_photos)
#' scar_prevalence(photos)
#' scar_prevalence(photos, "status", by = "sex", interval = "exact")
#' plot(scar_prevalence(photos, by = "photo_type", scarred = 1))
#' @export
scar_prevalence <- function(photos, score = "category", by = NULL, scarred = NULL,
                            interval = NULL, level = 0.95, ...) {
  check_class(photos, "data.frame", "a data frame")
  own_column <- rlang::is_string(score, setdiff(names(photos), c("category", "status")))
  layout <- if (own_column) photo_layout(category = score, ...) else photo_layout(...)
  score <- if (own_column) "category" else check_choice(score, c("category", "status"))
  check_prevalence_groups(by)
  scarred <- scarred_scores(scarred, score)
  if (!is.null(interval)) check_choice(interval, names(scar_intervals))
  check_level(level)
  with_raised_cautions({
    counts <- count_scarred(photos, score, by, scarred, layout)
    table <- list2DF(c(counts, prevalence_limits(counts$x, counts$n, interval, level)))
    new_result(table, c("scar_prevalence", "scar_table"), match.call(),
      score = score, scarred = scarred, interval = interval, level = level, by = by,
      from = list(photos)
    )
  })
}

#' The groups, with the scarred whales `x` of the `n` in each
#' @param layout (`list`) From `photo_layout()`.
#' @inheritParams scar_prevalence
#' @noRd
count_scarred <- function(photos, score, by, scarred, layout) {
  if (score == "category") {
    scored <- categorised(as_catalogue(photos, layout, "category", by))
    scores <- scored$values$category
    ranking <- scores
  } else {
    catalogue <- as_catalogue(photos, layout, c("date", "photo_type", "regions"), by)
    scored <- as_encounters(catalogue, layout, by)
    scores <- scar_status_codes[scored$values$status + 1]
    ranking <- -scored$values$status
  }

  groups <- lapply(stats::setNames(nm = by), photo_variable, scored, layout)
  group <- photo_groups(c(groups, list(integer(length(scores)))))
  whales <- first_in_group(list(group, scored$values$id), list(ranking))
  n <- tabulate(group[whales])
  x <- tabulate(group[whales][scores[whales] %in% scarred], length(n))
  c(lapply(groups, `[`, match(seq_along(n), group)), list(x = x, n = n))
}

prevalence_limits <- function(x, n, interval, level) {
  limits <- proportion_estimate(x, n, interval %||% "wilson", level)
  few <- is.null(interval) & is_few_whales(x, n)
  limits[few, ] <- proportion_estimate(x, n, "exact", level)[few, ]
  limits
}

# With a smaller binomial variance, Wilson's 95% interval can cover under 94%.
is_few_whales <- function(x, n) {
  as.numeric(x) * (n - x) < 24 * n
}

prevalence_interval_name <- function(x) {
  interval <- result_info(x)$interval
  if (is.null(interval) && any(is_few_whales(x$x, x$n))) {
    return("Wilson or, for few whales, Clopper-Pearson")
  }
  scar_intervals[[interval %||% "wilson"]]
}

check_prevalence_groups <- function(by) {
  if (length(by) > 0) check_strings(by)
  taken <- intersect(by, c("x", "n", "estimate", "lcl", "ucl"))
  if (length(taken) > 0) {
    stop_cetastat(
      "The result has its own {.field {taken[1]}}: rename that column to group by it.", "argument"
    )
  }
}

scarred_scores <- function(scarred, score) {
  if (score == "category") {
    scarred <- scarred %||% 1:2
    check_number(scarred, min = 1, max = 4, whole = TRUE, scalar = FALSE)
  } else {
    scarred <- scarred %||% c("E3", "E4")
    check_strings(scarred)
    for (code in scarred) check_choice(code, scar_status_codes, "scarred")
  }
  sort(unique(scarred))
}

#' What a table of prevalence counts as scarred, in words
#' @param x (`scar_prevalence`) The table.
#' @noRd
scarred_label <- function(x) {
  info <- result_info(x)
  paste(info$score, paste(info$scarred, collapse = " or "))
}

prevalence_labels <- function(x) {
  groups <- lapply(plain_table(x)[result_info(x)$by], function(group) {
    ifelse(is.na(group), "unknown", as.character(group))
  })
  if (length(groups) == 0) "All whales" else do.call(paste, c(unname(groups), sep = ", "))
}

#' @export
print.scar_prevalence <- function(x, digits = 3, ...) {
  info <- result_info(x)
  cat(sprintf(
    "Whales of %s, with %s %s intervals\n",
    scarred_label(x), format_percent(info$level, 4), prevalence_interval_name(x)
  ))
  print(plain_table(x), digits = digits, ...)
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @export
summary.scar_prevalence <- function(object, ...) {
  data.frame(
    label = prevalence_labels(object), whales = paste(object$x, "of", object$n),
    percent = format_estimate(
      100 * object$estimate, 100 * object$lcl, 100 * object$ucl, result_info(object)$level
    )
  )
}

#' @export
plot.scar_prevalence <- function(x, ...) {
  labels <- make.unique(sprintf("%s (n = %d)", prevalence_labels(x), x$n))
  points <- data.frame(plain_table(x)[c("estimate", "lcl", "ucl")], label = labels)
  interval_plot(points) +
    ggplot2::scale_x_continuous(labels = format_percent, limits = c(0, NA)) +
    ggplot2::labs(x = sprintf(
      "Whales of %s, with %s interval", scarred_label(x), format_percent(result_info(x)$level, 4)
    ))
}
