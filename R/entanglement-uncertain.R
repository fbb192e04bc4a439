#' An input of `mortality()` with its uncertainty, as plain data
#'
#' @param estimate (`numeric(1)`) The point estimate.
#' @param distribution (`character(1)`) One that `draw_uncertain()` knows.
#' @param ... (`any`) Its parameters, and the `stratum` that it is for, if any.
#' @param note (`character`) What the reader of the result must know about this input.
#' @noRd
new_uncertain <- function(estimate, distribution = "fixed", ..., note = character()) {
  list(estimate = estimate, distribution = distribution, ..., note = note)
}

#' @param x (`list`) From `new_uncertain()`.
#' @param n (`integer(1)`) The number of draws, taken from R's generator.
#' @noRd
draw_uncertain <- function(x, n) {
  switch(x$distribution,
    fixed = rep(x$estimate, n),
    draws = x$draws,
    lognormal = x$estimate * stats::rlnorm(n, sdlog = sqrt(log1p(x$cv^2))),
    gamma = stats::rgamma(n, shape = x$mean^2 / x$variance, scale = x$variance / x$mean),
    beta = stats::rbeta(n, x$dead + 0.5, x$alive + 0.5)
  )
}

#' Read a bare number, `c(estimate = , cv = )` or a vector of draws
#' @param x (`any`) The argument.
#' @param arg (`character(1)`) Its name.
#' @param ... (`numeric(1)`) Its range, as for `check_number()`.
#' @noRd
as_uncertain <- function(x, arg, ...) {
  parts <- named_parts(x, c("estimate", "cv"), list(c("estimate", "cv"), "estimate"), arg)
  if (!is.null(parts)) {
    check_number(parts$estimate, ..., arg = arg)
    cv <- check_number(parts$cv %||% 0, min = 0, arg = paste0(arg, '["cv"]'))
    return(new_uncertain(parts$estimate, if (cv > 0) "lognormal" else "fixed", cv = parts$cv))
  }
  check_argument(
    is.numeric(x) && NCOL(x) == 1, x, "a number, c(estimate = , cv = ) or a vector of draws", arg
  )
  check_number(x, ..., scalar = length(x) <= 1, arg = arg)
  x <- as.numeric(x)
  if (length(x) == 1) {
    return(new_uncertain(x))
  }
  if (length(x) == 2) {
    warn_cetastat(c(
      "The two numbers in {.arg {arg}} are taken as two draws.",
      i = "If they are something else, such as an estimate and its CV, name them."
    ), "draws")
  }
  new_uncertain(stats::median(x), "draws", draws = x)
}

