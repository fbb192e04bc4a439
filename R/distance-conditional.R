# The logistic chance that one observer sees a group, given that the other did.

#' Fit the histories of the groups
#'
#' @param formula (`formula`) The argument `conditional`.
#' @param pairs (`list`) From `observer_pairs()`.
#' @param survey (`list` or `NULL`) From `survey_design()`.
#' @inheritParams fit_double_observer
#' @return The `groups`; the `values` of their covariates, for observer 1 and then any observer 2;
#'   matrices of the rows of `values` that are `tried` in the likelihood and `counted` in abundance,
#'   with a column an observer; what `conditional_rows()` needs; and the working `estimate` with the
#'   `root` of its variance.
#' @noRd
fit_conditional <- function(formula, pairs, design, survey) {
  groups <- pairs$groups
  rows <- c(groups$first, if (design == "independent") groups$second)
  columns <- try_formula(columns_of_formula(formula, pairs$data))
  values <- covariate_values(pairs$data, union("distance", columns), rows)
  frame <- model_frame(
    slim_environment(formula, columns), values,
    check = function(x, name) check_scale_variable(x, name, rows, "conditional")
  )
  index <- matrix(seq_along(rows), length(groups$first))
  tried <- design == "independent" | groups$missed != 2
  fit <- c(conditional_design(frame), list(
    formula = deparse1(formula), values = values, tried = index[tried, , drop = FALSE],
    counted = index[pairs$counted, , drop = FALSE],
    groups = list(
      missed = groups$missed,
      transect = survey$transect_of_row[groups$first] %||% rep(1L, length(tried))
    )
  ))
  x <- conditional_rows(fit, fit, fit$tried)
  if (sum(tried) <= ncol(x) || ncol(x) == 0) {
    stop_cetastat(c(
      "{.arg conditional} has {ncol(x)} coefficient{?s}, for {sum(tried)} group{?s}.",
      i = "It needs at least one, and fewer than there are groups."
    ), "too_few")
  }
  fit$basis <- orthogonal_basis(x, "conditional")
  found <- cpp_distance_histories(core_histories(fit, x), ncol(x), max(fit$groups$transect))
  c(fit, found[c("estimate", "loglik", "converged")], list(root = hessian_root(found$hessian)))
}

#' The `recipe` of a frame's matrix, with a short cut where `distance` enters only as itself
#'
#' Each column is then either constant in distance or `sloped`, in proportion to it. So the `unit`
#' rows, those at distance 1, give the rows at any distance.
#' @param frame (`data.frame`) From `model_frame()`.
#' @noRd
conditional_design <- function(frame) {
  terms <- attr(frame, "terms")
  uses <- vapply(term_variables(terms), function(code) "distance" %in% all.vars(code), NA)
  linear <- all(names(frame)[uses] == "distance")
  if (linear && any(uses)) frame$distance <- 1
  design <- model_design(frame)
  sloped <- if (any(uses)) which(attr(terms, "factors")[which(uses)[1], ] > 0)
  c(
    list(recipe = design[c("terms", "levels", "contrasts")]),
    if (linear) list(unit = design$x, sloped = design$assign %in% sloped)
  )
}

#' Rows of the logistic model's matrix, in the user's coefficients
#' @param fit (`list`) From `fit_conditional()`.
#' @param source (`list`) The `values` of covariates, and any `unit` rows: the fit, or new data.
#' @param rows (`matrix`) Rows of those, with a column an observer.
#' @param distance (`numeric`) One for each row of `rows`. By default, the groups' own.
#' @noRd
conditional_rows <- function(fit, source, rows, distance = source$values$distance[rows[, 1]]) {
  check_peak_memory(
    40 * length(rows) * max(NCOL(fit$basis), length(fit$values)), "The detection curves",
    "Give fewer rows at a time, or round the covariates."
  )
  distance <- rep_len(distance, length(rows))
  if (is.null(source$unit)) {
    values <- lapply(source$values, `[`, c(rows))
    values$distance <- distance
    return(design_rows(fit$recipe, fit$values, lean_table(values), "`conditional`")$x)
  }
  x <- source$unit[c(rows), , drop = FALSE]
  x[, fit$sloped] <- x[, fit$sloped] * distance
  x
}

#' New data as the `source` and `rows` of `conditional_rows()`
#' @param newdata (`data.frame`) A row for each group, or for each group and observer.
#' @inheritParams conditional_rows
#' @noRd
new_pairs <- function(fit, newdata) {
  n <- nrow(newdata)
  observers <- seq_len(ncol(fit$counted))
  rows <- unlist(lapply(observers, function(observer) {
    theirs <- which(newdata[["observer"]] %in% observer)
    object <- newdata[["object"]] %||% rep(NA, n)
    found <- theirs[match(object, object[theirs], incomparables = NA)]
    ifelse(is.na(found) | seq_len(n) %in% theirs, seq_len(n), found)
  }))
  given <- fit$values[!names(fit$values) %in% c("distance", "observer")]
  values <- c(
    lapply(new_covariates(given, newdata), `[`, rows), list(distance = rep(1, length(rows)))
  )
  values$observer <- fit$values[["observer"]][rep(fit$counted[1, ], each = n)]
  values <- lean_table(values)
  unit <- if (!is.null(fit$unit)) design_rows(fit$recipe, fit$values, values, "`conditional`")$x
  list(source = list(values = values, unit = unit), rows = matrix(seq_along(rows), n))
}

