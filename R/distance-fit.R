#' Fit a detection function
#'
#' Estimates how the chance of seeing a group falls with its distance from a line or point, by
#' maximum likelihood. Arguments, columns and coefficients follow the Distance package.
#'
#' @section Data:
#' A flat file has a row for each sighting, and a row with `distance = NA` for each transect
#' without one. Column names may be in any letter case.
#'
#' | Column | Holds |
#' |---|---|
#' | `distance` | The perpendicular distance from a line, or the radial distance from a point |
#' | `distbegin`, `distend` | The ends of the sighting's bin. They take the place of `distance`. |
#' | `size` | The group size. Without it, each sighting is one animal. |
#' | `Region.Label`, `Area` | The stratum and its area. Without areas you get density alone. |
#' | `Sample.Label`, `Effort` | The transect, and its length or number of visits |
#' | `Sample.Fraction` | Optional: the share of the transect's strip or circle that was searched |
#' | `Sample.Fraction.SE` | Optional: the standard error of that share |
#' | `year` or `date` | Optional. Each year has its own transects, effort and abundance. |
#' | `object` | An optional name for the sighting, which may not repeat |
#' | `distance.unit`, `Effort.unit`, `Area.unit` | Optional, as in `"m"`, `"nmi"` and `"km2"` |
#' | `detected` | Optional: 0 marks a group that was missed. Its row counts as effort alone. |
#'
#' Other usual names are matched, with a note: `group_size`, `count` or `best` for `size`, `stratum`
#' for `Region.Label`, and `transect` for `Sample.Label`. A name that could mean several things,
#' such as `n`, is an error. So is a row that a column such as `on_effort` marks as off effort. If a
#' column `species` holds several, abundance is their sum, which cannot be used to clear a stock.
#'
#' Columns made with the units package state their own units. `truncation` and `cutpoints` may then
#' carry units too; as plain numbers they are in the unit of `distance`.
#'
#' The fit needs only distances; [estimate_abundance()] also needs `Sample.Label` and `Effort`.
#' Transect labels may repeat across strata and years.
#'
#' A row with no distance is still a sighting if it has a `size` or `detected = 1`, or an `object`
#' in a file without sizes. It is left out of the fit and counted in abundance, as if its distance
#' were like the others. You are warned of such rows. But if every empty transect's row has such a
#' value, it is taken as a filler, and not as a sighting.
#'
#' Data from two observers have two rows for each group: give them to [fit_double_observer()]. To
#' use them here, keep one observer's rows, or one row for each group that either saw.
#'
#' @section Model:
#' The half-normal key is \eqn{\exp(-x^2 / 2\sigma^2)}{exp(-x^2 / (2 sigma^2))}, the hazard-rate
#' \eqn{1 - \exp(-(x/\sigma)^{-b})}{1 - exp(-(x / sigma)^-b)} and the uniform 1. `formula` gives
#' \eqn{\log\sigma}{log(sigma)}, in the unit of `distance`. The shape \eqn{b} is kept between 1
#' and 100.
#'
#' Large groups are often seen further off, which inflates abundance unless the model allows for it.
#' So if you give no `formula`, and there are 20 sightings or more, the fit checks whether size
#' rises with distance. If it does, and if `~log(size)` lowers AIC, that formula is used, and a note
#' says so. A `formula` that you give is fitted as it is, so use `~1` for Distance's default.
#'
#' [assess_stock()] will not clear a stock if your formula leaves out a clear effect of size, if the
#' fit did not converge, or if the curve falls steeply from distance 0, with no shoulder. You are
#' warned of each, and [blocks] says what to do.
#'
#' Adjustments multiply the key by \eqn{1 + \sum a_m h_m(x/w)}{1 + sum(a_m h_m(x / w))}, where
#' \eqn{w} is the right truncation, and rescale it to 1 at distance 0. Without covariates the curve
#' is kept from rising, and from going below 0, at 11 distances. You are warned if an adjusted
#' curve still rises or leaves \[0, 1\].
#'
#' The variance of the coefficients is the inverse of the summed outer products of the sightings'
#' scores, as in Distance. If that sum is singular the Hessian is used, with a warning.
#'
#' @param data (`data.frame`) A flat file: see Data, and [as_flatfile()].
#' @param truncation (`numeric(1)`, `character(1)`, `list` or `NULL`) The greatest distance to keep;
#'   or the share of the furthest sightings to drop, such as `"5%"`; or `list(left = , right = )` of
#'   either. Sightings at the limits are kept. By default it is the greatest distance or cutpoint.
#'   You are warned if it drops most sightings, or looks like a percentage without its sign.
#' @param key (`character(1)`) `"hn"` (half-normal), `"hr"` (hazard-rate) or `"unif"` (uniform).
#' @param formula (`formula` or `NULL`) The covariates of the scale, as [stats::model.matrix()]
#'   reads them. By default it is `~1` or `~log(size)`: see Model. The uniform key takes none.
#' @param adjustment (`character(1)` or `NULL`) `"cos"` (cosine), `"herm"` (Hermite polynomial) or
#'   `"poly"` (simple polynomial). Without `nadj` or `order`, up to five terms are added while AIC
#'   falls; a model with covariates then gets none.
#' @param nadj (`integer(1)` or `NULL`) The number of adjustment terms. Cosine orders run 2, 3, ...
#'   and the others 4, 6, ...; with the uniform key they start at 1 and 2.
#' @param order (`integer` or `NULL`) The orders of the adjustment terms.
#' @param transect (`character(1)`) `"line"` or `"point"`.
#' @param cutpoints (`numeric` or `NULL`) The ends of bins in which to group the distances. A bin
#'   includes its far end. Both truncations must be among the cutpoints.
#' @return A `detection_fit`. See [detection-methods] for its coefficients and tables,
#'   [predict.detection_fit()] and [plot.detection_fit()].
#' @seealso [detection_gof()] and [compare_detection()] to choose a model, and
#'   [estimate_abundance()] for the next step.
#' @examples
#' detection <- fit_detection(porpoise$survey, truncation = 1.5, formula = ~beaufort)
#' summary(detection)
#'
#' # Cosine terms chosen by AIC, and binned distances
#' fit_detection(porpoise$survey, truncation = "5%", key = "unif", adjustment = "cos")
#' fit_detection(porpoise$survey, key = "hr", cutpoints = c(0, 0.25, 0.5, 0.75, 1, 1.5))
#' @export
fit_detection <- function(data, truncation = NULL, key = "hn", formula = NULL, adjustment = NULL,
                          nadj = NULL, order = NULL, transect = "line", cutpoints = NULL) {
  stop_if_missing(missing(data), "data")
  data <- match_flatfile(data, arg = "data")
  check_choice(key, names(detection_keys))
  check_choice(transect, c("line", "point"))
  if (!is.null(formula)) check_scale_formula(formula)
  order <- requested_orders(key, adjustment, nadj, order)

  model <- list(key = key, adjustment = adjustment, transect = transect)
  call <- match.call()
  with_raised_cautions({
    kept <- truncate_sightings(data, truncation, cutpoints)
    detection <- choose_curves(surveyed_sightings(data, kept, model), data, formula, order)
    new_detection(detection, NULL, call, data)
  })
}

