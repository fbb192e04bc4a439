# Formulas and conditions in words. Results keep them as text, and the report's reader knows no R.

parsed_or_null <- function(text) {
  tryCatch(str2lang(text), error = function(error) NULL)
}

#' The variables of some terms, as a phrase: `s(x, y) + (1 | site)` is "x, y and site"
#' @param text (`character(1)`) The terms. If they are not code, they stay as they are.
#' @inheritParams write_report
#' @noRd
term_words <- function(text, labels = NULL) {
  code <- parsed_or_null(text)
  variables <- if (is.null(code)) text else all.vars(code)
  join_words(relabel(variables[!startsWith(variables, ".")], labels))
}

join_words <- function(words, last = "and") {
  n <- length(words)
  if (n < 2) toString(words) else paste(toString(words[-n]), last, words[n])
}

#' Text with its formulas in words: "scale ~beaufort" is "scale varying with beaufort"
#' @param text (`character`) The text.
#' @inheritParams write_report
#' @noRd
formula_words <- function(text, labels = NULL) {
  for (i in grep("~", text, fixed = TRUE)) {
    pieces <- strsplit(text[i], " ?~ ?")[[1]]
    text[i] <- paste(c(pieces[1], vapply(pieces[-1], word_terms, "", labels)), collapse = " ")
  }
  text
}

# The terms run to the first comma, colon or stop before which they are whole code.
word_terms <- function(text, labels) {
  ends <- c(gregexpr("[,;:.]( |$)", text)[[1]], nchar(text) + 1) - 1
  end <- Find(function(end) !is.null(parsed_or_null(substr(text, 1, end))), ends)
  if (is.null(end)) {
    return(paste("~", text))
  }
  variables <- term_words(substr(text, 1, end), labels)
  words <- if (nzchar(variables)) paste("varying with", variables) else "constant"
  paste0(words, substring(text, end + 1))
}

comparison_words <- c(
  ">" = "is over", "<" = "is under", ">=" = "is at least", "<=" = "is at most", "==" = "is",
  "!=" = "is not", "%in%" = "is one of", "&" = "and", "|" = "or", ":" = "to"
)

#' A condition in words: `depth > 100` is "depth is over 100". Arithmetic stays as it was written.
#' @param text (`character(1)`) The condition.
#' @inheritParams write_report
#' @noRd
condition_words <- function(text, labels = NULL) {
  operator <- function(code) if (is.call(code)) deparse1(code[[1]]) else ""
  is_worded <- function(code) operator(code) %in% c(names(comparison_words), "!", "(", "c")
  combine <- function(code, parts) {
    if (!is_worded(code)) {
      return(relabel(deparse1(code, backtick = is.call(code)), labels))
    }
    parts <- unlist(parts)
    # In words, nothing else says that "and" binds more tightly than "or".
    is_tight <- operator(code) == "|" & vapply(as.list(code)[-1], operator, "") == "&"
    parts[is_tight] <- sprintf("(%s)", parts[is_tight])
    switch(operator(code),
      "!" = sprintf(if (operator(code[[2]]) == "(") "not %s" else "not (%s)", parts),
      "(" = sprintf("(%s)", parts),
      c = toString(parts),
      paste(parts[1], comparison_words[[operator(code)]], parts[2])
    )
  }
  code <- parsed_or_null(text)
  if (is.null(code)) text else fold_code(code, \(x) if (is_worded(x)) as.list(x)[-1], combine)
}

#' The names of coefficients in words: `scale:(Intercept)` is "scale, intercept"
#' @param names (`character`) The names.
#' @inheritParams write_report
#' @noRd
coefficient_words <- function(names, labels = NULL) {
  names <- sub("(Intercept)", "intercept", names, fixed = TRUE)
  calls <- gregexpr("[[:alpha:]][\\w.]*(\\((?:[^()]++|(?1))*\\))", names, perl = TRUE)
  regmatches(names, calls) <- lapply(regmatches(names, calls), vapply, call_words, "")
  names <- gsub(" ?:", ", ", sub(" [.]([0-9]+)$", ", term \\1", gsub(" TRUE\\b", "", names)))
  relabel_within(trimws(names), labels)
}

# The space at the end parts the words from the level that R puts straight after a call.
call_words <- function(text) {
  variables <- term_words(text)
  name <- sub("[(].*", "", text)
  paste(switch(name,
    I = condition_words(substr(text, 3, nchar(text) - 1)),
    factor = ,
    latent = ,
    s = ,
    te = ,
    rw = ,
    ar1 = ,
    field = variables,
    paste(name, "of", variables)
  ), "")
}
