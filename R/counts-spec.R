#' The checked description of a count model: all but the state of its chains
#'
#' It is stored in every model and fit, so its layout is part of the stored format.
#'
#' @inheritParams zip_model
#' @return A list of
#'   * `data`: the user's plain columns.
#'   * `responses`: named by response, prey first. Each has its `name`, `text`, `family`, `count`,
#'     `fixed` (see `linear_part()`), `random` (see `random_term()`), `prey` and `availability`
#'     (see `availability_part()`). It may have `trials`, the formula of its `failures`, and other
#'     `terms` (see `new_term_kind()`).
#'   * `parameters`: see `parameter_table()`.
#'   * `priors`, `mixing`, `prey_centres` and `wide`: see `resolve_priors()`.
#' @noRd
count_spec <- function(formula, data, availability, family, priors, knots = NULL) {
  data <- as_table(data)
  # The data keep their cautions, so that a refit has them too.
  cautions <- cautions_of(data)
  parsed <- parse_formulas(formula, names(data))
  availability <- by_response(availability, names(parsed), ~1)
  family <- lapply(by_response(family, names(parsed), "poisson"), family_name)
  for (one in availability) check_availability(one)
  check_knots(knots, parsed)

  linear <- c(lapply(parsed, `[[`, "fixed"), Filter(Negate(is.null), availability))
  linear <- c(linear, Filter(Negate(is.null), lapply(parsed, `[[`, "failures")))
  columns <- c(
    names(parsed), lapply(linear, columns_of_formula, data), lapply(parsed, `[[`, "random"),
    lapply(parsed, function(one) lapply(one$terms, term_data_columns, data))
  )
  columns <- unique(unlist(columns, use.names = FALSE))
  data <- as_table(data, columns, strict = FALSE)
  for (column in setdiff(columns, names(parsed))) warn_blank_level(data[[column]], column)

  responses <- warn_once(
    Map(response_spec, parsed, availability, family, list(data), list(priors), list(knots))
  )
  warn_unidentified_links(responses)
  spec <- list(
    data = with_cautions(data[vapply(data, is.atomic, NA)], cautions), responses = responses,
    parameters = parameter_table(responses)
  )
  c(spec, resolve_priors(spec, priors))
}

# read.csv() reads an empty cell of text as "", not as NA.
warn_blank_level <- function(x, column) {
  blank <- if (is_categorical(x)) which(grepl("^\\s*$", x, useBytes = TRUE))
  if (length(blank) > 0) {
    raise_caution("blank_level", column = column, n_rows = length(blank), row = blank[1])
  }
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

response_spec <- function(parsed, availability, family, data, priors, knots) {
  name <- parsed$name
  left <- left_side(parsed, family, data)
  if (all(is.na(left$count))) {
    stop_cetastat("Column {.field {name}} has no count: every row is missing.", "missing")
  }
  for (formula in c(parsed$fixed, availability, lapply(parsed$terms, `[[`, "formula"))) {
    if (name %in% as.character(Filter(is.name, term_variables(stats::terms(formula))))) {
      stop_formula(deparse1(formula), paste(name, "can't be a covariate of its own counts."))
    }
  }
  given <- given_coefficients(priors, name)
  fixed <- linear_part(parsed$fixed, data, paste("the formula for", name), given != "some")
  if (given == "none") fixed <- with_overall_level(fixed)
  check_offset(fixed)
  # With one trial a row, a constant availability could not be told from the intercept.
  is_lone_trial <- !is.null(left$trials) && all(left$trials <= 1)
  if (is_lone_trial && identical(availability[[2]], 1)) availability <- NULL
  response <- c(list(name = name, text = parsed$text, family = family), left, list(
    fixed = fixed, random = lapply(parsed$random, random_term, data), prey = parsed$prey,
    availability = availability_part(availability, data, name)
  ))
  response$terms <- build_terms(parsed$terms, data, knots)
  with_unpenalised_columns(response)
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
      raise_caution("unidentified_link", response = response$name, formula = response$text)
    }
    random <- lapply(c(response$random, response$fixed$wide), function(term) {
      arbitrary(max(term$index))[term$index]
    })
    for (basis in term_bases(response$terms)) {
      part <- drop(basis_product(basis, function(levels) t(arbitrary(max(levels))[levels])))
      random <- c(random, list(part / max(abs(part), 1e-100)))
    }
    own <- Reduce(`+`, random, drop(columns %*% arbitrary(ncol(columns))) * sqrt(nrow(x)))
    eta[[response$name]] <- own / sqrt(nrow(x))
  }
}
