# A term adds A x to a linear predictor, where the coefficients x are jointly normal given a few
# parameters. Smooths, slopes, series and fields all have this form, and differ only in their kind.
# A spec holds each as plain data, and all other code asks its kind through `kind_of()`.

#' The kinds of term, by the name that a stored term knows its own by
#' @noRd
term_kinds <- function() {
  list(
    smooth = smooth_kind(),
    slope = slope_kind(),
    series = series_kind(),
    field = field_kind(),
    error = error_kind()
  )
}

#' Describe a kind of term
#'
#' @param calls (`character`) The functions that stand for it in a formula.
#' @param parse (`function` or `NULL`) Of such a call, its environment and the formula's text. It
#'   returns a `parsed_term()`.
#' @param build (`function`) Of that term, the data, and a list of the model's `knots` and the
#'   formula's parsed `terms`. It returns a list of terms, each with a `name`, its `stems` (see
#'   `term_stem()`), and its `rows` on those data.
#' @param read (`function`) Of a term, a table and the fitted table. It returns the term's values:
#'   a data frame of its variables in the rows of the first.
#' @param rows (`function`) Of a term and values. It returns a list of
#'   * `bases`: for each stem of coefficients, by group, a matrix `x` or a list of `lookups`, each
#'     with a `level` and a `weight` for every row;
#'   * `fixed`: any unpenalised columns;
#'   * `new`: a data frame of the coefficients that the fit lacks, whose levels follow the fitted
#'     ones, and `growth`: by what each row multiplies the variance of its new coefficient;
#'   * `cautions`.
#' @param grid (`function` or `NULL`) Of a term, its fitted values and a number of points along each
#'   axis. It returns values on which to show it.
#' @param jags (`function` or `character(1)`) Of a term and a namer of nodes (see `jags_term()`). It
#'   returns the `code` and `data` of any prior that is not independent, and the stems that this
#'   has `derived` from other nodes. Or else plain text on why JAGS cannot.
#' @param parameters (`list`) From `new_role()`, by name: those that it brings.
#' @param covariance (`function`) Of a term and a `term_finder()`. It returns the `positions` and
#'   Kronecker `factors` of coefficients that are not independent, or `NULL`.
#' @param draw_new (`function` or `NULL`) Of a term, its `new` and a `term_posterior()`. It returns
#'   a matrix of draws by new coefficients for each of its `bases`.
#' @param cautions (`function`) Of a term, its response and the fit.
#' @noRd
new_term_kind <- function(calls, parse, build, rows, grid, jags, read = read_variables,
                          parameters = list(), covariance = function(...) NULL, draw_new = NULL,
                          cautions = function(...) NULL) {
  list(
    calls = calls, parse = parse, build = build, read = read, rows = rows, grid = grid, jags = jags,
    parameters = parameters, covariance = covariance, draw_new = draw_new, cautions = cautions
  )
}

kind_of <- function(term) {
  term_kinds()[[term$kind]]
}

#' The functions that stand for terms, named by kind. A user's own of the same name is not one.
#' @param env (`environment` or `NULL`) The formula's.
#' @noRd
term_calls <- function(env) {
  calls <- lapply(term_kinds(), `[[`, "calls")
  calls <- rlang::set_names(unlist(calls), rep(names(calls), lengths(calls)))
  Filter(function(name) {
    found <- get0(name, env %||% baseenv(), mode = "function")
    is.null(found) || isNamespace(environment(found))
  }, calls)
}

parse_term <- function(call, env, text) {
  calls <- term_calls(env)
  term_kinds()[[names(calls)[calls == rlang::call_name(call)]]]$parse(call, env, text)
}

#' A term as it was written
#' @param kind (`character(1)`) Its kind.
#' @param label (`character(1)`) Its name in messages and figures.
#' @param variables (`list`) The code of each variable, named.
#' @param env (`environment`) The formula's.
#' @param keys (`character`) What `re_formula` knows it by. With none, it is never left out.
#' @param ... (`any`) What else its kind needs.
#' @noRd
parsed_term <- function(kind, label, variables, env, keys = label, ...) {
  protected <- lapply(variables, function(code) if (is.name(code)) code else call("I", code))
  sum <- Reduce(function(a, b) call("+", a, b), protected, 0)
  list(
    kind = kind, label = label, variables = variables, keys = keys,
    formula = rlang::new_formula(NULL, sum, env), ...
  )
}

# The arguments of a term's call, by name and unevaluated.
term_arguments <- function(call, signature, text, usage) {
  tryCatch(
    as.list(match.call(signature, call))[-1],
    error = function(error) stop_formula(text, conditionMessage(error), usage)
  )
}

# Evaluate what a term takes from its formula's environment, such as a mesh.
term_setting <- function(code, env, text) {
  tryCatch(eval(code, env), error = function(error) stop_formula(text, conditionMessage(error)))
}

term_data_columns <- function(term, data) {
  union(columns_of_formula(term$formula, data), term[["group"]]$columns)
}

#' A formula's terms, on the data that they are fitted to
#' @param parsed (`list`) From `parsed_term()`.
#' @param data (`data.frame`) The table.
#' @param knots (`list` or `NULL`) As for `zip_model()`.
#' @noRd
build_terms <- function(parsed, data, knots) {
  do.call(c, lapply(parsed, function(term) {
    term$columns <- term_data_columns(term, data)
    term$formula <- slim_environment(term$formula, term$columns)
    kind_of(term)$build(term, data, list(knots = knots, terms = parsed))
  }))
}

