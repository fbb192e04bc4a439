# Splits a formula into its fixed terms and the rest.

#' Take the bars, `latent()` and the calls of other terms out of a sum
#' @param sum (`language`) The right-hand side of a formula.
#' @param calls (`character`) From `term_calls()`.
#' @noRd
split_terms <- function(sum, calls) {
  fold_code(sum, summands, function(code, parts) {
    if (length(parts) == 0) {
      return(split_one_term(code, calls))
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
  is_group <- rlang::is_call(code, "(") && !is_bar(code[[2]])
  if (is_group || rlang::is_call(code, "-", n = 2)) {
    list(code[[2]])
  } else if (rlang::is_call(code, "+", n = 2)) {
    arguments_of(code)
  }
}

split_one_term <- function(term, calls) {
  if (rlang::is_call(term, "latent") || is_term_call(term, calls)) {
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

is_bar <- function(code) {
  rlang::is_call(code, c("|", "||"))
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

is_term_call <- function(code, calls) {
  rlang::is_call(code, unname(calls), ns = c("", "mgcv"))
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
