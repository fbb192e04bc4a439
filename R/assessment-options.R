#' An assessment with some options judged by its standard, whatever they were compared with before
#' @param x (`stock_assessment`) The assessment so far.
#' @param options (`rule_comparison`) The options.
#' @inheritParams standard_of.stock_assessment
#' @noRd
judge_options <- function(x, options, high = NULL) {
  standard <- standard_of(x, high)
  x$options <- choose_options(credit_options(upgrade_result(options), standard), standard)
  with_cautions_of(x, x$options, "rule_block")
}

#' An assessment with the stock projected, and surveys planned
#' @param future (`list`) The `capacity` and `depletion` for `project_stock()`.
#' @inheritParams judge_options
#' @inheritParams assess_stock
#' @noRd
with_future <- function(x, future, threads) {
  credited <- x$options$table$credited
  if (any(credited)) future$cut <- with_no_rule(option_cuts(x$options)[, credited, drop = FALSE])
  x$future <- future
  x$outlook <- project_stock(x, level = x$level, seed = result_info(x)$seed, threads = threads)
  x$surveys <- survey_plans(x)
  with_cautions_of(x, x$outlook, "doubt")
}

#' The option that an assessment dwells on: the one it recommends, else the weakest that is enough,
#' else the likeliest to do
#' @inheritParams judge_options
#' @noRd
leading_option <- function(options) {
  table <- options$table
  enough <- table$enough %in% TRUE
  chance <- replace(table$p_enough, is.na(table$p_enough) | table$kind == "none", -1)
  way <- ifelse(enough, 1, -1)
  table[order(!table$recommended, !enough, way * chance, way * table$cut)[1], ]
}

# The stock as it is, and under the leading option.
leading_labels <- function(x) {
  labels <- summary(x$outlook)$label
  intersect(c(labels[1], if (!is.null(x$options)) leading_option(x$options)$label), labels)
}
