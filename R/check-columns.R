# What an analysis wants of a table, as data. Each module lists its tables in `<module>-columns.R`.

#' Take a user's table, with the columns that an analysis describes
#'
#' A column's own name, in any letter case, always wins. Failing that, one of its other names is
#' renamed to it, and failing that it takes its default. The table says what was matched and what
#' was assumed, in cautions that it carries to any result that is built `from` it.
#'
#' @param columns (`list`) By name, each column's description, which is a list of:
#'   - `means`: what it holds, in words that follow "taken as".
#'   - `also`: what else people call it. Letter case and punctuation are ignored.
#'   - `perhaps`: names that might be it, but might be something else. They are an error.
#'   - `required`: `TRUE` if the table must have it.
#'   - `default`: the value of every row if it is absent. Without one, it stays absent.
#'   - `argument`: the argument that names the column, if there is one.
#' @inheritParams as_table
#' @noRd
match_table <- function(data, columns, allow_empty = FALSE, arg = caller_arg(data)) {
  force(arg)
  cautions <- cautions_of(data)
  data <- as_table(data, optional = names(columns), allow_empty = allow_empty, arg = arg)
  given <- names(data)
  others <- given[!given %in% names(columns)]
  lacking <- character()
  for (name in names(columns)[!names(columns) %in% given]) {
    column <- columns[[name]]
    found <- if (length(others) > 0) find_other_name(unique(others), name, column, arg)
    if (!is.null(found)) {
      others <- others[others != found]
      names(data)[match(found, names(data))] <- name
      cautions <- c(cautions, raise_caution("column_matched", found = found, means = column$means))
    } else if (!is.null(column$default)) {
      data[[name]] <- rep(column$default, nrow(data))
      cautions <- c(cautions, raise_caution("column_assumed",
        column = name, means = column$means, default = column$default
      ))
    } else if (!is.null(column$required) && column$required) {
      lacking <- c(lacking, name)
    }
  }
  if (length(lacking) > 0) as_table(data, lacking, allow_empty = TRUE, arg = arg)
  if (length(cautions) > 0) set_cautions(data, merge_cautions(cautions)) else data
}

#' The one of a table's other names that a column goes by, or `NULL`
#' @param names (`character`) The names that no column has taken.
#' @param name (`character(1)`) The column's own name.
#' @param column (`list`) Its description.
#' @inheritParams as_table
#' @noRd
find_other_name <- function(names, name, column, arg) {
  bare <- bare_name(names)
  found <- names[bare %in% bare_name(c(name, column$also))]
  if (length(found) == 1) {
    return(found)
  }
  if (length(found) == 0) found <- names[bare %in% bare_name(column$perhaps)]
  if (length(found) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} has no column {.field {name}}, and {.or {.field {found}}} may be
       {column$means}.",
      i = if (is.null(column$argument)) {
        "If so, name it {.field {name}}. If not, remove it or give it another name."
      } else {
        "Say which column is, with {.arg {column$argument}}."
      }
    ), "column")
  }
}

bare_name <- function(x) {
  x <- as.character(x)
  cpp_fold_ascii(x, bare = TRUE) %||% gsub("[^[:alnum:]]", "", fold_text(x))
}

# The names of a count of some things, such as `n_traps` and `Number of traps`.
count_names <- function(things) {
  counts <- c("", "n", "no", "no of", "num", "number of", "total")
  c(outer(counts, things, paste), paste(things, "n"))
}

#' Names without their letter case and outer spaces
#' @param x (`vector`) The names.
#' @noRd
fold_name <- function(x) {
  x <- iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "byte")
  distinct <- unique(x)
  tolower(trimws(distinct, whitespace = "[\\h\\v]"))[match(x, distinct)]
}
