# The levels of a grouping, such as the sites, and each one's departure from the fixed effects.

#' The groupings of some responses' random intercepts, slopes and series, each once
#' @inheritParams choose_term
#' @return A list like those from `random_term()`.
#' @noRd
grouping_terms <- function(spec, response) {
  terms <- do.call(c, lapply(unname(spec$responses[response]), function(one) {
    columns <- Filter(length, lapply(one$terms, grouping_columns))
    c(one$random, lapply(columns, function(names) random_term(list(columns = names), spec$data)))
  }))
  terms[!duplicated(vapply(terms, group_key, ""))]
}

grouping_columns <- function(term) {
  if (term$kind == "series") term$columns else term[["group"]]$columns
}

has_field <- function(spec, response) {
  any(map_terms(spec, function(term, one) term$kind == "field" && one$name %in% response))
}

#' The random term that the user means
#' @param spec (`list`) From `count_spec()`.
#' @param response (`character`) The responses to search, from the last.
#' @param group (`any`) The argument. The last column alone will do, if only one term ends in it.
#' @noRd
choose_term <- function(spec, response, group) {
  terms <- grouping_terms(spec, rev(response))
  if (has_field(spec, response)) terms <- with_places(terms, spec, group)
  if (length(terms) == 0) {
    stop_cetastat("There is no random term in the formula for {.field {response}}.", "argument")
  }
  if (is.null(group)) {
    return(terms[[1]])
  }
  check_string(group)
  written <- vapply(terms, function(term) paste(term$columns, collapse = ":"), "")
  asked <- group_key(list(columns = trimws(strsplit(group, ":", fixed = TRUE)[[1]])))
  found <- which(vapply(terms, function(term) group_key(term) == asked || term$name == group, NA))
  if (length(found) == 0) found <- which(sub(".*:", "", written) == group)
  if (length(found) != 1) {
    stop_cetastat(c(
      "{.arg group} must be a random term of {.field {response}}, not {.val {group}}.",
      i = "Choose from {.val {written}}."
    ), "argument")
  }
  terms[[found]]
}

#' Add the grouping that the user names, since a field has an effect at any places
#' @param terms (`list`) From `grouping_terms()`.
#' @inheritParams choose_term
#' @noRd
with_places <- function(terms, spec, group) {
  columns <- if (rlang::is_string(group)) trimws(strsplit(group, ":", fixed = TRUE)[[1]])
  if (length(columns) > 0 && all(columns %in% names(spec$data))) {
    is_known <- vapply(terms, function(term) {
      identical(utils::tail(term$columns, 1), columns) || setequal(term$columns, columns)
    }, NA)
    if (any(is_known)) {
      return(terms)
    }
    return(list(random_term(list(columns = columns), complete_columns(spec$data, columns))))
  }
  # The years of a series are not what a field's hot-spots are sought among.
  series <- map_terms(spec, function(term, one) if (term$kind == "series") term$columns)
  places <- Filter(function(term) !all(term$columns %in% series), terms)
  if (length(places) == 0) {
    stop_cetastat(c(
      "{.arg group} must be a column of the data that names the places.",
      i = "For a map of the field itself, use {.fn plot_effects}."
    ), "argument")
  }
  places
}

#' A function of a level's number that gives the draws of its effect on a response
#' @param name (`character(1)`) The response.
#' @param term (`list`) From `choose_term()`.
#' @inheritParams hotspots
#' @noRd
level_effects <- function(name, fit, term, total) {
  spec <- spec_of(fit)
  response <- spec$responses[[name]]
  first_rows <- match(seq_along(term$levels), term$index)
  own <- Filter(function(other) group_key(other) == group_key(term), response$random)
  columns <- lapply(own, function(other) {
    positions <- parameter_positions(spec, "effect", name, other$name)[other$index[first_rows]]
    kept_columns(fit, positions)[positions]
  })
  is_own <- function(other) {
    other$kind == "field" || setequal(grouping_columns(other), term$columns)
  }
  averages <- lapply(Filter(is_own, response$terms), average_effect, fit, name)
  rows <- split(seq_along(term$index), term$index)
  prey <- if (total) lapply(response$prey, level_effects, fit, term, total)
  alpha <- if (total) lapply(parameters_with(fit, "alpha", name)$column, column_draws, fit)
  function(level) {
    parts <- lapply(columns, function(column) column_draws(column[level], fit))
    parts <- c(parts, lapply(averages, function(average) average(rows[[level]])))
    Reduce(`+`, c(parts, Map(function(effect, alpha) alpha * effect(level), prey, alpha)), 0)
  }
}

#' A function of some fitted rows that gives the draws of a term's mean effect on them
#' @param term (`list`) A term whose bases are lookups.
#' @param response (`character(1)`) Its response.
#' @inheritParams hotspots
#' @noRd
average_effect <- function(term, fit, response) {
  bases <- term$rows$bases
  lookups <- do.call(c, Map(function(basis, group) {
    positions <- parameter_positions(spec_of(fit), "effect", response, group)
    columns <- kept_columns(fit, positions)[positions]
    lapply(basis$lookups, function(one) list(column = columns[one$level], weight = one$weight))
  }, bases, names(bases)))
  function(rows) {
    gather <- function(part) unlist(lapply(lookups, function(one) one[[part]][rows]), FALSE, FALSE)
    columns <- gather("column")
    weights <- rowsum(gather("weight"), columns, reorder = FALSE) / length(rows)
    used <- unique(columns)
    Reduce(function(sum, k) sum + weights[k] * column_draws(used[k], fit), seq_along(used), 0)
  }
}
