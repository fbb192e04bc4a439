#' Fit a density surface
#'
#' Models the animals counted on the segments of a survey as a function of place and habitat (Hedley
#' and Buckland 2004), with any formula of [zip_model()]. The errors of the detection function, of
#' g(0) and of any multipliers are fitted along with the surface, so every map and total includes
#' them. It takes the tables of the dsm package as they are.
#'
#' @section The model:
#' The formula gives the log of density. A segment's expected `count` is that density times its
#' `effective_area`, which is the product of the area covered, the chance of detection p, g(0), the
#' multipliers and the sample fraction. So do not put an offset for effort in the formula.
#'
#' The errors of p, g(0) and the multipliers enter the model as coefficients with standard normal
#' priors (Bravington, Miller and Hedley 2021). Their names start with `detection_count`, `g0_count`
#' and `multipliers_count`. They change the expected counts, but not the density. The fit warns if
#' the counts move them far from 0, since the surface then disagrees with the estimate.
#'
#' The detection function may depend on `size`, or on another covariate that `segments` lacks. Each
#' sighting then has its own p, and `count` is the sum of size / p over a segment's sightings. In
#' that case the error of detection is added after the fit, by multiplying each draw of abundance by
#' an independent draw of it. If another formula has `latent(count)`, all three errors are added in
#' that way.
#'
#' The Tweedie's `power` is uniform from 1.2 to 1.99, unless you give it another prior. Nearer to 1,
#' the distribution has spikes at whole numbers, and the chains would stick on them when counts are
#' small.
#'
#' @section Several years:
#' If `segments` has a `year` or a `date` that covers several years, and the formula for `count` has
#' no term for them, `factor(year)` is added to it. The years then share one map, and each has its
#' own level. A grid with no `year` is then predicted for the latest. Dates within nine months are
#' one year.
#'
#' @section Units:
#' Lengths and areas may come from the units package. Distances, `segment_area` and a grid's areas
#' are then converted to the unit of `Effort`, and its square. That unit must be known: from
#' `Effort` itself, from a column `Effort.unit`, or from the projection of [segment_transects()].
#'
#' @section As a count fit:
#' Whatever takes a [zip_fit()] takes a surface. Without `newdata`, the rows are the segments, and
#' the counts are what the survey would see. With `newdata`, the rows are cells, which need an
#' `area`, and the counts are all the animals there: [posterior_epred()][posterior_epred.zip_fit]
#' gives draws of abundance, and [contrast()] its change. `update()` takes the arguments below.
#'
#' @param formula (`formula` or `list`) A formula for `count`, and perhaps others for columns of
#'   `segments`, such as `list(krill ~ s(x, y), count ~ latent(krill))`.
#' @param detection (`detection_fit`, `NULL` or `list`) From [fit_detection()] or
#'   `fit_double_observer()`, or `NULL` for strips. With a list, the column `ddfobj` of `segments`,
#'   or else its `Region.Label`, gives each segment's element by number or name.
#' @param segments (`data.frame`, `sf` or `segmented_survey`) A row for each segment or point, with
#'   `Sample.Label`, `Effort` (a length, or a point's visits) and the covariates. If a formula needs
#'   `x` and `y`, and it has only `longitude` and `latitude`, these are projected to kilometres. A
#'   result of [segment_transects()] brings its own `observations`.
#' @param observations (`data.frame` or `NULL`) A row for each sighting, with `Sample.Label`,
#'   `distance`, and perhaps `object` and `size`. Those beyond the truncation are left out. A column
#'   that it lacks is taken from the detection function's data, matched by `object`. With `NULL`,
#'   `segments` has the `count`. Sightings with no distance are allowed for, as if they were like
#'   the others.
#' @param family (`character(1)` or `list`) As for [zip_model()].
#' @param response (`character(1)`) What is counted: `"individuals"` or `"groups"`.
#' @param g0 (`numeric`, `g0_estimate`, `character(1)`, `list` or `NULL`) As for
#'   [estimate_abundance()]. A list goes by `Region.Label`, or like `detection`. Values without
#'   error may be given for each segment, or as the name of a column.
#' @param multipliers (`list` or `NULL`) Rates by which abundance is divided, such as
#'   `list(creation = data.frame(rate = , SE = ))`. Each is taken as log-normal.
#' @param convert_units (`numeric`) What turns distance times `Effort` into the unit of the grid's
#'   areas: 0.001 for metres, kilometres and square kilometres. For points, what turns a distance
#'   into the side of that unit, as in the Distance package: 0.01 for metres and hectares, where dsm
#'   takes its square. It also multiplies `segment_area`. There may be one for each of `detection`.
#' @param ... (`any`) Other arguments of [zip_fit()], by name. Here `availability` is `NULL` by
#'   default, `n.adapt` 500, `n.burnin` 0 and `n.iter` 2000.
#' @param strip_width (`numeric(1)` or `NULL`) The whole width of a strip, in the unit of distance.
#' @param segment_area (`numeric`, `character(1)` or `NULL`) The areas covered, or the name of their
#'   column, if they are not to come from `Effort`.
#' @param sample_fraction (`numeric`, `character(1)` or `NULL`) The share of that area which was
#'   searched: 0.5 for one side of the line. It may be given like `segment_area`. By default it is
#'   the column `Sample.Fraction` of `segments`, or of `observations` if that is a flat file with
#'   every segment, and otherwise 1. A column `Sample.Fraction.SE` gives its standard error.
#' @param pool_years (`logical(1)`) Whether several years share one level of density. The total is
#'   then their average, which can clear a stock only if they are two consecutive years.
#' @return A `density_surface`, which is also a `zip_fit`.
#' @seealso [predict.density_surface()] for the map, [surface_abundance()] for totals, and
#'   [observed_expected()] for checks.
#' @references
#' Hedley, S. L. and Buckland, S. T. (2004). Spatial models for line transect sampling. *Journal of
#' Agricultural, Biological, and Environmental Statistics*, 9, 181-199.
#'
#' Bravington, M. V., Miller, D. L. and Hedley, S. L. (2021). Variance propagation for density
#' surface models. *Journal of Agricultural, Biological and Environmental Statistics*, 26, 306-323.
#' @examples
#' survey <- segment_transects(simulated_survey$effort, simulated_survey$sightings, length = 10)
#' detection <- fit_detection(survey$observations, truncation = 4, formula = ~beaufort)
#' surface <- fit_surface(count ~ poly(depth, 2), detection, survey,
#'   g0 = c(estimate = 0.8, se = 0.08), n.iter = 1000, seed = 1
#' )
#' surface
#' surface_abundance(surface, simulated_survey$grid, by = "zone")
#' @export
fit_surface <- function(formula, detection, segments, observations = NULL, family = "tweedie",
                        response = "individuals", g0 = NULL, multipliers = NULL, convert_units = 1,
                        ..., strip_width = NULL, segment_area = NULL, sample_fraction = NULL,
                        pool_years = FALSE) {
  stop_if_missing(missing(formula), "formula")
  stop_if_missing(missing(detection), "detection")
  stop_if_missing(missing(segments), "segments")
  check_choice(response, c("individuals", "groups"))
  check_flag(pool_years)
  run <- named_arguments(setdiff(names(formals(zip_fit)), c("formula", "data", "family")), ...)
  earlier <- cautions_of(segments)
  if (inherits(segments, "segmented_survey")) {
    segments <- check_parts(segments)
    observations <- observations %||% segments$observations
    segments <- segments$segments
  }
  parsed <- parse_formulas(formula, names(segments))
  check_surface_formula(parsed[["count"]], names(parsed))
  formulas <- formula_list(formula)
  names(formulas) <- vapply(formulas, response_name, "")
  segments <- placed_segments(segments, any(c("x", "y") %in% unlist(lapply(formulas, all.vars))))
  earlier <- merge_cautions(earlier, cautions_of(segments))
  segments <- with_years(segments)
  if (!is.null(observations)) observations <- match_observations(observations)
  if (!is.null(strip_width)) {
    strip_width <- in_unit(strip_width, strip_metres(segments, observations, convert_units))
    check_number(strip_width, above = 0)
  }
  yearly <- if (!pool_years) yearly_term(formulas$count, parsed$count, segments)
  fitted <- formulas
  if (!is.null(yearly)) fitted$count[[3]] <- call("+", fitted$count[[3]], yearly)
  given <- mget(surface_arguments)
  search <- search_model(segments, given, "count" %in% unlist(lapply(parsed, `[[`, "prey")))
  segments[names(search$columns)] <- search$columns
  segments <- with_cautions(as_table(segments, names(formulas), strict = FALSE), earlier)

  run <- replace(list(n.adapt = 500, n.burnin = 0, n.iter = 2000), names(run), run)
  run$availability <- by_response(run$availability, names(formulas), NULL, "availability")
  run$family <- lapply(by_response(family, names(formulas), "tweedie"), family_name)
  check_surface_family(run$family$count, search)
  run$priors <- with_power_priors(check_prior_list(run$priors), segments[names(formulas)])
  if (!is.null(run$variable.names)) {
    run$variable.names <- c(run$variable.names, sprintf("%s_count", names(search$errors)))
  }
  own <- if (!is.null(yearly)) {
    years <- as.character(surveyed_years(segments))
    raise_caution("yearly_levels", years = years, term = deparse1(yearly))
  }
  fit <- withCallingHandlers(
    do.call(zip_fit, c(list(lapply(fitted, with_search, search), segments), run)),
    cetastat_error_collinear = function(error) if (!is.null(yearly)) stop_yearly_term(error)
  )

  info <- result_info(fit)
  for (name in names(formulas)) {
    info$spec$responses[[name]]$text <- deparse1(fitted[[name]])
    info$settings$arguments$formula[[name]] <- slim_environment(formulas[[name]], names(segments))
  }
  info$call <- call_text(match.call())
  info$cautions <- merge_cautions(info$cautions, cautions_of(observations), search$cautions, own)
  info$surface <- c(search[c("errors", "covered", "sightings", "notes")], list(given = given))
  structure(fit, cetastat = info, class = c("density_surface", class(fit)))
}

