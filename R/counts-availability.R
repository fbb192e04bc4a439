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
  called <- functions_called(availability)
  if (any(c("|", "||", "latent", "offset") %in% called)) {
    stop_formula(text, "Availability takes fixed terms only: no bar, latent() or offset().")
  }
  if (any(term_calls(environment(availability)) %in% called)) {
    stop_formula(
      text, "Availability takes fixed terms only: no smooth, series or field.",
      "For a curve, use poly() or splines::ns()."
    )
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

new_availability <- function(response, fitted, newdata) {
  part <- response$availability
  if (is.null(part)) {
    return(NULL)
  }
  what <- paste("the availability formula for", response$name)
  if (part$type == "logistic") {
    return(list(gamma = linear_rows(part, fitted, newdata, what)$x))
  }
  variables <- term_variables(part$terms)
  if (length(variables) == 0) {
    return(list(phi = rep(1L, nrow(newdata))))
  }
  newdata <- complete_columns(newdata, part$columns)
  groups <- carry_variable(variables[[1]], environment(part$terms), fitted, newdata, what)
  list(phi = as.integer(as_known_levels(groups, part$levels, deparse1(variables[[1]]))))
}
