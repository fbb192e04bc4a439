# Program MARK's input: records that end in a semicolon, each a history, a frequency for each group
# and then any covariates, with /* comments */ anywhere.

is_inp_path <- function(x) {
  rlang::is_string(x) && !is.matrix(x) && !grepl("^\\s*[0-9.]*\\s*$", x)
}

#' An .inp file as a table of `ch`, `freq`, and perhaps the animal's name, `group` and covariates
#' @param path (`character(1)`) The file.
#' @inheritParams capture_histories
#' @noRd
read_inp <- function(path, groups, covariates, encoding, id) {
  check_readable_file(path)
  if (!is.null(groups)) check_strings(groups)
  if (!is.null(covariates)) check_strings(covariates)
  if (!is.null(encoding)) check_string(encoding)
  records <- inp_records(decode_text(readBin(path, "raw", file.size(path)), encoding))
  numbers <- records$numbers
  n_groups <- count_inp_groups(numbers, groups, covariates)
  freq <- numbers[, seq_len(n_groups), drop = FALSE]
  check_inp(rowSums(freq != round(freq)) > 0, records$lines, "has a frequency that is not whole")

  held <- which(t(freq) != 0, arr.ind = TRUE)
  if (nrow(held) == 0) stop_cetastat("Every frequency in the file is 0.", "empty")
  rows <- held[, 2]
  table <- data.frame(ch = records$ch[rows], freq = t(freq)[held])
  names <- records$comments[rows]
  if (!anyNA(names) && all(nzchar(names)) && !anyDuplicated(names)) table[[id]] <- names
  if (n_groups > 1) {
    table$group <- factor(held[, 1], seq_len(n_groups), groups %||% seq_len(n_groups))
  }
  others <- numbers[rows, -seq_len(n_groups), drop = FALSE]
  table[covariates %||% sprintf("covariate%d", seq_len(ncol(others)))] <- as.data.frame(others)
  table
}

#' The history `ch`, the `numbers`, the line and any comment on that line, of each record
#' @param text (`character(1)`) From `decode_text()`.
#' @noRd
inp_records <- function(text) {
  text <- replace_bytes("\u00a0", " ", text)
  pattern <- "(?s)/\\*.*?\\*/|/\\*|//[^\n]*|;|(?:[^\\s;/]|/(?![*/]))++"
  found <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)
  words <- regmatches(text, found)[[1]]
  Encoding(words) <- "UTF-8"
  lines <- findInterval(found[[1]], find_byte(text, "\n"))[seq_along(words)] + 1L
  check_inp(words == "/*", lines, "opens a comment that is never closed")
  is_comment <- startsWith(words, "/*") | startsWith(words, "//")
  is_field <- !is_comment & words != ";"
  if (!any(is_field)) stop_cetastat("The file has no history.", "empty")

  record <- if (any(words == ";")) cumsum(words == ";")[is_field] else lines[is_field]
  fields <- words[is_field]
  starts <- !duplicated(record)
  at <- lines[is_field]
  ch <- fields[starts]
  check_inp(!grepl("^[01.]+$", ch), at[starts], "does not start with a history of 0 and 1", ch)
  check_inp(is_unusual(nchar(ch)), at[starts], "has a history of another length", ch)
  widths <- tabulate(cumsum(starts))
  check_inp(widths == 1, at[starts], "has no frequency after its history", ch)
  check_inp(
    is_unusual(widths), at[starts], "has more or fewer numbers than the rest, or no semicolon", ch
  )
  values <- suppressWarnings(as.numeric(fields[!starts]))
  check_inp(!is.finite(values), at[!starts], "has text where a number belongs", fields[!starts])
  comments <- trimws(gsub("^/[*/]|\\*/$", "", words[is_comment]))
  list(
    ch = ch, numbers = matrix(values, nrow = length(ch), byrow = TRUE), lines = at[starts],
    comments = comments[match(at[starts], lines[is_comment])]
  )
}

is_unusual <- function(sizes) {
  sizes != which.max(tabulate(sizes))
}

check_inp <- function(bad, lines, problem, shown = NULL) {
  first <- which(bad)[1]
  if (!is.na(first)) {
    shown <- if (is.null(shown)) "" else paste0(": ", format_values(abridge(shown[first])))
    stop_cetastat(c(
      "Line {lines[first]} of the file {problem}{shown}.",
      i = "An .inp file has records such as {.code 01101 1;}. Read any other table with
           {.fn read_field_data}."
    ), "file")
  }
}

# The file does not say where frequencies end. Every record has an animal in some group.
count_inp_groups <- function(numbers, groups, covariates) {
  n <- ncol(numbers)
  if (!is.null(c(groups, covariates))) {
    n_groups <- if (is.null(groups)) n - length(covariates) else length(groups)
    if (n_groups < 1 || n_groups + length(covariates %||% seq_len(max(n - n_groups, 0))) != n) {
      stop_cetastat(
        "The file has {n} number{?s} after each history, which does not fit {length(groups)}
         {.arg groups} and {length(covariates)} {.arg covariates}.", "argument"
      )
    }
    return(n_groups)
  }
  n_groups <- max(max.col(numbers != 0, "first"))
  if (n_groups < n) raise_caution("guessed_inp_columns", n = n, n_groups = n_groups)
  n_groups
}