# What a surface keeps for a refit, beside its segments and the arguments of `zip_fit()`.
surface_arguments <- c(
  "detection", "observations", "response", "g0", "multipliers", "convert_units", "strip_width",
  "segment_area", "sample_fraction", "pool_years"
)

stop_yearly_term <- function(error) {
  stop_cetastat(c(
    "The survey covers several years, so each has its own level beside the formula's terms.",
    i = "If those terms already tell the years apart, give {.code pool_years = TRUE}."
  ), "collinear", parent = error)
}

surface_info <- function(surface, arg = caller_arg(surface)) {
  check_class(surface, "density_surface", "a fit from fit_surface()", arg)
  result_info(surface)$surface
}

check_surface_formula <- function(parsed, responses) {
  if (is.null(parsed)) {
    stop_cetastat(c(
      "A formula must have the response {.field count}, not only {.field {responses}}.",
      i = "It is made from {.arg observations}, and divided by p where that is needed."
    ), "formula")
  }
  terms <- stats::terms(parsed$fixed)
  in_offsets <- unlist(lapply(term_variables(terms)[attr(terms, "offset")], all.vars))
  if (any(fold_text(in_offsets) %in% c("effort", "off.set", "area", "effective_area"))) {
    stop_formula(parsed$text, "The area searched is in the model already.", "Remove the offset.")
  }
}

