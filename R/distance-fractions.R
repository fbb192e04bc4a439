# The share of each transect's strip or circle that was searched, from the data or an argument.

#' Each transect's `fraction` and `fraction_se`, or `NULL` if a flat file gives none
#' @param transect (`integer`) The transect of each row.
#' @param first (`integer`) The first row of each transect.
#' @inheritParams survey_design
#' @noRd
recorded_fractions <- function(data, transect, first) {
  is_given <- function(column) !all(is.na(.subset2(data, column)))
  read <- function(column, ...) {
    values <- as_numbers(data[[column]], column, max = 1, ...)
    check_constant_within(values, transect, column, "transect")
    values[first]
  }
  if (is_given("Sample.Fraction")) {
    hint <- "Give 1 where all was searched, and 0.5 for one side of a line."
    list(
      fraction = read("Sample.Fraction", above = 0, hint = hint),
      fraction_se = if (is_given("Sample.Fraction.SE")) {
        read("Sample.Fraction.SE", min = 0)
      } else {
        numeric(length(first))
      }
    )
  }
}

#' The fraction by which each transect's area is multiplied, or one for them all
#' @param region (`character`) The label of each transect's stratum.
#' @param transects (`list`) From `survey_design()`.
#' @inheritParams estimate_abundance
#' @noRd
transect_fractions <- function(sample_fraction, region, transects) {
  if (is.null(sample_fraction)) {
    return(transects[["fraction"]] %||% 1)
  }
  if (!is.data.frame(sample_fraction)) {
    return(as.numeric(check_number(sample_fraction, above = 0, max = 1)))
  }
  label <- transects$label
  table <- match_survey_table(sample_fraction, fraction_description, c("Sample.Label", "fraction"))
  keys <- table[intersect(c("Region.Label", "Sample.Label"), names(table))]
  check_rows(duplicated(keys), table$Sample.Label, "Sample.Label", "name each transect once")
  row <- match_groups(list(Region.Label = region, Sample.Label = label)[names(keys)], keys)
  if (anyNA(row)) {
    stop_cetastat(
      "{.arg sample_fraction} has no row for transect {quoted_labels(label[is.na(row)])}.", "value"
    )
  }
  as_numbers(table$fraction, "fraction", above = 0, max = 1)[row]
}

#' How the fractions that were used stand to those in the data
#' @inheritParams estimate_abundance
#' @inheritParams transect_methods
#' @return A `description`, `cautions`, whether a fraction below 1 was taken `from_data`, and the
#'   `cv` that the data state for the fractions used.
#' @noRd
fraction_report <- function(sample_fraction, layout) {
  recorded <- se <- used <- numeric()
  for (fit in layout$fits) {
    transects <- fit$candidates[[1]]$survey$transects
    if (!"fraction" %in% names(transects)) next
    recorded <- c(recorded, transects$fraction)
    se <- c(se, transects$fraction_se)
    used <- c(used, fit$survey$transects$fraction)
  }
  if (is.null(sample_fraction) && length(recorded) == 0) {
    return(list(from_data = FALSE, cv = 0))
  }
  report <- compare_fractions(used, recorded, se, is_given = !is.null(sample_fraction))
  shown <- sample_fraction %||% layout$transects$fraction
  c(report, list(description = describe_fraction(shown, report$cv)))
}

#' @param used,recorded,se (`numeric`) The fractions used, those in the data, and their errors.
#' @param is_given (`logical(1)`) Whether those used came from the argument.
#' @return As for `fraction_report()`, but with no description.
#' @noRd
compare_fractions <- function(used, recorded, se, is_given) {
  excess <- used / recorded - 1 # A third may be typed as 0.33 in one place and not the other.
  from_data <- !is_given && any(recorded < 1)
  type <- c(
    if (any(excess < -0.02)) "fraction_below_data", if (any(excess > 0.02)) "fraction_above_data",
    if (from_data) "fraction_from_data"
  )
  list(
    cautions = if (!is.null(type)) caution(type[1], fractions = range(recorded)),
    from_data = from_data, cv = max(0, (se / recorded)[abs(excess) <= 0.02])
  )
}

describe_fraction <- function(fraction, cv) {
  error <- if (cv > 0) paste0(" (CV ", format_number(cv), ")")
  if (is.data.frame(fraction) || any(fraction != fraction[1])) {
    paste0("Each transect was searched in part, by its own sample fraction", error)
  } else if (fraction[1] < 1) {
    paste0(
      "Each transect was searched in part: the sample fraction is ", format_number(fraction[1]),
      error
    )
  }
}

#' Multipliers, with the error of the sample fraction as one more, whose rate is 1
#' @param multipliers (`list`) From `read_multipliers()`.
#' @param fraction (`list`) From `fraction_report()`.
#' @noRd
with_fraction_error <- function(multipliers, fraction) {
  again <- if (fraction$from_data) multipliers$name[grepl("frac", fold_text(multipliers$name))]
  if (length(again) > 0) {
    stop_cetastat(c(
      "The multiplier {.val {again[1]}} and the column {.field Sample.Fraction} may be the same
       correction, which would then be made twice.",
      i = "If so, leave it out of {.arg multipliers}. If not, give it another name."
    ), "argument")
  }
  if (fraction$cv > 0) {
    more <- list(name = "sample fraction", rate = 1, se = fraction$cv, df = Inf)
    multipliers[names(more)] <- Map(c, multipliers[names(more)], more)
    multipliers$serves <- cbind(multipliers$serves, TRUE)
  }
  multipliers
}
