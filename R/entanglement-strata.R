# Reads the user's interviews and fleet, and puts each of their rows in a stratum.

count_hint <- "Counts are whole numbers of 0 or more, and a missing count is not a zero."

#' A column of whales or interviews
#' @inheritParams as_numbers
#' @noRd
as_tally <- function(x, column, allow_missing = FALSE) {
  if (is.logical(x)) x <- x + 0
  x <- as_numbers(x, column,
    min = 0, whole = TRUE, allow_missing = allow_missing, hint = count_hint
  )
  as_numbers(x, column, max = .Machine$integer.max, allow_missing = TRUE)
}

#' The stratum of each row, as a factor
#' @param table (`data.frame`) The table.
#' @param columns (`character`) The columns whose values are crossed. With none, all rows are one.
#' @param arg (`character(1)`) The table's name.
#' @noRd
as_strata <- function(table, columns, arg) {
  if (length(columns) == 0) {
    return(factor(rep("All", nrow(table))))
  }
  factors <- lapply(columns, function(column) {
    name <- paste0(arg, "$", column)
    x <- as_levels(table[[column]], name)
    check_rows((fold_text(levels(x)) == "")[x], x, name, "have no missing value", kind = "missing")
    check_rows(
      (fold_text(levels(x)) == "total")[x], x, name, "not have a row of totals",
      "Remove the row, which would be counted twice, or rename it."
    )
    x
  })
  if (length(factors) == 1) {
    return(factors[[1]])
  }
  labels <- do.call(paste, c(factors, sep = " / "))
  factor(labels, unique(labels[do.call(order, factors)]))
}

#' The columns that `whales ~ region` names
#' @param formula (`any`) The argument.
#' @noRd
read_strata_formula <- function(formula) {
  wanted <- "a formula such as whales ~ region"
  check_class(formula, "formula", wanted)
  check_formula_size(formula)
  check_argument(length(formula) == 3, deparse1(formula), wanted, "formula")
  strata <- all.vars(formula[[3]])
  operators <- setdiff(all.names(formula[[3]]), strata)
  check_argument(
    all(operators %in% c("+", ":", "*")) && !"." %in% strata, deparse1(formula),
    paste0(wanted, ", with only columns after the ~"), "formula"
  )
  list(counts = all.vars(formula[[2]]), strata = strata)
}

#' The whales and interviews of each row that has any interview
#' @param strata (`character`) The columns of the stratum.
#' @inheritParams extrapolate_interviews
#' @noRd
read_interview_rows <- function(formula, interviews, strata, substrata, n_interviews, variance) {
  size <- interview_row_sizes(interviews, n_interviews)
  name <- deparse1(formula[[2]])
  whales <- try_formula(eval(formula[[2]], interviews, environment(formula)))
  check_argument(length(whales) == nrow(interviews), whales, "one count for each row", name)
  rows <- data.frame(
    stratum = as_strata(interviews, strata, "interviews"), interviews = size,
    whales = as_tally(whales, name, allow_missing = size == 0)
  )
  check_rows(size == 0 & rows$whales > 0, whales, name, "have no whale where there is no interview")
  if (!is.null(substrata)) {
    rows$substratum <- as.integer(as_strata(interviews, substrata, "interviews"))
  }
  if (!is.null(variance)) {
    rows$variance <- as_numbers(
      interviews[[variance]], variance,
      min = 0, allow_missing = size <= 1
    )
    check_rows(
      duplicated(rows$stratum), rows$stratum, toString(strata),
      "have one row a stratum when `variance` is given"
    )
  }
  check_interviews_once(interviews, c(strata, substrata))
  if (all(size == 0)) stop_cetastat("Column {.field {n_interviews}} is 0 in every row.", "empty")
  rows[size > 0, ]
}

