#' Read one or several formulas into their parts, prey before predators
#'
#' @param formula (`formula` or `list`) The user's formulas.
#' @param columns (`character`) The data's columns: a dot stands for those that are no response.
#' @return A list named by response. Each entry has the `name`, the `text`, the one-sided `fixed`
#'   formula, the `random` terms (their `columns` and `by`) and the names of the `prey`.
#' @noRd
parse_formulas <- function(formula, columns = character()) {
  formulas <- if (is.list(formula)) unname(formula) else list(formula)
  check_argument(length(formulas) > 0, formula, "a formula or a list of formulas")
  responses <- vapply(formulas, response_name, "")
  repeated <- unique(responses[duplicated(responses)])
  if (length(repeated) > 0) {
    stop_cetastat("{.field {repeated}} {?is/are} the response of more than one formula.", "formula")
  }
  on_left <- unlist(lapply(formulas, function(one) all.vars(one[[2]])))
  covariates <- columns[!fold_text(columns) %in% c("", fold_text(on_left))]
  parsed <- rlang::set_names(lapply(formulas, parse_formula, covariates), responses)
  parsed[dependency_order(lapply(parsed, `[[`, "prey"))]
}

response_name <- function(formula) {
  check_argument(
    rlang::is_formula(formula), formula,
    "a formula with a response, such as whales ~ depth + (1 | site), or a list of them"
  )
  check_formula_size(formula)
  left <- rlang::f_lhs(formula)
  if (rlang::is_call(left, "cbind", n = 2)) left <- left[[2]]
  if (!is.name(left)) {
    stop_formula(deparse1(formula), "It must start with a response: the name of a column.")
  }
  as.character(left)
}

# The second part of `cbind(yes, no)`, as a one-sided formula.
parse_failures <- function(formula) {
  if (is.call(formula[[2]])) {
    rlang::new_formula(NULL, call("I", formula[[2]][[3]]), environment(formula))
  }
}

parse_formula <- function(formula, covariates = character()) {
  text <- deparse1(formula)
  parts <- split_terms(formula[[3]])
  fixed <- rlang::new_formula(NULL, parts$fixed %||% 1, environment(formula))
  fixed <- expand_dot(fixed, covariates, text)
  check_fixed_terms(fixed, text)
  is_latent <- vapply(parts$special, rlang::is_call, NA, "latent")
  prey <- vapply(parts$special[is_latent], parse_latent, "", text)
  random <- do.call(c, lapply(parts$special[!is_latent], parse_bar, text))
  # As among fixed terms, a:b and b:a are one term.
  repeated <- duplicated(lapply(random, function(term) list(sort(term$columns), term$by)))
  list(
    name = response_name(formula), text = text, failures = parse_failures(formula), fixed = fixed,
    random = random[!repeated], prey = unique(prey)
  )
}

#' Write out the dot of a one-sided formula, leaving no trace of the columns taken away from it
#' @param fixed (`formula`) The fixed terms.
#' @param covariates (`character`) What the dot stands for.
#' @param text (`character(1)`) The formula, for messages.
#' @noRd
expand_dot <- function(fixed, covariates, text) {
  if (!"." %in% all.vars(fixed) || length(covariates) == 0) {
    return(fixed)
  }
  check_formula_size(fixed, length(covariates), "formula")
  columns <- list2DF(rlang::rep_named(covariates, list(0)))
  stats::formula(formula_terms(fixed, text, data = columns, simplify = TRUE))
}

formula_terms <- function(fixed, text, ...) {
  tryCatch(stats::terms(fixed, ...), error = function(e) stop_formula(text, conditionMessage(e)))
}

stop_formula <- function(text, problem, hint = NULL) {
  text <- toString(text, width = 300)
  stop_cetastat(
    c("Can't use the formula {.code {text}}.", x = "{problem}", i = if (!is.null(hint)) "{hint}"),
    "formula"
  )
}

supported_random_terms <- paste(
  "Random terms are intercepts, in parentheses:",
  "(1 | g), (1 | a:b), (1 | a/b) or (1 | gr(g, by = f))."
)

#' Take the bars and `latent()` calls out of a sum of terms
#' @param sum (`language`) The right-hand side of a formula.
#' @noRd
split_terms <- function(sum) {
  fold_code(sum, summands, function(code, parts) {
    if (length(parts) == 0) {
      return(split_one_term(code))
    }
    fixed <- Filter(Negate(is.null), lapply(parts, `[[`, "fixed"))
    fixed <- switch(as.character(code[[1]]),
      "(" = if (length(fixed) > 0) call("(", fixed[[1]]),
      "-" = call("-", parts[[1]]$fixed %||% 1, code[[3]]),
      "+" = Reduce(function(a, b) call("+", a, b), fixed)
    )
    list(fixed = fixed, special = do.call(c, lapply(parts, `[[`, "special")))
  })
}

