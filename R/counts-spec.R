#' The checked description of a count model: all but the state of its chains
#'
#' It is stored in every model and fit, so its layout is part of the stored format.
#'
#' @inheritParams zip_model
#' @return A list of
#'   * `data`: the user's plain columns.
#'   * `responses`: named by response, prey first. Each has its `name`, `text`, `family`, `count`,
#'     `fixed` (see `linear_part()`), `random` (see `random_term()`), `prey` and `availability`
#'     (see `availability_part()`).
#'   * `parameters`: see `parameter_table()`.
#'   * `priors`, `mixing`, `prey_centres` and `wide`: see `resolve_priors()`.
#' @noRd
count_spec <- function(formula, data, availability, family, priors) {
  data <- as_table(data)
  parsed <- parse_formulas(formula, names(data))
  availability <- by_response(availability, names(parsed), ~1)
  family <- lapply(by_response(family, names(parsed), "poisson"), family_name)
  for (one in availability) check_availability(one)

  linear <- c(lapply(parsed, `[[`, "fixed"), Filter(Negate(is.null), availability))
  columns <- c(
    names(parsed), lapply(linear, columns_of_formula, data), lapply(parsed, `[[`, "random")
  )
  columns <- unique(unlist(columns, use.names = FALSE))
  data <- as_table(data, columns, strict = FALSE)
  for (column in setdiff(columns, names(parsed))) warn_blank_level(data[[column]], column)

  responses <- warn_once(Map(response_spec, parsed, availability, family, list(data), list(priors)))
  warn_unidentified_links(responses)
  spec <- list(
    data = data[vapply(data, is.atomic, NA)], responses = responses,
    parameters = parameter_table(responses)
  )
  c(spec, resolve_priors(spec, priors))
}

# read.csv() reads an empty cell of text as "", not as NA.
warn_blank_level <- function(x, column) {
  blank <- if (is_categorical(x)) which(grepl("^\\s*$", x, useBytes = TRUE))
  if (length(blank) > 0) {
    warn_cetastat(c(
      "Column {.field {column}} is blank in {length(blank)} row{?s}, first in row {blank[1]}.",
      i = "Blank is taken as a level. If it means missing, fill it in or remove the rows."
    ), "levels")
  }
}

#' The name of a family, which may be given as `glm()` takes it
#' @param family (`any`) One response's family.
#' @noRd
family_name <- function(family) {
  if (identical(family, stats::poisson)) family <- family()
  if (inherits(family, "family")) {
    family <- paste0(family$family, if (family$link != "log") sprintf("(%s)", family$link))
  }
  check_choice(family, c("poisson", "negbin"), "family")
  family
}

#' An argument that is one value for all responses, or a list named by response
#' @param x (`any`) The argument.
#' @param responses (`character`) The responses.
#' @param default (`any`) The value for a response that a list leaves out.
#' @param arg (`character(1)`) The argument's name.
#' @noRd
by_response <- function(x, responses, default, arg = caller_arg(x)) {
  is_several <- (is.list(x) && !inherits(x, "family")) || (is.character(x) && rlang::is_named(x))
  if (!is_several) {
    return(rlang::rep_named(responses, list(x)))
  }
  wrong <- rlang::names2(x)[!rlang::names2(x) %in% responses | duplicated(rlang::names2(x))]
  if (length(wrong) > 0) {
    stop_cetastat(c(
      "A list for {.arg {arg}} must name each response at most once, but has {.val {wrong}}.",
      i = "The responses are {.field {responses}}."
    ), "argument")
  }
  replace(rlang::rep_named(responses, list(default)), names(x), as.list(x))
}

response_spec <- function(parsed, availability, family, data, priors) {
  name <- parsed$name
  count <- as_numbers(data[[name]], name, min = 0, whole = TRUE, allow_missing = TRUE)
  count[is.nan(count)] <- NA # JAGS takes only NA as missing
  check_rows(count > 1e12, count, name, "hold counts of at most 1e12")
  if (all(is.na(count))) {
    stop_cetastat("Column {.field {name}} has no count: every row is missing.", "missing")
  }
  for (formula in c(parsed$fixed, availability)) {
    if (name %in% as.character(Filter(is.name, term_variables(stats::terms(formula))))) {
      stop_formula(deparse1(formula), paste(name, "can't be a covariate of its own counts."))
    }
  }
  given <- given_coefficients(priors, name)
  fixed <- linear_part(parsed$fixed, data, paste("the formula for", name), given != "some")
  if (given == "none") fixed <- with_overall_level(fixed)
  check_offset(fixed)
  list(
    name = name, text = parsed$text, family = family, count = count, fixed = fixed,
    random = lapply(parsed$random, random_term, data), prey = parsed$prey,
    availability = availability_part(availability, data, name)
  )
}

#' A random term
#' @param term (`list`) Its `columns` and `by`.
#' @param data (`data.frame`) The table.
#' @return Its `name` and `columns`; `keys`, the text of each column for each level; the `levels`'
#'   labels; each row's level, `index`; and `by`, with the `column`, its `levels`, and the `index`
#'   among those of each of the term's levels.
#' @noRd
random_term <- function(term, data) {
  factors <- Map(as_levels, data[term$columns], term$columns)
  index <- rank_rows(lapply(factors, as.integer))
  first_rows <- match(seq_len(max(index)), index)
  keys <- lapply(factors, function(x) as.character(x[first_rows]))
  result <- list(
    name = paste(term$columns, collapse = "."), columns = term$columns, keys = keys,
    levels = do.call(paste, c(unname(keys), sep = ":")), index = index, by = NULL
  )
  if (!is.null(term$by)) result$by <- variance_groups(result, term$by, data)
  result
}

