# A sum of n terms is n calls deep, and R's stack holds only about a hundred steps of a recursive
# function. So code that walks a formula does it with `fold_code()`, after `check_formula_size()`.

#' Reduce a tree from its leaves up, without recursion
#'
#' @param root (`any`) The top node, usually a call.
#' @param branches (`function`) Of a node. It gives a list of the nodes below, which may be empty.
#' @param combine (`function`) Of a node and a list of the results of its branches.
#' @noRd
fold_code <- function(root, branches, combine) {
  nodes <- list(root)
  below <- list()
  while (length(below) < length(nodes)) {
    more <- branches(nodes[[length(below) + 1]])
    places <- length(nodes) + seq_along(more)
    nodes[places] <- more
    below[[length(below) + 1]] <- places
  }
  results <- vector("list", length(nodes))
  for (i in rev(seq_along(nodes))) {
    results[i] <- list(combine(nodes[[i]], results[below[[i]]]))
    results[below[[i]]] <- list(NULL)
  }
  results[[1]]
}

# terms() can't be interrupted, and its time grows with the cube of the terms written and the square
# of those it makes. R's parser reads 50 brackets within each other, and labels are parsed again.
formula_limits <- list(written = 2000, expanded = 5000, brackets = 50)

#' Refuse a formula that is too long or too deep, before anything else reads it
#' @param formula (`formula`) The formula.
#' @param n_dot (`integer(1)`) The number of columns that a dot stands for.
#' @param arg (`character(1)`) Its name in the message.
#' @noRd
check_formula_size <- function(formula, n_dot = 1, arg = caller_arg(formula)) {
  check <- function(size, limit, excess, hint) {
    if (size > formula_limits[[limit]]) {
      excess <- sprintf(excess, format_number(formula_limits[[limit]]))
      # The call may hold the formula itself, which rlang would walk by recursion.
      stop_cetastat(
        c("{.arg {arg}} {excess}.", i = "{hint}"), c("size", "formula"),
        call = user_call()[1]
      )
    }
  }
  check_written <- function(size) {
    check(size, "written", "has more than %s terms", "Drop some, or join them in a factor.")
  }
  depth <- code_depth(formula, formula_limits$written + formula_limits$brackets)
  check(
    depth$brackets, "brackets", "has brackets more than %s deep",
    "Make the inner part a column of the data."
  )
  check_written(depth$operators)
  terms <- count_terms(formula[[length(formula)]], n_dot)
  check_written(terms[["written"]])
  check(
    terms[["expanded"]], "expanded", "expands to more than %s terms",
    "Keep only the interactions that matter, as in a + b + c + a:b."
  )
}

#' The most `operators` and the most `brackets` that lie within each other
#' @param code (`call`) The code.
#' @param most (`numeric(1)`) The depth beyond which to look no further.
#' @noRd
code_depth <- function(code, most) {
  depth <- list(operators = 0, brackets = 0)
  level <- list(code)
  brackets <- 0
  for (step in seq_len(most + 1)) {
    brackets <- brackets + !vapply(level, is_operation, NA)
    depth <- Map(max, depth, list(step - brackets, brackets))
    inner <- lapply(level, function(call) Filter(is.call, as.list(unclass(call))))
    brackets <- rep(brackets, lengths(inner))
    level <- unlist(inner, recursive = FALSE)
    if (length(level) == 0) break
  }
  depth
}

is_operation <- function(call) {
  is.name(call[[1]]) && grepl("^[-+*/^:~|&!<>=%$@]", as.character(call[[1]]))
}

#' How many terms are `written` in a formula, and at most how many they are `expanded` to
#' @param sum (`language`) The right-hand side.
#' @inheritParams check_formula_size
#' @noRd
count_terms <- function(sum, n_dot) {
  operands <- function(code) {
    if (rlang::is_call(code, c("+", "-", "*", "/", ":", "^", "%in%", "(", "|"))) arguments_of(code)
  }
  fold_code(sum, operands, function(code, parts) {
    if (length(parts) == 0) {
      n <- if (identical(code, quote(.))) n_dot else as.numeric(!is.numeric(code))
      return(c(written = n, expanded = n))
    }
    n <- vapply(parts, `[[`, 0, "expanded")
    expanded <- switch(as.character(code[[1]]),
      "*" = prod(n + 1) - 1,
      ":" = prod(n),
      "^" = sum(choose(n[1], seq_len(min(n[1], highest_order(code))))),
      "-" = ,
      "%in%" = n[1],
      sum(n)
    )
    c(written = sum(vapply(parts, `[[`, 0, "written")), expanded = min(expanded, 1e9))
  })
}

# An invalid power is left for terms() to refuse. By order 20 the count is past any limit.
highest_order <- function(power) {
  order <- power[[length(power)]]
  if (is.numeric(order) && isTRUE(order >= 1)) min(order, 20) else 1
}