interview_row_sizes <- function(interviews, n_interviews) {
  if (!is.null(n_interviews)) {
    return(as_tally(interviews[[n_interviews]], n_interviews))
  }
  if (!all(interviews[["interviews"]] %in% 1)) {
    stop_cetastat(c(
      "Each row would count as one interview, although a column counts the {.field interviews}.",
      i = "If rows are totals, name that column, as in {.code n_interviews = \"interviews\"}.",
      i = "If each row is one interview, remove that column."
    ), "rows")
  }
  rep(1, nrow(interviews))
}

#' Stop if an interview has several rows, which would spread its whales over too many interviews
#' @param table (`data.frame`) The interviews, matched to `interview_columns`.
#' @param within (`character`) The columns that the analysis keeps apart.
#' @noRd
check_interviews_once <- function(table, within) {
  id <- table[["interview"]]
  if (is.null(id)) {
    return(check_species_once(table, within))
  }
  # Interviews may be numbered afresh in each place and year.
  place <- fold_text(names(table)) %in% c("district", "region", "port", "year")
  check_rows(
    duplicated(number_rows(c(list(id), table[place | names(table) %in% within]))) & !is.na(id),
    id, "interview", "have one row for each interview",
    "If there is a row for each species, keep one species. If for each whale, add them up.", "rows"
  )
}

# One row an interview may name the species of its whales. But a table that has as many rows for
# each species in every stratum lists all its interviews once for each.
check_species_once <- function(table, within) {
  species <- if (!"species" %in% within) table[["species"]]
  if (length(unique(species)) < 2) {
    return(invisible())
  }
  stratum <- number_rows(c(list(rep(1, nrow(table))), table[intersect(within, names(table))]))
  n_rows <- table(stratum, number_rows(list(species)))
  if (all(n_rows == n_rows[, 1])) {
    stop_cetastat(c(
      "The interviews come once for each {.field species}, and each row would count as another.",
      i = "Keep one species. If the rows are all different interviews, remove that column."
    ), "rows")
  }
}

#' The vessels of each stratum, and its parent if there is to be pooling
#' @inheritParams read_interview_rows
#' @noRd
read_stratum_fleets <- function(fleet, interviews, strata, parent) {
  fleet <- as_table(fleet, c(strata, parent), "vessels", strict = FALSE)
  fleet <- match_other_columns(fleet, fleet_columns, c(strata, parent), "fleet")
  # The last row of active_vessels() is not a district.
  if ("predicted_jobs" %in% names(fleet) && "label" %in% names(fleet)) {
    fleet <- fleet[!fleet$label %in% "Total", ]
  }
  fleet[strata] <- Map(with_level_order, fleet[strata], interviews[strata])
  stratum <- as_strata(fleet, strata, "fleet")
  vessels <- as_numbers(fleet$vessels, "fleet$vessels", min = 0)
  check_added_rows(
    fleet[setdiff(names(fleet), c(strata, "vessels"))], as.integer(stratum), "stratum",
    "To keep them apart, add that column to the formula.", "fleet",
    repeats = function(x, words) identical(words, "species")
  )
  table <- data.frame(label = levels(stratum), vessels = sum_within(vessels, stratum))
  if (!is.null(parent)) {
    group <- as_strata(fleet, parent, "fleet")
    table$parent <- group[match(table$label, stratum)]
    check_rows(
      group != table$parent[stratum], group, paste0("fleet$", parent),
      "be the same in every row of a stratum", "Each stratum borrows from one parent."
    )
  }
  table
}

# The fleet orders the strata, unless only the interviews' column is a factor.
with_level_order <- function(x, model) {
  if (!is.factor(model) || !is.character(x)) {
    return(x)
  }
  factor(x, union(levels(model), sort(enc2utf8(x), method = "radix")))
}

#' Sums for each level of a factor, with 0 for an unused level
#' @param x (`numeric`) The values.
#' @param group (`factor`) Their groups.
#' @noRd
sum_within <- function(x, group) {
  vapply(split(x, group), sum, 0, USE.NAMES = FALSE)
}
