#' Compare detection functions by AIC
#'
#' @param ... (`detection_fit` or `list`) Fits to the same sightings, with the same truncation and
#'   bins, or one list of them. Names label the rows.
#' @return A data frame with the best model first: `model`, `description`, `n_coefficients`,
#'   `loglik`, `AIC`, `delta_AIC`, the Akaike `weight`, the average detection probability `p` with
#'   `p_se`, the `gof_p` of [detection_gof()], and `converged`. A fit that did not converge comes
#'   last, and has no weight. The table keeps the fits: [estimate_abundance()] takes the best of its
#'   rows, and [bootstrap_abundance()] chooses among them in each replicate.
#' @examples
#' compare_detection(
#'   plain = fit_detection(porpoise$survey, truncation = 1.5),
#'   hazard = fit_detection(porpoise$survey, truncation = 1.5, key = "hr"),
#'   sea_state = fit_detection(porpoise$survey, truncation = 1.5, formula = ~beaufort)
#' )
#' @export
compare_detection <- function(...) {
  fits <- named_fits(list(...), as.list(substitute(list(...)))[-1])
  check_same_sightings(fits)
  table <- do.call(rbind, unname(Map(comparison_row, fits, names(fits))))
  table <- table[order(!table$converged, table$AIC), ]
  table$delta_AIC <- table$AIC - table$AIC[1]
  support <- ifelse(table$converged, exp(-table$delta_AIC / 2), NA)
  table$weight <- support / sum(support, na.rm = TRUE)
  rownames(table) <- NULL
  new_result(table, "detection_comparison", match.call(),
    fits = fits, from = fits[table$model[1]]
  )
}

named_fits <- function(fits, expressions) {
  if (length(fits) == 1 && rlang::is_bare_list(fits[[1]])) {
    fits <- fits[[1]]
    expressions <- vector("list", length(fits))
  }
  if (length(fits) == 0) {
    stop_cetastat("Give at least one result of {.fn fit_detection}.", "argument")
  }
  names <- rlang::names2(fits)
  for (i in seq_along(fits)) {
    if (names[i] == "") {
      names[i] <- if (is.name(expressions[[i]])) deparse(expressions[[i]]) else paste("model", i)
    }
    check_detection(fits[[i]], names[i])
  }
  stats::setNames(fits, make.unique(names, " "))
}

check_same_sightings <- function(fits) {
  fitted_to <- function(fit) {
    list(
      fit$model[c("transect", "left", "right", "cutpoints")], fit$model[["design"]],
      sort(fit$sightings[["bin"]] %||% fit$sightings$distance), sort(fit$conditional$groups$missed)
    )
  }
  first <- fitted_to(fits[[1]])
  differs <- !vapply(fits, function(fit) isTRUE(all.equal(fitted_to(fit), first)), NA)
  if (any(differs)) {
    stop_cetastat(c(
      "AIC compares only fits to the same sightings, with the same truncation, bins and
       observers.",
      x = "{.val {names(fits)[differs]}} {?differs/differ} from {.val {names(fits)[1]}}."
    ), "argument")
  }
}

comparison_row <- function(fit, name) {
  p <- covered_estimates(fit)[1, ]
  data.frame(
    model = name, description = describe_detection(fit),
    n_coefficients = length(fit$coefficients), loglik = fit$loglik, AIC = stats::AIC(fit),
    delta_AIC = NA_real_, weight = NA_real_, p = p$estimate, p_se = p$se,
    gof_p = detection_gof(fit)$p_value, converged = fit$converged
  )
}

#' @export
print.detection_comparison <- function(x, ...) {
  table <- plain_table(x)
  for (column in intersect(c("loglik", "AIC", "delta_AIC", "weight"), names(table))) {
    table[[column]] <- sprintf("%.2f", table[[column]])
  }
  if (all(table$converged)) table$converged <- NULL
  print_survey_table(table[names(table) != "description"], "Detection functions, by AIC")
  if (all(c("model", "description") %in% names(x))) {
    writeLines(c("", paste0(x$model, ": ", x$description)))
  }
  invisible(x)
}

#' @export
as.data.frame.detection_comparison <- function(x, ...) {
  plain_table(x)
}
