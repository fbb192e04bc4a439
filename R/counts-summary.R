#' Summarise a count fit
#'
#' The columns are those of `MCMCvis::MCMCsummary()`, with the name of each level, and with the
#' diagnostics of Vehtari et al. (2021), which hold for heavy tails too.
#'
#' @param object,x (`zip_fit`) From [zip_fit()] or [zip_samples()].
#' @param params (`character` or `NULL`) The stems, nodes or ranges to show. `NULL` shows all.
#' @param probs (`numeric`) The quantiles to show.
#' @param ... (`any`) Not used.
#' @inheritParams cetastat-parallel
#' @return A data frame with a row for each node: `level`, `mean`, `sd`, the quantiles, the
#'   rank-normalised split `Rhat`, the bulk effective sample size `n.eff`, and that of the tails,
#'   `ess_tail`. `print()` shows it without the random effects and the nodes by row.
#'   `as.data.frame()` of a fit gives its draws, with their `chain` and `iteration`.
#' @references Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and Buerkner, P.-C. (2021).
#'   Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of
#'   MCMC. *Bayesian Analysis*, 16, 667-718.
#' @examples
#' fit <- zip_fit(sl ~ block + (1 | site), sandlance, seed = 1)
#' summary(fit, params = c("beta_sl", "var_site_sl"), probs = c(0.1, 0.9))
#' @export
summary.zip_fit <- function(object, params = NULL, probs = c(0.025, 0.5, 0.975), ...,
                            threads = NULL) {
  check_no_dots(...)
  check_number(probs, min = 0, max = 1, scalar = FALSE)
  nodes <- kept_nodes(object, params)
  moments <- vapply(nodes$column, function(column) {
    draws <- unlist(lapply(object, function(chain) .subset(chain, TRUE, column)), use.names = FALSE)
    c(mean = mean(draws), sd = stats::sd(draws), stats::quantile(draws, probs))
  }, numeric(2 + length(probs)))
  table <- data.frame(
    level = nodes$level, t(moments), diagnose_chains(object, nodes$column, threads),
    row.names = nodes$name, check.names = FALSE
  )
  new_result(table, "summary.zip_fit")
}

#' The nodes that a fit kept
#' @param fit (`zip_fit`) The fit.
#' @param params (`character` or `NULL`) Only these stems or nodes.
#' @return Their `name`, `stem`, `column` in the fit, and the `role`, `response`, `group` and
#'   `level` of `parameter_table()`. The role of a node by row is `"row"`.
#' @noRd
kept_nodes <- function(fit, params = NULL) {
  name <- colnames(fit[[1]])
  parameters <- spec_of(fit)$parameters
  nodes <- parameters[match(name, parameters$name), ]
  nodes[is.na(nodes$name), c("role", "level")] <- list("row", "")
  nodes[c("name", "stem", "column")] <- list(name, sub("\\[.*", "", name), seq_along(name))
  if (is.null(params)) {
    return(nodes)
  }
  check_argument(is.character(params) && length(params) > 0, params, "names of parameters, or NULL")
  params <- expand_ranges(params, nrow(nodes))
  unknown <- setdiff(params, c(nodes$stem, nodes$name))
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "The fit has no {cli::qty(unknown)}node{?s} {.val {unknown}}.",
      i = "It kept {toString(unique(nodes$stem))}."
    ), "argument")
  }
  nodes[nodes$stem %in% params | nodes$name %in% params, ]
}

#' @export
print.summary.zip_fit <- function(x, digits = 3, ...) {
  table <- plain_table(x)
  for (column in names(Filter(is.numeric, table))) {
    table[[column]] <- switch(column,
      Rhat = sprintf("%.3f", table[[column]]),
      n.eff = ,
      ess_tail = sprintf("%.0f", table[[column]]),
      format_number(table[[column]], digits)
    )
  }
  print(table, ...)
  invisible(x)
}

#' @rdname summary.zip_fit
#' @export
print.zip_fit <- function(x, ...) {
  nodes <- kept_nodes(x)
  main <- !nodes$role %in% c("effect", "row")
  shown <- if (any(main)) nodes$name[main] else utils::head(nodes$name, 20)
  writeLines(c(
    describe_spec(spec_of(x)),
    cli::pluralize("{length(x)} chain{?s} of {format_number(coda::niter(x))} draws"), ""
  ))
  print(summary(x, params = shown), ...)
  hidden <- nrow(nodes) - length(shown)
  if (hidden > 0) writeLines(c("", cli::pluralize("summary() shows {hidden} more node{?s}.")))
  print_cautions(checked_cautions(x))
  invisible(x)
}