#' Check a fit for size bias, signal its cautions, and make it a result
#' @param fit (`list`) A fitted detection function, with the `cautions` that arose on the way.
#' @param class (`character(1)` or `NULL`) Its class, if it is more than a `detection_fit`.
#' @param data (`data.frame`) The user's table.
#' @inheritParams new_result
#' @noRd
new_detection <- function(fit, class, call, data) {
  cautions <- signal_cautions(c(fit$cautions, size_bias_caution(`oldClass<-`(fit, class))))
  fit$cautions <- NULL
  fit$checked <- c(
    "detection", "spike", if (length(fit$sightings$row) >= least_size_sightings) "size_bias"
  )
  new_result(fit, c(class, "detection_fit"), call, from = list(data), cautions = cautions)
}

#' The sightings with their survey, which is the start of any detection function
#' @param kept (`list`) From `truncate_sightings()`.
#' @param model (`list`) With `transect`.
#' @noRd
surveyed_sightings <- function(data, kept, model) {
  columns <- names(data)
  survey <- if (all(c("Sample.Label", "Effort") %in% columns)) survey_design(data)
  if (!is.null(survey)) {
    survey$units <- survey_units(data, model$transect)
    if ("cuerate" %in% bare_name(columns)) survey$counts_cues <- TRUE
  }
  rows <- kept$sightings$row
  transect <- survey$transect_of_row %||% rep(1L, nrow(data))
  more <- unmeasured_sightings(data, kept, transect)
  kept$sightings$object <- .subset2(data, "object")[rows]
  fit <- list(
    model = c(model, kept[c("left", "right", "cutpoints")]),
    sightings = lean_table(kept$sightings, transect = transect[rows]),
    unmeasured = more[["unmeasured"]], survey = survey, grouped = "size" %in% columns,
    cautions = c(
      more$cautions, kept$cautions, single_animals_caution(data),
      if (!is.null(survey)) species_caution(data)
    )
  )
  unit <- stated_unit(data, "distance")
  if (!is.na(unit)) fit$distance_unit <- unit
  fit
}