# Gauss and Legendre's rule of 16 nodes on (0, 1), by the method of Golub and Welsch.
legendre_rule <- local({
  jacobi <- matrix(0, 16, 16)
  jacobi[cbind(2:16, 1:15)] <- 1:15 / sqrt(4 * (1:15)^2 - 1)
  parts <- eigen(jacobi, symmetric = TRUE)
  list(position = (parts$values + 1) / 2, weight = parts$vectors[1, ]^2)
})

#' Where to average detection, and with what weights: matrices with a row for each average
#'
#' `strip_nodes()` gives the chance that a group in the covered area lies between two distances and
#' is seen. Its two panels err by under 1e-8 while the logit falls by up to 20.
#' @param model (`list`) That of the fit.
#' @param from,to,distance (`numeric`) Distances, one for each average.
#' @noRd
strip_nodes <- function(model, from, to) {
  span <- to - from
  distance <- from + outer(span, c(legendre_rule$position, 1 + legendre_rule$position) / 2)
  weight <- outer(span, rep(legendre_rule$weight, 2) / 2)
  if (model$transect == "point") weight <- weight * pi * distance
  list(distance = distance, weight = 2 * weight / covered_per_effort(model))
}

point_nodes <- function(distance, weight = 1) {
  list(distance = cbind(distance), weight = matrix(weight, length(distance)))
}

#' The working rows of every observer at every node
#' @param nodes (`list`) From `strip_nodes()` or `point_nodes()`.
#' @inheritParams conditional_rows
#' @noRd
node_rows <- function(fit, source, rows, nodes) {
  rows <- rows[c(row(nodes$distance)), , drop = FALSE]
  conditional_rows(fit, source, rows, c(nodes$distance)) %*% fit$basis
}

#' The chance that some observer sees a group, averaged over nodes: its `value` and `gradient`
#' @inheritParams node_rows
#' @noRd
average_chance <- function(fit, source, rows, nodes) {
  x <- node_rows(fit, source, rows, nodes)
  logit <- matrix(x %*% fit$estimate, ncol = ncol(rows))
  log_missed <- rowSums(stats::plogis(logit, lower.tail = FALSE, log.p = TRUE))
  of <- c(row(nodes$weight))
  slope <- c(nodes$weight) * exp(log_missed) * c(stats::plogis(logit))
  list(
    value = rowSums(nodes$weight * -expm1(log_missed)),
    gradient = sum_by_class(x * slope, rep(of, ncol(rows)), nrow(rows))
  )
}

#' @export
detection_values.double_observer_fit <- function(detection, curves, distance = NULL,
                                                 integrate = TRUE) {
  detection <- unclass(detection)
  fit <- detection$conditional
  shape <- detection[["distances"]]
  if (is.data.frame(curves)) {
    pairs <- new_pairs(fit, curves)
  } else {
    sightings <- detection$scale$first[curves]
    pairs <- list(source = fit, rows = fit$counted[sightings, , drop = FALSE])
    curves <- shape$scale$curve[sightings]
  }
  chance <- function(nodes) average_chance(fit, pairs$source, pairs$rows, nodes)
  model <- detection$model
  to <- rep_len(distance %||% model$right, nrow(pairs$rows))
  if (is.null(shape)) {
    return(chance(if (integrate) strip_nodes(model, model$left, to) else point_nodes(to)))
  }
  height <- chance(point_nodes(0 * to))
  curve <- detection_values(shape, curves, to, integrate)
  list(
    value = height$value * curve$value,
    gradient = cbind(height$gradient * curve$value, curve$gradient * height$value)
  )
}

#' Under full independence, the nodes whose average is p times the likelihood of each distance
#'
#' As in the core, distances are shares of the truncation, and a point's factor of x is left out.
#' @param detection (`list`) A fit of two observers.
#' @noRd
own_nodes <- function(detection) {
  model <- detection$model
  bin <- detection$sightings[["bin"]]
  if (!is.null(bin)) {
    return(strip_nodes(model, model$cutpoints[bin], model$cutpoints[bin + 1]))
  }
  power <- if (model$transect == "point") 2 else 1
  point_nodes(detection$sightings$distance, power / (1 - (model$left / model$right)^power))
}

logistic_distance_loglik <- function(detection) {
  fit <- detection$conditional
  own <- average_chance(fit, fit, fit$counted, own_nodes(detection))$value
  sum(log(own / detection$sightings$p)) + loglik_constant(detection)
}

#' @param x (`matrix`) The rows that are tried, in the user's coefficients.
#' @inheritParams conditional_rows
#' @noRd
core_histories <- function(fit, x = conditional_rows(fit, fit, fit$tried)) {
  group <- fit$tried[, 1]
  list(
    rows = t(x %*% fit$basis), n_observers = ncol(fit$tried), missed = fit$groups$missed[group],
    transect = fit$groups$transect[group]
  )
}

core_averages <- function(fit, rows, nodes) {
  list(
    rows = t(node_rows(fit, fit, rows, nodes)), n_observers = ncol(rows), weight = c(nodes$weight),
    of = c(row(nodes$weight))
  )
}

#' @export
core_candidate.double_observer_fit <- function(detection) {
  fit <- detection$conditional
  shape <- detection[["distances"]]
  model <- detection$model
  rows <- fit$counted[detection$scale$first, , drop = FALSE]
  zero <- numeric(nrow(rows))
  nodes <- if (is.null(shape)) strip_nodes(model, model$left, zero + model$right)
  list(
    histories = core_histories(fit), estimate = fit$estimate,
    heights = core_averages(fit, rows, nodes %||% point_nodes(zero)), curve = detection$scale$curve,
    transect = detection$sightings$transect, size = detection$sightings$size,
    distances = if (!is.null(shape)) core_candidate(shape),
    own = if (is.null(shape)) core_averages(fit, fit$counted, own_nodes(detection))
  )
}
