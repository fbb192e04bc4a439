# A family is the law of a response, given its linear predictor. A spec holds only its name, and
# all R code asks for the rest through `family_of()`.

#' The families, by the name that users and the engine know them by
#' @noRd
count_families <- function() {
  list(
    poisson = poisson_family(),
    negbin = negbin_family(),
    tweedie = tweedie_family(),
    binomial = binomial_family()
  )
}

#' Describe a family
#'
#' @param label (`character(1)`) Its name in a sentence.
#' @param jags (`function` or `character(1)`) Of the JAGS code for a row's `eta` (with its offset),
#'   `lambda`, `z`, `mu` and `trials`, and for each parameter, as a list. It returns the code of
#'   `lambda` and of the distribution of `y`. Or else plain text on why JAGS has no such family.
#' @param parameters (`list`) From `new_role()`, by name, in the order that the engine takes.
#' @param read (`function`) Of the response's column, its name and the rows' trials. It returns the
#'   checked numbers, which may be missing.
#' @param whole (`logical(1)`) Whether those are whole.
#' @param has_trials (`logical(1)`) Whether they count successes. The left side may then be
#'   `cbind(yes, no)`, and a lone column has one trial a row.
#' @param link (`character(1)`) The link's name.
#' @param level (`function`) Of the known counts, their offsets and their trials. It returns the
#'   constant predictor that gives about their mean.
#' @param glm (`function` or `NULL`) What `glm()` takes for this family.
#' @noRd
new_family <- function(label, jags, parameters = list(), read = read_counts, whole = TRUE,
                       has_trials = FALSE, link = "log", level = log_mean_rate, glm = NULL) {
  list(
    label = label, jags = jags, parameters = parameters, read = read, whole = whole,
    has_trials = has_trials, link = link, level = level, glm = glm
  )
}

#' A response's family, the roles of its parameters, and the level of its mean on the link's scale
#' @param response (`list`) One of a spec's responses.
#' @noRd
family_of <- function(response) {
  count_families()[[response$family]]
}

family_roles <- function(response) {
  as.character(names(family_of(response)$parameters))
}

mean_level <- function(response) {
  known <- !is.na(response$count)
  family_of(response)$level(
    response$count[known], response$fixed$offset[known], response$trials[known]
  )
}

log_mean_rate <- function(count, offset, trials) {
  log((sum(count) + 0.5) / sum(exp(offset)))
}

#' The name of a family, which may be given as `glm()` takes it
#' @param family (`any`) One response's family.
#' @noRd
family_name <- function(family) {
  families <- count_families()
  if (is.function(family) && any(vapply(families, function(one) identical(one$glm, family), NA))) {
    family <- family()
  }
  if (inherits(family, "family")) {
    is_usual <- family$link == (families[[family$family]]$link %||% "log")
    family <- paste0(family$family, if (!is_usual) sprintf("(%s)", family$link))
  }
  check_choice(family, names(families), "family")
  family
}

read_counts <- function(x, name, trials = NULL) {
  count <- as_numbers(x, name, min = 0, whole = TRUE, allow_missing = TRUE)
  check_rows(count > 1e12, count, name, "hold counts of at most 1e12")
  count
}

#' The left side of a formula, on the rows to be fitted
#' @param parsed (`list`) From `parse_formula()`.
#' @param family (`character(1)`) The family's name.
#' @param data (`data.frame`) The table.
#' @return The `count`. With trials, also those, and the formula of any `failures`.
#' @noRd
left_side <- function(parsed, family, data) {
  response <- list(name = parsed$name, family = family)
  has_trials <- family_of(response)$has_trials
  if (!is.null(parsed$failures)) {
    if (!has_trials) {
      stop_formula(
        parsed$text, "It must start with a response: the name of a column.",
        "For cbind(yes, no), use family = \"binomial\"."
      )
    }
    columns <- columns_of_formula(parsed$failures, data)
    response$failures <- list(
      formula = slim_environment(parsed$failures, columns), columns = columns
    )
  }
  response$count <- counts_in(data, response)
  if (has_trials) response$trials <- trials_in(data, response)
  response[setdiff(names(response), c("name", "family"))]
}

#' A response's counts, and its trials, in some rows
#' @param data (`data.frame`) The rows.
#' @inheritParams family_of
#' @noRd
counts_in <- function(data, response) {
  name <- response$name
  column <- as_table(data, name, strict = FALSE, arg = "newdata")[[name]]
  family <- family_of(response)
  count <- family$read(column, name, if (family$has_trials) trials_in(data, response))
  replace(count, is.nan(count), NA) # JAGS takes only NA as missing
}

trials_in <- function(data, response) {
  failures <- response$failures
  if (is.null(failures)) {
    return(rep(1, nrow(data)))
  }
  name <- response$name
  # The trials of cbind(yes, n - yes) are n, whether or not the successes are known.
  is_remainder <- name %in% failures$columns
  needed <- if (is_remainder) setdiff(failures$columns, name) else c(name, failures$columns)
  data <- as_table(data, needed, name, strict = FALSE, arg = "newdata")
  successes <- read_counts(data[[name]] %||% rep(NA, nrow(data)), name)
  data[[name]] <- replace(successes, is.na(successes), 0)
  code <- failures$formula[[2]][[2]]
  values <- try_formula(eval(code, data, environment(failures$formula)))
  values <- read_counts(rep_len(values, nrow(data)), deparse1(code))
  check_rows(
    is.na(values) & !is.na(successes), values, deparse1(code),
    paste("be known wherever", name, "is"), kind = "missing"
  )
  data[[name]] + replace(values, is.na(values), 1)
}
