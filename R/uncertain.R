#' An estimate with its distribution: the one way that a result enters another analysis
#'
#' A result that estimates something has a method here, which returns `new_uncertain()` with the
#' `quantity` that it estimates and its `cautions`. An analysis reads its arguments through
#' `read_uncertain()`, and so takes every result of the right quantity.
#'
#' @param x (`any`) A result, or what a user types: a number, `c(estimate = , cv = )` or draws.
#' @param arg (`character(1)`) Its name in messages.
#' @param ... (`any`) What picks a row of a result, such as `stratum`, `region` or `species`. A
#'   method ignores what it has no use for.
#' @noRd
as_uncertain <- function(x, arg, ...) {
  check_parts(x)
  UseMethod("as_uncertain")
}

#' @param estimate,cv (`numeric(1)`) The point estimate, and its coefficient of variation.
#' @param distribution (`character(1)`) One of `distribution_parameters`.
#' @param ... (`any`) That distribution's parameters.
#' @param quantity (`character(1)` or `NULL`) What a result estimates, such as `"abundance"`.
#' @param label (`character(1)` or `NULL`) The row that it is from.
#' @param year (`numeric(1)` or `NULL`) The calendar year that it is for, or the last of them.
#' @param years (`numeric` or `NULL`) The years that it covers: their number, or the calendar years.
#' @param bare (`logical(1)`) Whether it came with no word of its error.
#' @param counts (`character(1)` or `NULL`) For cases: `"found"` if it counts only those that were
#'   found, and `"all"` if it allows for the rest.
#' @param limits (`numeric(2)` or `NULL`) The ends of its own 95% interval.
#' @param own_limits (`list` or `NULL`) Limits that may be wider than its draws, as for
#'   `widen_draws()`.
#' @param origin (`character(1)` or `NULL`) What made its draws. Draws of one origin stay paired.
#' @param series (`list` or `NULL`) The same stock over the years, from `new_series()`. For cases,
#'   the `yearly_series()` that they are the total of.
#' @param checked (`character`) The kinds of block that were looked for in it.
#' @param cautions (`list` or `NULL`) What the reader of any result built on it must know.
#' @noRd
new_uncertain <- function(estimate, distribution = "fixed", ..., cv = 0, quantity = NULL,
                          label = NULL, year = NULL, years = NULL, bare = FALSE, counts = NULL,
                          limits = NULL, own_limits = NULL, origin = NULL, series = NULL,
                          checked = character(), cautions = NULL) {
  cautions <- merge_cautions(cautions)
  fields <- mget(uncertain_fields)
  class <- c(paste0("uncertain_", distribution), "uncertain")
  check_uncertain(structure(c(fields, list(...)), class = class), "estimate")
}

uncertain_fields <- setdiff(names(formals(new_uncertain)), c("distribution", "..."))

distribution_parameters <- list(
  fixed = character(), lognormal = character(), range = "ends", draws = c("draws", "paired"),
  curves = c("low", "central", "high"),
  share = c("yes", "no"), count = c("weight", "df"),
  trend = c("slopes", "sd_years", "walk"),
  interviews = c("variance", "weight", "df"), two_lists = c("n1", "n2", "m2", "scale")
)

#' Stop unless an `uncertain` has its fields and no others, and return it
#' @param x (`any`) The estimate.
#' @param part (`character(1)`) Its name in the message.
#' @noRd
check_uncertain <- function(x, part) {
  parameters <- distribution_parameters[[sub("uncertain_", "", class(x)[1])]]
  is_amount <- function(value) is.numeric(value) && length(value) == 1 && isTRUE(value >= 0)
  is_whole <- !is.null(parameters) && setequal(names(x), c(uncertain_fields, parameters))
  if (!is_whole || !is_amount(x$estimate) || !is_amount(x$cv) || any(lengths(x[parameters]) == 0)) {
    stop_damaged(part, "is not a whole estimate")
  }
  x
}

#' @inheritParams check_uncertain
#' @inheritParams new_uncertain
#' @noRd
add_cautions <- function(x, cautions) {
  x$cautions <- merge_cautions(x$cautions, cautions)
  x
}

#' Whether the truth may be any amount larger than an estimate, or than a result's deaths
#' @param x (`any`) As for `cautions_of()`.
#' @noRd
is_minimum <- function(x) {
  "minimum" %in% names(blocks_among(cautions_of(x)))
}

#' Read an argument that estimates a quantity
#' @param quantity (`character(1)`) What it must estimate, if it is a result.
#' @param wanted (`character(1)`) Plain text that ends "`x` must be ...".
#' @inheritParams as_uncertain
#' @noRd
read_uncertain <- function(x, quantity, wanted, arg, ...) {
  stop_if_missing(missing(x), arg)
  read <- as_uncertain(x, arg, ..., quantity = quantity)
  fits <- !is.null(read) && (read$quantity %||% quantity) == quantity
  check_argument(fits, x, gsub("\\s+", " ", wanted), arg)
  read
}

