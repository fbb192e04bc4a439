#' Read one or several formulas into their parts, prey before predators
#'
#' @param formula (`formula` or `list`) The user's formulas.
#' @param columns (`character`) The data's columns: a dot stands for those that are no response.
#' @return A list named by response. Each entry has the `name`, the `text`, the one-sided `fixed`
#'   formula, the `random` intercepts (their `columns` and `by`), the other `terms` (see
#'   `parsed_term()`), the names of the `prey`, and any `failures`.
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
  parts <- split_terms(formula[[3]], term_calls(environment(formula)))
  fixed <- rlang::new_formula(NULL, parts$fixed %||% 1, environment(formula))
  fixed <- expand_dot(fixed, covariates, text)
  check_fixed_terms(fixed, text)
  is_latent <- vapply(parts$special, rlang::is_call, NA, "latent")
  prey <- vapply(parts$special[is_latent], parse_latent, "", text)
  special <- parse_special(parts$special[!is_latent], environment(formula), text)
  list(
    name = response_name(formula), text = text, failures = parse_failures(formula), fixed = fixed,
    random = special$random, terms = special$terms, prey = unique(prey)
  )
}

#' The `random` intercepts and the other `terms` that some bars and calls stand for
#' @param calls (`list`) The bars and calls.
#' @inheritParams parse_slopes
#' @noRd
parse_special <- function(calls, env, text) {
  parts <- lapply(unique(calls), function(call) {
    if (is_bar(call)) {
      return(parse_slopes(call, env, text))
    }
    list(terms = list(parse_term(call, env, text)))
  })
  random <- do.call(c, lapply(parts, `[[`, "random"))
  # As among fixed terms, a:b and b:a are one term.
  repeated <- duplicated(lapply(random, function(term) list(sort(term$columns), term$by)))
  list(random = random[!repeated], terms = do.call(c, lapply(parts, `[[`, "terms")))
}

supported_random_terms <- paste(
  "Random terms are in parentheses: (1 | g), (1 | a:b), (1 | a/b), (1 + x | g), (1 + x || g),",
  "or for intercepts alone (1 | gr(g, by = f))."
)

check_fixed_terms <- function(fixed, text) {
  if ("." %in% all.vars(fixed)) {
    stop_formula(text, "It has a dot that can't be written out.", "Name each covariate.")
  }
  inner <- intersect(functions_called(fixed), c("latent", term_calls(environment(fixed))))
  if (length(inner) > 0) {
    stop_formula(
      text, sprintf("It has %s() in an interaction or inside another call.", inner[1]),
      paste0(
        inner[1], "() must be a term of its own, added with +.",
        if (inner[1] %in% c("s", "t2")) " For a smooth in each level, write s(x, by = f)."
      )
    )
  }
  variables <- term_variables(formula_terms(fixed, text))
  if (any(vapply(variables, is_bar, NA))) {
    stop_formula(text, "It has a bar that is not a term of its own.", supported_random_terms)
  }
}

parse_latent <- function(call, text) {
  if (length(call) != 2 || !(is.name(call[[2]]) || rlang::is_string(call[[2]]))) {
    stop_formula(text, "latent() takes the name of one other response, as in latent(prey).")
  }
  as.character(call[[2]])
}

refuse_bar <- function(bar, text) {
  stop_formula(text, sprintf("(%s) is not supported.", deparse1(bar)), supported_random_terms)
}

#' The groups of one bar: `a/b` gives two
#' @param bar (`call`) A call of `|`.
#' @param text (`character(1)`) The formula, for messages.
#' @noRd
parse_bar <- function(bar, text) {
  refuse <- function() refuse_bar(bar, text)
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
