#' An assessment with its options judged, the stock projected, and surveys planned
#' @param x (`stock_assessment`) The assessment so far.
#' @param future (`list`) The `capacity` and `depletion` for `project_stock()`.
#' @inheritParams assess_stock
#' @noRd
with_future <- function(x, options, future, threads) {
  if (!is.null(options)) {
    x$options <- judge_options(options, standard_of(x), x$outcome$verdict)
    x <- with_cautions_of(x, options, "rule_block")
    future$cut <- with_no_rule(option_cuts(options))
  }
  x$future <- future
  x$outlook <- project_stock(x, level = x$level, seed = result_info(x)$seed, threads = threads)
  x$surveys <- survey_plans(x)
  with_cautions_of(x, x$outlook, "doubt")
}

#' Each option against this assessment's standard, whatever it was compared with before
#' @param options (`rule_comparison`) The options.
#' @param verdict (`character(1)`) The assessment's.
#' @inheritParams chance_over
#' @noRd
judge_options <- function(options, standard, verdict) {
  options <- upgrade_result(options)
  table <- options$table
  table$p_enough <- chances_enough(option_cuts(options), standard)
  table$enough <- is_enough(table, standard, cautions_of(options))
  cheapest <- order(!table$enough, table$cost)[1]
  table$recommended <- table$enough & seq_len(nrow(table)) == cheapest & verdict != "within"
  options[c("table", "needed")] <- list(table, summarise_standard(standard))
  options
}

#' The option that an assessment dwells on: the one it recommends, or else the likeliest to do
#' @param options (`rule_comparison`) From `judge_options()`.
#' @noRd
leading_option <- function(options) {
  table <- options$table
  table[order(!table$recommended, -table$p_enough, -table$cut)[1], ]
}

# The stock as it is, and under the leading option.
leading_labels <- function(x) {
  unique(c(summary(x$outlook)$label[1], if (!is.null(x$options)) leading_option(x$options)$label))
}
