# Program MARK's input: records that end in a semicolon, each a history, a frequency for each group
# and then any covariates, with /* comments */ anywhere.

is_inp_path <- function(x) {
  rlang::is_string(x) && !is.matrix(x) && !grepl("^\\s*[0-9.]*\\s*$", x)
}

#' An .inp file's histories, as from `read_sightings()`, with any `intervals` between occasions
#' @param path (`character(1)`) The file.
#' @inheritParams capture_histories
#' @noRd
read_inp <- function(path, groups, covariates, encoding, id, format) {
  check_readable_file(path)
  if (!is.null(groups)) check_strings(groups)
  if (!is.null(covariates)) check_strings(covariates)
  if (!is.null(encoding)) check_string(encoding)
  records <- inp_records(decode_text(readBin(path, "raw", file.size(path)), encoding))
  numbers <- records$numbers
  run <- run_settings(records$commands)
  format <- format %||% run_format(run$type)
  if (is.null(c(groups, covariates))) {
    groups <- run$groups
    covariates <- run$covariates
  }
  n_groups <- count_inp_groups(records, groups, covariates)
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
  with_intervals(read_history_table(table, id, format), run$intervals)
}

#' What the commands of a run file say of its histories
#' @param commands (`character`) Each command, with single spaces.
#' @noRd
run_settings <- function(commands) {
  setting <- function(pattern) {
    found <- stats::na.omit(capture_groups(commands, paste0("(?i)", pattern))[, 1])
    if (length(found) > 0) trimws(found)
  }
  words <- function(pattern) unlist(strsplit(setting(pattern) %||% character(), "[ ,]+"))
  n_groups <- setting("^proc chmatrix.* groups ?= ?([0-9]{1,4})")
  groups <- if (!is.null(n_groups)) as.character(seq_len(as.integer(n_groups[1])))
  labels <- setting("^glabel ?[(] ?[0-9]+ ?[)] ?=(.+)")
  if (length(labels) == length(groups) && !anyDuplicated(labels)) {
    groups <- labels[order(as.numeric(setting("^glabel ?[(] ?([0-9]+)")))]
  }
  list(
    type = setting("^proc chmatrix.* etype ?= ?([^ ]+)")[1], groups = groups,
    covariates = words("^icovariates (.+)"),
    intervals = suppressWarnings(as.numeric(words("^time intervals? (.+)")))
  )
}

run_format <- function(type) {
  if (is.null(type)) {
    return(NULL)
  }
  if (grepl("^(both|burnham)", type, ignore.case = TRUE)) {
    return("live-dead")
  }
  if (!grepl("^(live|cjs|popan|jolly|prad|link|clos|hug|full|het)", type, ignore.case = TRUE)) {
    stop_cetastat(c(
      "The file is for MARK's data type {.val {type}}, whose histories may not be of sightings.",
      i = 'If they are, give {.arg format} as "live" or "live-dead".'
    ), "format")
  }
  "live"
}

# With dead encounters, the last interval follows the last occasion.
with_intervals <- function(read, intervals) {
  n <- length(read$labels)
  if (length(intervals) == 0) {
    return(read)
  }
  if (!length(intervals) %in% c(n - 1, n) || !all(is.finite(intervals) & intervals > 0)) {
    stop_cetastat(
      "The file's time intervals must be {n - 1} positive number{?s}, for its {n} occasions.",
      "file"
    )
  }
  read$intervals <- intervals[seq_len(n - 1)]
  replace(read, "labels", list(cumsum(c(1, read$intervals))))
}

#' The history `ch`, the `numbers`, the line and any comment on that line, of each record; and
#' the `commands` around them in a run file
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
  statement <- if (any(words == ";")) cumsum(words == ";") else lines
  is_command <- is_field & are_run_commands(words, statement, is_field)
  commands <- vapply(split(words[is_command], statement[is_command]), paste, "", collapse = " ")
  is_field <- is_field & !is_command
  if (!any(is_field)) stop_cetastat("The file has no history.", "empty")

  record <- statement[is_field]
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
    comments = comments[match(at[starts], lines[is_comment])], commands = unname(commands)
  )
}

# A run file starts with `proc`. Its histories end at the next `proc`, which starts the models.
are_run_commands <- function(words, statement, is_field) {
  first <- tolower(as_utf8(words[is_field]))[match(statement, statement[is_field])]
  is_proc <- first %in% "proc"
  has_begun <- cumsum(grepl("^[01.]+$", first)) > 0
  is_proc[is_field][1] & (!has_begun | cumsum(is_proc & has_begun) > 0)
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
      i = "An .inp file has records such as {.code 01101 1;}. Give any other table as a data frame,
           not by its path."
    ), "file")
  }
}

# An .inp file does not say where frequencies end and covariates begin. Whole numbers are all
# frequencies if each record is of one group, or if each history is counted on one line.
count_inp_groups <- function(records, groups, covariates) {
  numbers <- records$numbers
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
  n_groups <- max(sum(cumsum(colSums(numbers != round(numbers))) == 0), 1)
  freq <- numbers[, seq_len(n_groups), drop = FALSE]
  is_pooled <- n_groups == n && !anyDuplicated(records$ch) && any(abs(freq[, 1]) > 1)
  if (!is_pooled && any(rowSums(freq != 0) > 1)) {
    stop_cetastat(c(
      "The file has {n} numbers after each history, and does not say which are the frequencies of
       groups and which are covariates.",
      i = "Name them in {.arg groups} and {.arg covariates}."
    ), "format")
  }
  if (n > 1) raise_caution("inp_columns", n = n, n_groups = n_groups)
  n_groups
}