#' The parts of a named vector or list, or `NULL` if it has none of the known names
#' @param known (`character`) Names that show `x` is not a vector of draws.
#' @param forms (`list`) The sets of names that are allowed.
#' @inheritParams as_uncertain
#' @noRd
named_parts <- function(x, known, forms, arg) {
  found <- tolower(names(x))
  if (is.object(x) || !any(found %in% known)) {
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

#' Read an abundance, whose CV may come in an argument of its own
#' @inheritParams pbr
#' @noRd
uncertain_abundance <- function(abundance, cv = NULL) {
  stop_if_missing(missing(abundance), "abundance")
  if (!is.null(cv)) {
    check_number(cv, min = 0)
    check_argument(
      is.numeric(abundance) && length(abundance) == 1, abundance, "one number when `cv` is given"
    )
    abundance <- c(estimate = abundance[[1]], cv = cv[[1]])
  }
  as_uncertain(abundance, "abundance", above = 0)
}

#' Read a fatal fraction
#' @inheritParams mortality
#' @noRd
uncertain_fatal <- function(fatal, species = NULL) {
  stop_if_missing(missing(fatal), "fatal")
  if (inherits(fatal, "entanglement_shares")) fatal <- fatal_counts(fatal, species)
  forms <- list(c("dead", "known"), c("dead", "alive"))
  counts <- named_parts(fatal, c(unlist(forms), "cv"), forms, "fatal")
  if (is.null(counts)) {
    check_argument(
      is.numeric(fatal) && length(fatal) > 0 && !(length(fatal) == 2 && isTRUE(any(fatal > 1))),
      fatal, "a fraction from 0 to 1, c(dead = , known = ) or a vector of draws"
    )
    return(as_uncertain(fatal, "fatal", min = 0, max = 1))
  }
  for (part in names(counts)) {
    check_number(counts[[part]], min = 0, whole = TRUE, arg = sprintf('fatal["%s"]', part))
  }
  dead <- counts$dead
  known <- counts$known %||% (dead + counts$alive)
  if (dead > known) {
    stop_cetastat(
      "{.arg fatal} is an impossible fraction: {dead} dead of {known} known outcome{?s}.",
      "argument"
    )
  }
  if (known == 0) {
    stop_cetastat("{.arg fatal} has no outcomes: none is known, dead or alive.", "argument")
  }
  new_uncertain(dead / known, "beta", dead = dead, alive = known - dead)
}

fatal_counts <- function(shares, species) {
  dead <- shares[shares$category == "dead", ]
  if (nrow(dead) == 0) {
    stop_cetastat(c(
      "{.arg fatal} has no category {.val dead}.",
      i = "Give the counts instead, as {.code c(dead = , known = )}."
    ), "argument")
  }
  dead <- rows_of_species(dead, species, "fatal")
  check_argument(nrow(dead) == 1, shares, 'shares with one row for "dead"', "fatal")
  c(dead = dead$x, known = dead$n)
}

#' Read a number of entanglements
#' @inheritParams mortality
#' @noRd
uncertain_entanglements <- function(entanglements, stratum = NULL, species = NULL) {
  stop_if_missing(missing(entanglements), "entanglements")
  x <- entanglements
  if (inherits(x, "incident_matches")) x <- chapman(x, species = species)
  if (inherits(x, "interview_extrapolation") || (is.data.frame(x) && !is.null(x[["weight"]]))) {
    return(uncertain_extrapolation(x, stratum))
  }
  check_argument(is.null(stratum), stratum, "NULL unless `entanglements` has strata")
  if (inherits(x, "chapman_bound")) {
    return(new_uncertain(
      rows_of_species(x, species, "entanglements")$lcl,
      note = "The entanglements are a lower bound, so the deaths and chances are minima."
    ))
  }
  if (is.data.frame(x)) {
    return(uncertain_two_lists(x, species))
  }
  as_uncertain(x, "entanglements", min = 0)
}

# Half the largest weight is added to the total, as Jeffreys' prior adds half a count, so that
# interviews with no whale still leave room for some.
uncertain_extrapolation <- function(x, stratum) {
  note <- if (inherits(x, "interview_extrapolation")) cautions_of(x)
  x <- as_table(x, c("label", "estimate", "variance", "weight"), arg = "entanglements")
  stratum <- stratum %||% if (nrow(x) == 1) x$label else "Total"
  if (is.numeric(stratum) || is.factor(stratum)) stratum <- as.character(stratum)
  check_choice(stratum, x$label)
  row <- x[x$label == stratum, ]
  check_number(row$estimate, min = 0, arg = "entanglements$estimate")
  check_number(row$variance, min = 0, arg = "entanglements$variance")
  check_number(row$weight, above = 0, arg = "entanglements$weight")
  new_uncertain(
    row$estimate, "gamma",
    mean = row$estimate + row$weight / 2, variance = row$variance + row$weight^2 / 2,
    stratum = stratum, note = note
  )
}

uncertain_two_lists <- function(x, species) {
  x <- as_table(x, c("estimate", "variance"), arg = "entanglements")
  x <- rows_of_species(x, species, "entanglements")
  check_argument(nrow(x) == 1 || "m2" %in% names(x), x, "one row of a table", "entanglements")
  row <- if (nrow(x) == 1) x else x[which.max(x$m2), ]
  if (isTRUE(row[["m2"]] == 0)) {
    stop_cetastat(c(
      "{.arg entanglements} has no estimate, since no whale is on both lists.",
      i = "Give the result of {.fn chapman_lower_bound} or {.fn extrapolate_interviews}."
    ), "argument")
  }
  check_number(row$estimate, above = 0, arg = "entanglements$estimate")
  check_number(row$variance, min = 0, arg = "entanglements$variance")
  note <- if (nrow(x) > 1) {
    warn_caution(paste0(
      "The duplicates allow a range of estimates. The smallest, at m2 = ", row$m2,
      ", is used, so the deaths and chances are minima."
    ), "envelope")
  }
  new_uncertain(row$estimate, "lognormal", cv = sqrt(row$variance) / row$estimate, note = note)
}

#' The rows of one species, which must be named if the table has several
#' @param x (`data.frame`) A table, with or without a column `species`.
#' @param species (`character(1)` or `NULL`) The species.
#' @param arg (`character(1)`) The table's name.
#' @noRd
rows_of_species <- function(x, species, arg) {
  present <- unique(x[["species"]])
  if (is.null(species) && length(present) > 1) {
    stop_cetastat(c(
      "{.arg {arg}} has several species: {.val {present}}.",
      i = "Choose one with {.arg species}."
    ), "argument")
  }
  if (is.null(species) || is.null(present)) {
    return(x)
  }
  check_string(species)
  check_choice(fold_name(species), present, "species")
  x[x$species == fold_name(species), ]
}

#' Names without their letter case and outer spaces
#' @param x (`vector`) The names.
#' @noRd
fold_name <- function(x) {
  x <- iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "byte")
  distinct <- unique(x)
  tolower(trimws(distinct, whitespace = "[\\h\\v]"))[match(x, distinct)]
}