check_surface_family <- function(name, search) {
  family <- count_families()[[name]]
  count <- search$columns$count
  if (family$link != "log") {
    stop_cetastat("A density needs a {.arg family} of counts, not {.val {name}}.", "argument")
  }
  check_rows(
    family$whole & count != round(count), count, "count",
    sprintf("hold whole numbers for the %s family", family$label),
    paste0(if (search$are_corrected) "It is the sum of size / p. ", 'Use family = "tweedie".')
  )
}

#' The user's priors, and a Tweedie power of at least 1.2 for each response that is counted
#'
#' Near a power of 1 the density has a spike at each multiple of the dispersion. Whole numbers sit
#' on those spikes, whatever their variance, so the fit would be a Poisson's and far too sure.
#'
#' @param priors (`list`) The user's.
#' @param responses (`data.frame`) The responses' columns.
#' @noRd
with_power_priors <- function(priors, responses) {
  is_whole <- function(x) is.numeric(x) && all(x == round(x), na.rm = TRUE)
  stems <- stem_name("power", union("count", names(Filter(is_whole, responses))))
  prior <- replace(prior_uniform(1.2, 1.99), "optional", TRUE)
  stems <- if (!"power" %in% names(priors)) setdiff(stems, names(priors))
  c(priors, rlang::rep_named(as.character(stems), list(prior)))
}

#' A formula as the count engine is given it
#' @param formula (`formula`) One of the user's.
#' @param search (`list`) From `search_model()`.
#' @noRd
with_search <- function(formula, search) {
  join <- function(sign, sum, terms) Reduce(function(a, b) call(sign, a, b), terms, sum)
  right <- formula[[3]]
  if ("." %in% all.vars(right)) right <- join("-", right, rlang::syms(names(search$columns)[-1]))
  if (response_name(formula) == "count") {
    errors <- Map(function(name, columns) {
      rlang::call2(".error", name, !!!rlang::syms(names(columns)))
    }, names(search$errors), search$errors)
    right <- join("+", right, c(quote(offset(log(effective_area))), unname(errors)))
  }
  rlang::new_formula(formula[[2]], right, rlang::env(environment(formula), offset = stats::offset))
}

#' @export
update.density_surface <- function(object, formula = NULL, ..., response = NULL) {
  surface <- surface_info(object)
  own <- c("segments", surface_arguments)
  changes <- named_arguments(c(own, setdiff(names(formals(zip_fit)), "data")), ...)
  if (rlang::is_string(response, c("individuals", "groups"))) {
    changes$response <- response
    response <- NULL
  }
  is_own <- names(changes) %in% own
  new <- refit_arguments(object, formula, changes[!is_own], response)
  added <- c("effective_area", unlist(lapply(surface$errors, names)))
  new$segments <- with_cautions(new$data[setdiff(names(new$data), added)], cautions_of(new$data))
  given <- surface$given
  if (inherits(changes$segments, "segmented_survey")) given["observations"] <- list(NULL)
  new <- replace(c(new[names(new) != "data"], given), names(changes)[is_own], changes[is_own])
  as_refit(do.call(fit_surface, new), match.call())
}

describe_surface <- function(surface) {
  info <- surface_info(surface)
  sightings <- if (!is.na(info$sightings)) paste(" and", format_number(info$sightings), "sightings")
  c(
    paste0(
      "Density surface of ", info$given$response, ", from ",
      format_number(nrow(spec_of(surface)$data)), " segments", sightings
    ),
    info$notes
  )
}

#' @export
print.density_surface <- function(x, ...) {
  writeLines(c(describe_surface(x), ""))
  NextMethod()
}
