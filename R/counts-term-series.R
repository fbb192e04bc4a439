# A series has a coefficient for every step of time from the first to the last, observed or not.
# The variance of `ar1()` is that of its values, and of `rw()` that of its steps.

series_kind <- function() {
  rho <- new_role(new_prior("uniform", min = -1, max = 1), effect = "ran_pars", limits = c(-1, 1))
  new_term_kind(
    c("ar1", "rw"), parse_series, build_series, series_rows, series_grid, jags_series,
    read = read_series, parameters = list(rho = rho), covariance = series_covariance,
    draw_new = draw_new_steps
  )
}

# A random walk's precision is dense, because its values sum to zero.
most_steps <- c(ar1 = 1e5, rw = 1000)

parse_series <- function(call, env, text) {
  dynamics <- rlang::call_name(call)
  usage <- sprintf("%1$s() takes one column of whole steps of time, as in %1$s(year).", dynamics)
  time <- term_arguments(call, function(time) NULL, text, usage)$time
  if (is.null(time) || is_bar(time)) stop_formula(text, usage)
  variables <- rlang::set_names(list(time), deparse1(time))
  label <- sprintf("%s(%s)", dynamics, names(variables))
  parsed_term("series", label, variables, env, dynamics = dynamics)
}

read_series <- function(term, data, fitted = data) {
  values <- read_variables(term, data, fitted)
  values[[1]] <- as_steps(values[[1]], names(values))
  values
}

#' Times as whole numbers. A date counts in days, and years may be given as a factor.
#' @param x (`vector`) The column.
#' @param name (`character(1)`) Its name.
#' @noRd
as_steps <- function(x, name) {
  steps <- if (is_categorical(x)) suppressWarnings(as.numeric(as.character(x))) else x
  check_rows(
    is.na(steps) | steps != round(steps) | abs(steps) > 1e15, x, name, "hold whole steps of time",
    "Number the steps, as years or as months since the start."
  )
  steps
}

#' The `first` of some steps, and the number `n` from it to the last
#' @param steps (`numeric`) From `as_steps()`.
#' @param label (`character(1)`) The term, for messages.
#' @param most (`numeric(1)`) The most allowed.
#' @noRd
step_span <- function(steps, label, most) {
  ends <- range(steps)
  n <- diff(ends) + 1
  if (n == 1) {
    stop_cetastat(c(
      "{.code {label}} needs more than one time, and every row has {ends[1]}.",
      i = "Remove the term."
    ), "level")
  }
  if (n > most) {
    stop_cetastat(c(
      "{.code {label}} would have {format_number(n)} steps, one for each whole number from
       {ends[1]} to {ends[2]}.",
      i = "The limit is {format_number(most)}. Count time in longer steps, or use a smooth."
    ), "size")
  }
  list(first = ends[1], n = as.integer(n))
}

span_steps <- function(span) {
  span$first + seq_len(span$n) - 1
}

step_labels <- function(steps) {
  sprintf("%.0f", steps)
}

#' How far each step is after a span, or if negative before it; 0 within it
#' @param span (`list`) From `step_span()`.
#' @param name (`character(1)`) The column, for messages.
#' @inheritParams step_span
#' @noRd
steps_ahead <- function(steps, span, name, most) {
  last <- span$first + span$n - 1
  ahead <- pmax(0, steps - last) - pmax(0, span$first - steps)
  check_rows(
    abs(ahead) > most, steps, name,
    sprintf("be within %d steps of the fitted times, %.0f to %.0f", most, span$first, last)
  )
  ahead
}

build_series <- function(term, data, context) {
  values <- read_series(term, data)
  term$name <- term_name(names(values))
  term$span <- step_span(values[[1]], term$label, most_steps[[term$dynamics]])
  term$stems <- c(
    list(term_stem("effect", term$name, step_labels(span_steps(term$span)), start = 0)),
    lapply(c("var", if (term$dynamics == "ar1") "rho"), term_stem, term$name)
  )
  term$rows <- series_rows(term, values)["bases"]
  list(term)
}

series_rows <- function(term, values) {
  ahead <- steps_ahead(values[[1]], term$span, names(values), 1000)
  new <- setdiff(ahead, 0)
  level <- ifelse(ahead == 0, values[[1]] - term$span$first + 1, term$span$n + match(ahead, new))
  list(
    bases = rlang::set_names(list(list(lookups = list(lookup(level)))), term$name),
    new = data.frame(ahead = new),
    growth = cbind(if (term$dynamics == "rw") abs(ahead) else ahead != 0)
  )
}

series_grid <- function(term, values, n) {
  list2DF(rlang::set_names(list(span_steps(term$span)), names(values)))
}

series_covariance <- function(term, find) {
  list(positions = find("effect"), factors = list(
    covariance_factor("variance", 1, find("var")),
    covariance_factor(term$dynamics, term$span$n, find("rho"))
  ))
}

# Either series has the same law backwards as forwards.
draw_new_steps <- function(term, new, posterior) {
  is_walk <- term$dynamics == "rw"
  rho <- if (is_walk) 1 else drop(posterior$get("rho"))
  sd <- sqrt(drop(posterior$get("var")) * if (is_walk) 1 else 1 - rho^2)
  drawn <- matrix(0, posterior$n, nrow(new))
  for (way in unique(sign(new$ahead))) {
    value <- drop(posterior$get("effect", at = if (way > 0) term$span$n else 1))
    for (ahead in way * seq_len(max(way * new$ahead))) {
      value <- rho * value + sd * with_seed(posterior$seed(ahead), stats::rnorm(posterior$n))
      drawn[, new$ahead == ahead] <- value
    }
  }
  list(drawn)
}

jags_series <- function(term, name) {
  effect <- name("effect")
  precision <- name("var", purpose = "precision")
  loop <- function(from, ...) sprintf("for (j in %d:%d) { %s }", from, term$span$n, sprintf(...))
  if (term$dynamics == "ar1") {
    return(list(code = c(
      sprintf("%s[1] ~ dnorm(0, %s)", effect, precision),
      loop(2, "%1$s[j] ~ dnorm(%2$s * %1$s[j - 1], %3$s / (1 - %2$s^2))", effect, name("rho"),
           precision)
    )))
  }
  walk <- name("effect", purpose = "walk")
  list(derived = effect, code = c(
    sprintf("%s[1] <- 0", walk),
    loop(2, "%1$s[j] ~ dnorm(%1$s[j - 1], %2$s)", walk, precision),
    loop(1, "%1$s[j] <- %2$s[j] - mean(%2$s)", effect, walk)
  ))
}