read_variables <- function(term, data, fitted = data) {
  data <- complete_columns(data, term$columns)
  list2DF(Map(function(code, name) {
    x <- carry_variable(code, environment(term$formula), fitted, data, term$label)
    check_argument(
      is.atomic(x) && length(x) == nrow(data), x, "a plain column, with a value for each row", name
    )
    check_covariate(x, name)
    if (is_categorical(x)) x else as.numeric(x)
  }, term$variables, names(term$variables)))
}

# A label as the group of a stem: s(x,y) is s.x.y.
term_name <- function(label) {
  gsub("^[.]|[.]$", "", gsub("[.]+", ".", stem_name(label)))
}

#' One stem of a term's parameters
#' @param role (`character(1)`) See `parameter_roles()`.
#' @param group (`character(1)`) The middle of its name.
#' @param levels (`character`) A label for each element.
#' @param prior (`zip_prior` or `NULL`) Its default prior, if that is not its role's.
#' @param variance (`integer` or `NULL`) For independent coefficients, which of the group's
#'   variances each has.
#' @param start (`numeric(1)`) A multiple of its role's starting values.
#' @noRd
term_stem <- function(role, group, levels = "", prior = NULL, variance = NULL, start = 1) {
  list(
    role = role, group = group, levels = levels, prior = prior, variance = variance, start = start
  )
}

#' A function of a role and some groups that gives the positions of a term's parameters
#' @param spec (`list`) From `count_spec()`.
#' @param response (`character(1)`) The response.
#' @param term (`list`) One of its terms.
#' @noRd
term_finder <- function(spec, response, term) {
  function(role, groups = term$name) {
    unlist(lapply(groups, parameter_positions, spec = spec, role = role, response = response))
  }
}

#' Every stem of every term, with its `positions` and its term's `label`
#' @inheritParams term_finder
#' @noRd
placed_stems <- function(spec) {
  map_terms(spec, function(term, response) {
    find <- term_finder(spec, response$name, term)
    lapply(term$stems, function(stem) {
      variances <- if (!is.null(stem$variance)) find("var", stem$group)[stem$variance]
      c(stem, list(positions = find(stem$role, stem$group), of = variances, label = term$label))
    })
  })
}

# Join what a function of a term and its response gives for every term.
map_terms <- function(spec, f) {
  do.call(c, lapply(unname(spec$responses), function(response) {
    do.call(c, lapply(response$terms, f, response))
  }))
}

covariance_factor <- function(kind, size = 1L, parameters = integer(), ...) {
  list(kind = kind, size = as.integer(size), parameters = parameters, ...)
}

term_covariances <- function(spec) {
  as.list(map_terms(spec, function(term, response) {
    covariance <- kind_of(term)$covariance(term, term_finder(spec, response$name, term))
    if (!is.null(covariance)) list(covariance)
  }))
}

#' The bases of some terms, by group, without those that `re_formula` has left out
#' @param terms (`list`) The terms.
#' @param rows (`list`) The `rows` of each.
#' @noRd
term_bases <- function(terms, rows = lapply(terms, `[[`, "rows")) {
  kept <- function(term, rows) rows$bases[setdiff(names(rows$bases), term$left_out)]
  as.list(do.call(c, Map(kept, terms, rows)))
}

lookup <- function(level, weight = 1) {
  list(level = as.integer(level), weight = rep_len(as.numeric(weight), length(level)))
}

#' A basis times its coefficients, as a matrix of draws by rows
#' @param basis (`list`) One of a term's `bases`.
#' @param coefficients (`function`) Of levels. It gives their draws, a column each.
#' @noRd
basis_product <- function(basis, coefficients) {
  if (!is.null(basis$x)) {
    return(tcrossprod(coefficients(seq_len(ncol(basis$x))), basis$x))
  }
  Reduce(`+`, lapply(basis$lookups, function(one) {
    sweep(coefficients(one$level), 2, one$weight, `*`)
  }))
}

#' The caution for values beyond those that a term was fitted to, if any are
#' @param term (`list`) A term with the `limits` of some of its variables.
#' @param values (`data.frame`) Its values.
#' @param counted (`logical`) The rows that it applies to.
#' @noRd
extrapolation_caution <- function(term, values, counted = TRUE) {
  do.call(c, lapply(names(term$limits), function(name) {
    limits <- term$limits[[name]]
    beyond <- pmax(limits[1] - values[[name]], values[[name]] - limits[2])
    rows <- which(counted & beyond > 1e-9 * diff(limits))
    if (length(rows) > 0) {
      caution("term_extrapolated",
        term = term$label, column = name, limits = limits, n_rows = length(rows), row = rows[1],
        scenario = NULL
      )
    }
  }))
}

# Every combination of some variables' values, with `n` from end to end of each that is a number.
span_values <- function(values, n) {
  axes <- lapply(values, function(x) {
    if (is.numeric(x)) unique(seq(min(x), max(x), length.out = n)) else sort(unique(x))
  })
  expand.grid(axes, KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
}
