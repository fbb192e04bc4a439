#' @export
report_section.loo <- function(x, ...) {
  limit <- pareto_k_limit(x)
  n_high <- sum(x$diagnostics$pareto_k > limit)
  measures <- c(
    elpd_loo = "Expected log predictive density", p_loo = "Effective number of parameters",
    looic = "Information criterion (LOOIC)"
  )
  table <- data.frame(Measure = measures[rownames(x$estimates)], x$estimates, row.names = NULL)
  new_part("diagnostics",
    title = "Cross-validation", references = "vehtari",
    tables = list("How well rows that are left out are predicted" = table),
    warnings = if (n_high > 0) {
      cli::pluralize(
        "The approximation fails for {n_high} row{?s}, with a Pareto k above {round(limit, 2)}."
      )
    }
  )
}