summands <- function(code) {
  is_group <- rlang::is_call(code, "(") && !rlang::is_call(code[[2]], c("|", "||"))
  if (is_group || rlang::is_call(code, "-", n = 2)) {
    list(code[[2]])
  } else if (rlang::is_call(code, "+", n = 2)) {
    arguments_of(code)
  }
}

split_one_term <- function(term) {
  if (rlang::is_call(term, "latent")) {
    return(list(special = list(term)))
  }
  if (rlang::is_call(term, "(")) {
    return(list(special = list(term[[2]])))
  }
  if (rlang::is_call(term, "offset", ns = "stats")) {
    term[[1]] <- quote(offset) # terms() would take stats::offset() for a covariate
  }
  list(fixed = term)
}

check_fixed_terms <- function(fixed, text) {
  if ("." %in% all.vars(fixed)) {
    stop_formula(text, "It has a dot that can't be written out.", "Name each covariate.")
  }
  if ("latent" %in% functions_called(fixed)) {
    stop_formula(
      text, "It has latent() in an interaction or inside another call.",
      "latent() must be a term of its own, added with +."
    )
  }
  variables <- term_variables(formula_terms(fixed, text))
  if (any(vapply(variables, rlang::is_call, NA, c("|", "||")))) {
    stop_formula(text, "It has a bar that is not a term of its own.", supported_random_terms)
  }
}

parse_latent <- function(call, text) {
  if (length(call) != 2 || !(is.name(call[[2]]) || rlang::is_string(call[[2]]))) {
    stop_formula(text, "latent() takes the name of one other response, as in latent(prey).")
  }
  as.character(call[[2]])
}

#' The random terms of one bar: `a/b` gives two
#' @param bar (`call`) A call of `|`.
#' @param text (`character(1)`) The formula, for messages.
#' @noRd
parse_bar <- function(bar, text) {
  refuse <- function() {
    stop_formula(text, sprintf("(%s) is not supported.", deparse1(bar)), supported_random_terms)
  }
  if (!identical(bar[[2]], 1) && !identical(bar[[2]], 1L)) refuse()
  inner_groups <- function(group) {
    is_wrapped <- rlang::is_call(group, c("(", "factor", "as.factor"), n = 1)
    if (is_wrapped || rlang::is_call(group, c(":", "/"), n = 2)) {
      arguments_of(group)
    } else if (!is.name(group)) {
      refuse()
    }
  }
  expand <- function(group) fold_code(group, inner_groups, join_groups)
  group <- bar[[3]]
  by <- NULL
  if (rlang::is_call(group, "gr")) {
    arguments <- tryCatch(match.call(function(group, by) NULL, group), error = function(e) refuse())
    by <- if (!is.null(arguments$by)) unlist(expand(arguments$by))
    if (length(by) > 1) refuse()
    group <- arguments$group
  }
  lapply(expand(group), function(columns) list(columns = columns, by = by))
}

#' The columns of each random term that a grouping stands for
#' @param group (`language`) The grouping.
#' @param parts (`list`) The same for each of its operands.
#' @noRd
join_groups <- function(group, parts) {
  if (length(parts) < 2) {
    return(if (is.name(group)) list(as.character(group)) else parts[[1]])
  }
  outer <- parts[[1]]
  cross <- function(columns) lapply(parts[[2]], function(more) union(columns, more))
  nested <- rlang::is_call(group, "/")
  if (nested) c(outer, cross(unique(unlist(outer)))) else do.call(c, lapply(outer, cross))
}

#' An order of the responses in which each follows its prey
#'
#' Ties go by name, so the order in which the formulas were listed changes no draw.
#'
#' @param prey (`list`) The prey of each response, named by response.
#' @noRd
dependency_order <- function(prey) {
  unknown <- setdiff(unlist(prey), names(prey))
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "{.fn latent} names {.field {unknown}}, which {?is/are} not the response of any formula.",
      i = "Give {cli::qty(unknown)}{?it/each} a formula, or use the column as a plain covariate."
    ), "formula")
  }
  placed <- character()
  while (length(placed) < length(prey)) {
    left <- setdiff(names(prey), placed)
    ready <- left[vapply(prey[left], function(needs) all(needs %in% placed), NA)]
    if (length(ready) == 0) stop_cycle(prey[left])
    placed <- c(placed, sort(ready, method = "radix"))
  }
  placed
}

stop_cycle <- function(prey) {
  path <- names(prey)[1]
  while (!anyDuplicated(path)) {
    path <- c(path, intersect(prey[[path[length(path)]]], names(prey))[1])
  }
  cycle <- paste(path[match(path[length(path)], path):length(path)], collapse = " -> ")
  stop_cetastat(c(
    "The {.fn latent} terms form a cycle: {cycle}.",
    i = "No response can depend on itself. Remove one of these terms."
  ), "cycle")
}
