#' Fit a detection function to the sightings of two observers
#'
#' One observer cannot tell how many groups were missed on the trackline. Two can, from the groups
#' that one saw and the other missed. This is mark-recapture distance sampling (Laake and Borchers
#' 2004), with the columns, estimates and coefficient names of the mrds package.
#'
#' @section Data:
#' A flat file as for [fit_detection()], but with two rows for each group. They have the same
#' `object`, and `observer` 1 and 2. `detected` is 1 where that observer saw the group and 0 where
#' not. The two rows must agree on the transect, `distance` and `size`, though the last two may be
#' missing from one of them. Other covariates may differ, as the observers' experience does;
#' `formula` reads observer 1's.
#'
#' @section Model:
#' The chance that an observer sees a group, given that the other did, is logistic in `conditional`.
#'
#' | `design` | Each observer | The sightings that count |
#' |---|---|---|
#' | `"independent"` | searches without knowing what the other sees | those of either |
#' | `"trial"` | 2 sets trials, which 1 passes or fails unawares | those of observer 1 |
#'
#' A removal design, in which one observer is told of the other's sightings and adds to them, is
#' neither. Data in which one observer never misses a group that the other saw are refused.
#'
#' Groups that are easy for one observer are easy for the other, more so the further off they are.
#' Point independence assumes that this does not happen on the trackline. The shape of the curve
#' then comes from `key` and `formula`, and only its height at 0 from `conditional`. Full
#' independence assumes that it happens nowhere, and takes the whole curve from `conditional`. It
#' gives too low an abundance where that is wrong, but resists animals that move before they are
#' seen.
#'
#' As in mrds, the coefficients of `conditional` and their variances come from who saw what. Under
#' full independence the distances enter only the likelihood that AIC compares.
#'
#' Neither observer can see an animal that stays under water. Correct for that with the
#' `multipliers` of [estimate_abundance()].
#'
#' @param data (`data.frame`) A flat file with `object`, `observer` and `detected`: see Data.
#' @param conditional (`formula`) One-sided. It may use `distance`, and `observer` unless the design
#'   is a trial.
#' @param design (`character(1)`) `"independent"` or `"trial"`.
#' @param independence (`character(1)`) `"point"` or `"full"`. The second has no use for `key`,
#'   `formula` or adjustments.
#' @inheritParams fit_detection
#' @return A `double_observer_fit`, which is a `detection_fit` and goes wherever one does. Its
#'   detection probabilities include the groups missed on the trackline.
#'
#'   `summary()` adds `histories`, the groups by who saw them, and `trackline`, the average chance
#'   of detection at distance 0. `plot()` adds `type = "conditional"`. A row of `newdata` gives both
#'   observers its covariates, unless another row has the same `object` and the other `observer`.
#' @examples
#' # A simulated survey, in which each observer sees 73% of the groups on the trackline
#' set.seed(1)
#' groups <- data.frame(object = 1:600, distance = runif(600), Sample.Label = 1:20, Effort = 10)
#' survey <- rbind(cbind(groups, observer = 1), cbind(groups, observer = 2))
#' survey$detected <- rbinom(1200, 1, plogis(1 - 3 * survey$distance))
#' survey <- survey[ave(survey$detected, survey$object) > 0, ]
#'
#' fit <- fit_double_observer(survey, truncation = 1)
#' summary(fit)
#' plot(fit, type = "conditional")
#' estimate_abundance(fit)
#' @export
fit_double_observer <- function(data, truncation = NULL, conditional = ~distance, key = "hn",
                                formula = NULL, design = "independent", independence = "point",
                                adjustment = NULL, nadj = NULL, order = NULL, transect = "line",
                                cutpoints = NULL) {
  stop_if_missing(missing(data), "data")
  data <- match_flatfile(data, c("object", "detected"), arg = "data")
  given <- data
  data <- as_table(data, "observer", arg = "data")
  check_choice(design, c("independent", "trial"))
  check_choice(independence, c("point", "full"))
  check_choice(key, names(detection_keys))
  check_choice(transect, c("line", "point"))
  if (!is.null(formula)) check_scale_formula(formula)
  check_one_sided(
    conditional, "conditional", "~ distance + size",
    c("distbegin", "distend", "detected", if (design == "trial") "observer")
  )
  order <- requested_orders(key, adjustment, nadj, order)
  has_shape <- key != "hn" || length(all.vars(formula)) + length(adjustment) > 0
  model <- list(key = key, adjustment = adjustment, transect = transect)
  call <- match.call()
  with_raised_cautions({
    if (independence == "full" && has_shape) raise_caution("shape_unused")
    pairs <- observer_pairs(data, truncation, cutpoints, design)
    fit <- surveyed_sightings(pairs$data, pairs$kept, model)
    distances <- if (independence == "point") choose_curves(fit, pairs$data, formula, order)
    fit$model <- c(fit$model[c("transect", "left", "right", "cutpoints")], design = design)
    fit$conditional <- fit_conditional(conditional, pairs, design, fit$survey)
    new_detection(join_observer_fits(fit, distances), "double_observer_fit", call, given)
  })
}