variance_groups <- function(term, column, data) {
  by <- as_levels(data[[column]], column)
  first_rows <- match(seq_along(term$levels), term$index)
  stray <- which(by != by[first_rows][term$index])[1]
  if (!is.na(stray)) {
    level <- term$index[stray]
    rows <- c(first_rows[level], stray)
    places <- sprintf("%s in row %d", format_values(by[rows]), rows)
    stop_cetastat(c(
      "Each {.field {term$name}} must be in one {.field {column}} to take its variance.",
      x = "{.val {term$levels[level]}} is in {places[1]} and in {places[2]}."
    ), "level")
  }
  list(column = column, levels = levels(by), index = as.integer(by[first_rows]))
}

check_availability <- function(availability) {
  if (is.null(availability)) {
    return(invisible())
  }
  check_argument(
    rlang::is_formula(availability), availability, "a one-sided formula such as ~season, or NULL"
  )
  text <- deparse1(availability)
  if (!is.null(rlang::f_lhs(availability))) {
    stop_formula(
      text, "Availability takes a one-sided formula.",
      "To give each response its own, use a list, as in list(whales = ~season)."
    )
  }
  if (any(c("|", "||", "latent", "offset") %in% functions_called(availability))) {
    stop_formula(text, "Availability takes fixed terms only: no bar, latent() or offset().")
  }
  check_fixed_terms(availability, text)
}

#' A response's availability
#' @param formula (`formula` or `NULL`) The user's formula.
#' @param data (`data.frame`) The table.
#' @param response (`character(1)`) The response, for messages.
#' @return `NULL`, or a list with its `text` and `type`. The type `"level"` has the `levels` and
#'   each row's `index`, with `columns` and `terms` to find those for new rows. The type
#'   `"logistic"` has the fields of `linear_part()`.
#' @noRd
availability_part <- function(formula, data, response) {
  if (is.null(formula)) {
    return(NULL)
  }
  what <- paste("the availability formula for", response)
  columns <- columns_of_formula(formula, data)
  frame <- linear_frame(slim_environment(formula, columns), columns, data, what)
  text <- deparse1(formula)
  if (length(frame) > 1 || (length(frame) == 1 && !is_categorical(frame[[1]]))) {
    return(c(list(type = "logistic", text = text), linear_part(formula, data, what)))
  }
  if (length(frame) == 0 && attr(attr(frame, "terms"), "intercept") == 0) {
    stop_formula(text, "It has no term.", "For no zero inflation, use availability = NULL.")
  }
  groups <- as_levels(if (length(frame) == 1) frame[[1]] else character(nrow(data)), names(frame))
  list(
    type = "level", text = text, columns = columns, terms = attr(frame, "terms"),
    levels = levels(groups), index = as.integer(groups)
  )
}

check_offset <- function(fixed) {
  offset <- fixed$offset
  calls <- term_variables(fixed$terms)[attr(fixed$terms, "offset")]
  text <- paste(vapply(calls, deparse1, ""), collapse = " + ")
  hint <- "An offset is on the log scale: for effort, write offset(log(effort))."
  check_rows(abs(offset) > 200, offset, text, "be between -200 and 200", hint)
  looks_raw <- !grepl("log|ln", text, ignore.case = TRUE) && min(offset) >= 0 &&
    (max(offset) > 15 || diff(range(offset)) > 7)
  if (looks_raw || max(abs(offset)) > 30) {
    warn_cetastat(c(
      "{.code {text}} runs from {signif(min(offset), 3)} to {signif(max(offset), 3)}.",
      i = "{hint}"
    ), "offset")
  }
}

#' Warn of a `latent()` term that the predator's fixed effects could stand in for
#'
#' Arbitrary values of the prey's effects show what patterns its predictor can take. A predator's
#' random terms are no such trouble, because their prior pins them down.
#'
#' @param responses (`list`) The responses of a spec.
#' @noRd
warn_unidentified_links <- function(responses) {
  used <- 0
  arbitrary <- function(n) {
    used <<- used + n
    sin((used - n + seq_len(n))^2)
  }
  eta <- list()
  for (response in responses) {
    x <- response$fixed$x
    columns <- cbind(
      qr.Q(qr(x, tol = 0))[, seq_len(ncol(x)), drop = FALSE], do.call(cbind, eta[response$prey])
    )
    rank <- function(j) qr(beside_wide(columns[, j, drop = FALSE], response$fixed))$rank
    n_prey <- length(response$prey)
    if (n_prey > 0 && rank(TRUE) < rank(seq_len(ncol(x))) + n_prey) {
      warn_cetastat(c(
        "In {.code {response$text}}, {.field alpha} can't be told from the other terms.",
        i = "Only priors separate them. The prey needs a term that these fixed effects lack."
      ), "unidentified")
    }
    random <- lapply(c(response$random, response$fixed$wide), function(term) {
      arbitrary(max(term$index))[term$index]
    })
    own <- Reduce(`+`, random, drop(columns %*% arbitrary(ncol(columns))) * sqrt(nrow(x)))
    eta[[response$name]] <- own / sqrt(nrow(x))
  }
}
