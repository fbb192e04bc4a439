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

#' @param estimate (`numeric(1)`) The point estimate.
#' @param distribution (`character(1)`) The kind of distribution: see `draw_uncertain()`.
#' @param ... (`any`) Its parameters, and any of these:
#'   - `quantity`: what a result estimates, such as `"abundance"`.
#'   - `label`: the row that it is from.
#'   - `minimum`: `TRUE` if the truth may be any amount larger.
#'   - `bare`: `TRUE` if it came with no word of its error.
#'   - `years`: the years that it covers, if it knows them.
#'   - `found_only`, `corrected`: `TRUE` if it counts only the cases found, or allows for the rest.
#'   - `own_interval`: `TRUE` if an interval is to come from `bracket_draws()`.
#'   - `own_limits`: limits that may be wider than its draws, as for `widen_draws()`.
#' @param cv (`numeric(1)`) Its coefficient of variation.
#' @param cautions (`character` or `NULL`) What the reader of any result built on it must know.
#' @noRd
new_uncertain <- function(estimate, distribution = "fixed", ..., cv = 0, cautions = NULL) {
  structure(
    list(estimate = estimate, cv = cv, ..., cautions = merge_cautions(cautions)),
    class = c(paste0("uncertain_", distribution), "uncertain")
  )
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
#' @param years (`numeric(1)` or `NULL`) The years of the analysis, if it has any.
#' @return `NULL` for what is no estimate.
#' @noRd
#' @export
as_uncertain.default <- function(x, arg, ..., range = list(), years = NULL) {
  check_values <- function(values, scalar) {
    do.call(check_number, c(list(values, scalar = scalar, arg = arg), range))
  }
  parts <- named_parts(x, list(c("estimate", "cv"), "estimate"), arg)
  if (!is.null(parts)) {
    check_values(parts$estimate, TRUE)
    if (is.null(parts$cv)) {
      return(new_uncertain(parts$estimate, bare = TRUE))
    }
    cautions <- check_cv(parts$cv, paste0(arg, '["cv"]'))
    return(uncertain_lognormal(parts$estimate, parts$cv, cautions = cautions))
  }
  if (!is.numeric(x) || NCOL(x) > 1) {
    return(NULL)
  }
  x <- as.numeric(check_values(x, length(x) <= 1))
  if (length(x) == 1) {
    return(new_uncertain(x, bare = TRUE))
  }
  uncertain_draws(x, paired = TRUE, cautions = few_draws_caution(x, arg, years))
}

few_draws_caution <- function(x, arg, years) {
  if (isTRUE(length(x) == years)) {
    stop_cetastat(c(
      "{.arg {arg}} has a value for each of the {years} {.arg years}, but a vector is read as
       draws of one number.",
      i = "Yearly counts go in a table: {.code entanglements = data.frame(year = , entanglements
           = )}. Of anything else, give the average, with its uncertainty."
    ), "argument")
  }
  if (length(x) < 100) {
    warn_caution(paste(
      sprintf("The %d numbers in `%s` are taken as draws of one number,", length(x), arg),
      "and are too few to show its tails. If they are an estimate and its CV, name them.",
      if (arg == "entanglements") "Yearly counts go in a table with `year` and `entanglements`."
    ), "draws")
  }
}

#' The parts of a named vector or list, or `NULL` if it has none of the known names
#' @param forms (`list`) The sets of names that are allowed.
#' @inheritParams as_uncertain
#' @noRd
named_parts <- function(x, forms, arg) {
  found <- tolower(names(x))
  if (is.object(x) || !any(found %in% unlist(forms))) {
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