#' Make one detection function of the histories and the distances
#' @param fit (`list`) From `surveyed_sightings()`, with its `conditional` fit.
#' @param distances (`list` or `NULL`) From `fit_curves()`, under point independence.
#' @noRd
join_observer_fits <- function(fit, distances) {
  conditional <- fit$conditional
  fit$distances <- distances[c("model", "sightings", "scale", "working", "coefficients")]
  fit$scale <- observer_curves(conditional, distances$scale)
  fit$working <- list(vcov_root = block_diagonal(conditional$root, distances$working$vcov_root))
  fit$coefficients <- c(drop(conditional$basis %*% conditional$estimate), distances$coefficients)
  if (!is.null(distances)) names(fit$coefficients) <- mrds_names(conditional, distances)
  fit$vcov <- block_diagonal(tcrossprod(conditional$basis %*% conditional$root), distances$vcov)
  dimnames(fit$vcov) <- rep(list(names(fit$coefficients)), 2)
  fit <- unclass(with_probabilities(structure(fit, class = "double_observer_fit")))

  fit$loglik <- conditional$loglik + (distances$loglik %||% logistic_distance_loglik(fit))
  fit$limits_df <- max(min(detection_df(fit), distances$limits_df), 1)
  fit$constrained <- isTRUE(distances$constrained)
  bounded <- conditional$converged && isTRUE(all(fit$sightings$p > 1e-6))
  fit$converged <- bounded && !isFALSE(distances$converged)
  # Working coefficients are logits, which a standard error of 100 leaves wholly open.
  certain <- ncol(conditional$root) < nrow(conditional$root) || max(abs(conditional$root)) > 100
  fit$cautions <- c(
    distances$cautions %||% fit$cautions, if (!bounded) caution("conditional_failed"),
    if (bounded && certain) caution("observers_separated")
  )
  fit
}

mrds_names <- function(conditional, distances) {
  names <- as.character(names(distances$coefficients))
  part <- c(shape = "ds expon", scale = "ds scale", adj = "ds adjust")[sub(":.*", "", names)]
  c(
    paste("mr      :", rownames(conditional$basis)),
    sprintf("%s: %s", part, sub("^[a-z]+:", "", names))
  )
}

#' @param a,b (`matrix`) The blocks, of which the second may be `NULL`.
#' @noRd
block_diagonal <- function(a, b) {
  if (is.null(b)) {
    return(a)
  }
  rbind(cbind(a, matrix(0, nrow(a), ncol(b))), cbind(matrix(0, nrow(b), ncol(a)), b))
}

#' The `scale` of a fit of two observers: sightings with the same covariates share a curve
#' @param conditional (`list`) From `fit_conditional()`.
#' @param scale (`list` or `NULL`) That of the distances' own fit.
#' @return `curve` and the covariates' `values` by sighting, and each curve's `first` sighting.
#' @noRd
observer_curves <- function(conditional, scale) {
  rows <- conditional$counted
  own <- unclass(conditional$values)
  own <- own[!names(own) %in% c("distance", "observer")]
  keys <- lapply(seq_len(ncol(rows)), function(o) lapply(own, function(x) xtfrm(x[rows[, o]])))
  curve <- rank_rows(c(list(scale$curve %||% integer(nrow(rows))), unlist(keys, FALSE)))
  values <- c(lapply(own, `[`, rows[, 1]), scale$values)
  list(
    curve = curve, first = match(seq_len(max(curve)), curve),
    values = lean_table(values[!duplicated(names(values))], n = nrow(rows))
  )
}