#' Fit a key and its adjustments to the distances
#' @param detection (`list`) From `surveyed_sightings()`.
#' @param order (`integer` or `NULL`) From `requested_orders()`.
#' @noRd
fit_curves <- function(detection, data, formula, order) {
  key <- detection_keys[[detection$model$key]]
  if (!key$scale && length(all.vars(formula)) > 0) {
    stop_cetastat(c(
      "The {key$label} key has no scale, so {.arg formula} can have no covariates.",
      i = "Use {.code key = \"hn\"} or {.code key = \"hr\"}."
    ), "formula")
  }
  rows <- detection$sightings$row
  detection$model$formula <- if (is_constant_scale(formula)) "~1" else deparse1(formula)
  detection$scale <- if (key$scale) {
    scale_design(formula, data, rows)
  } else {
    constant_scale_design(length(rows), character())
  }
  finish_detection(fit_adjustments(detection, order))
}

#' Fit with the given adjustment terms or the best, and leave the core's answer in `working`
#' @param order (`integer` or `NULL`) The orders of the terms. `NULL` adds terms while AIC falls.
#' @noRd
fit_adjustments <- function(detection, order) {
  model <- detection$model
  n_key <- detection_keys[[model$key]]$shape + ncol(detection$scale$design)
  room <- check_room(detection, n_key + length(order))
  sightings <- core_sightings(detection)
  # `start` holds working parameters to try, besides the key's own guesses.
  fit_with <- function(order, start) {
    detection$model$order <- order
    detection$working <- cpp_distance_fit(core_model(detection), sightings, start)
    detection
  }
  best <- fit_with(integer(), numeric())
  if (length(order) > 0) {
    return(fit_with(order, c(best$working$estimate, numeric(length(order)))))
  }
  if (is.null(order) && has_covariates(detection)) {
    best$cautions <- c(best$cautions, caution("no_adjustment_search"))
  } else if (is.null(order)) {
    for (n in seq_len(min(max_searched_terms, room))) {
      terms <- default_orders(model$key, model$adjustment, n)
      larger <- fit_with(terms, c(best$working$estimate, 0))
      # One more coefficient lowers AIC if it adds more than 1 to the log likelihood.
      if (!larger$working$converged || larger$working$loglik <= best$working$loglik + 1) break
      best <- larger
    }
  }
  best
}

#' Stop unless the data can support some coefficients, and return how many more they could
#' @param q (`integer(1)`) The number of coefficients.
#' @noRd
check_room <- function(detection, q) {
  n_bins <- length(detection$model$cutpoints) - 1
  limits <- c(
    sightings = length(detection$sightings$row) - 1,
    bins = if (n_bins > 0) (n_bins - 1) * nrow(detection$scale$design) else Inf
  )
  if (any(q > limits)) {
    scarce <- names(limits)[q > limits][1]
    stop_cetastat(c(
      "There are too few {scarce} within the truncation to estimate {q} coefficient{?s}.",
      i = "Use more {scarce}, or a simpler model."
    ), "too_few")
  }
  min(limits) - q
}