#' @param range (`list`) The range of the values, as for `check_number()`.
#' @param years (`numeric(1)` or `NULL`) The number of years in the analysis, if it has any.
#' @return `NULL` for what is no estimate.
#' @noRd
#' @export
as_uncertain.default <- function(x, arg, ..., range = list(), years = NULL) {
  check_values <- function(values, scalar) {
    do.call(check_number, c(list(values, scalar = scalar, arg = arg), range))
  }
  forms <- list(c("estimate", "cv"), "estimate", c("estimate", "cv", "year"), c("estimate", "year"))
  parts <- named_parts(x, forms, arg)
  if (!is.null(parts)) {
    check_values(parts$estimate, TRUE)
    if (!is.null(parts$year)) check_calendar_year(parts$year, paste0(arg, '["year"]'))
    if (is.null(parts$cv)) {
      return(new_uncertain(parts$estimate, bare = TRUE, year = parts$year))
    }
    cautions <- check_cv(parts$cv, paste0(arg, '["cv"]'))
    return(uncertain_lognormal(parts$estimate, parts$cv, year = parts$year, cautions = cautions))
  }
  if (!is.numeric(x) || NCOL(x) > 1) {
    return(NULL)
  }
  x <- as.numeric(check_values(x, length(x) <= 1))
  if (length(x) == 1) {
    return(new_uncertain(x, bare = TRUE))
  }
  check_are_draws(x, arg, years)
  uncertain_draws(x,
    paired = TRUE, origin = "given",
    cautions = if (length(x) < 100) raise_caution("few_given_draws", n = length(x), arg = arg)
  )
}

# Two numbers that are no estimate with its CV, nor counts of cases.
is_range <- function(x) {
  is.numeric(x) && length(x) == 2 && !any(tolower(names(x)) %in% unlist(share_forms))
}

# A few numbers are far more likely to be surveys, years or fisheries than draws.
check_are_draws <- function(x, arg, years) {
  if (length(x) < 30 || isTRUE(length(x) == years)) {
    stop_cetastat(c(
      "{.arg {arg}} has only {length(x)} numbers. A vector is read as draws of one number,
       and takes 100 or more.",
      i = "Give an estimate and its CV as {.code c(estimate = , cv = )}.",
      i = if (arg == "abundance") {
        "Give several surveys as {.code data.frame(estimate = , cv = )}, with any {.field year}."
      } else if (arg %in% c("entanglements", "other_deaths")) {
        "Give yearly counts as {.code data.frame(year = , entanglements = )}, and name the numbers
         of several sources, as in {.code c(gillnet = 3, trawl = 1)}."
      }
    ), "argument")
  }
}

calendar_years <- c(1800, 2200)

is_calendar_year <- function(x) {
  is.numeric(x) && length(x) > 0 && isTRUE(all(x >= calendar_years[1] & x <= calendar_years[2]))
}

check_calendar_year <- function(x, arg) {
  check_argument(length(x) == 1 && is_calendar_year(x), x, "a calendar year, such as 2024", arg)
}

#' The parts of a named vector or list, or `NULL` if it has none of the known names
#' @param forms (`list`) The sets of names that are allowed.
#' @inheritParams as_uncertain
#' @noRd
named_parts <- function(x, forms, arg) {
  found <- tolower(names(x))
  if (is.object(x) || !any(found %in% setdiff(unlist(forms), "year"))) {
    return(NULL)
  }
  if (anyDuplicated(found) || !any(vapply(forms, setequal, TRUE, found))) {
    wanted <- vapply(forms, function(form) sprintf("c(%s)", toString(paste(form, "= "))), "")
    stop_cetastat(
      "{.arg {arg}} must be {.or {.code {wanted}}}, but its names are {.val {names(x)}}.",
      "argument"
    )
  }
  stats::setNames(as.list(x), found)
}

#' The one of some labels that a user means, whatever its letter case and spaces
#' @param label (`character(1)`) What the user typed.
#' @param labels (`character`) The labels.
#' @return The label, or `NULL` if none or several fit.
#' @noRd
find_label <- function(label, labels) {
  found <- if (label %in% labels) label else unique(labels[fold_text(labels) == fold_text(label)])
  if (length(found) == 1) found
}

#' The same, with an error if there is none
#' @param arg (`character(1)`) The name of `label` in messages.
#' @inheritParams find_label
#' @noRd
choose_label <- function(label, labels, arg) {
  if (is.numeric(label) || is.factor(label)) label <- as.character(label)
  check_string(label, arg)
  check_choice(find_label(label, labels) %||% label, unique(labels), arg)
}

#' Each year's cases, or `NULL` if the years are not those of the calendar
#' @param year,estimate (`numeric`) The years, and their cases.
#' @noRd
yearly_series <- function(year, estimate) {
  if (is_calendar_year(year)) list(table = data.frame(year, estimate))
}
