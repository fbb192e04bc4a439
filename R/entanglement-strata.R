# From the user's interviews and fleet to one row a stratum. Symbols are MacLennan et al.'s: a
# stratum has v vessels, k interviews and n whales, in s sampling units.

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
  if (all(size == 0)) stop_cetastat("Column {.field {n_interviews}} is 0 in every row.", "empty")
  rows[size > 0, ]
}

interview_row_sizes <- function(interviews, n_interviews) {
  if (!is.null(n_interviews)) {
    return(as_tally(interviews[[n_interviews]], n_interviews))
  }
  if ("interviews" %in% fold_text(names(interviews))) {
    warn_cetastat(c(
      "Each row counts as one interview, although there is a column {.field interviews}.",
      i = "If rows are totals, set {.code n_interviews = \"interviews\"}."
    ), "rows")
  }
  rep(1, nrow(interviews))
}

try_formula <- function(code) {
  tryCatch(code, simpleError = function(error) {
    stop_cetastat("{.arg formula} cannot be evaluated on these data.", "formula", parent = error)
  })
}

#' The vessels of each stratum, and its parent if there is to be pooling
#' @inheritParams read_interview_rows
#' @noRd
read_stratum_fleets <- function(fleet, strata, parent) {
  fleet <- as_table(fleet, c(strata, "vessels", parent), strict = FALSE)
  # The last row of active_vessels() is not a district.
  if ("predicted_jobs" %in% names(fleet) && "label" %in% names(fleet)) {
    fleet <- fleet[!fleet$label %in% "Total", ]
  }
  stratum <- as_strata(fleet, strata, "fleet")
  vessels <- as_numbers(fleet$vessels, "fleet$vessels", min = 0)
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

#' Sums for each level of a factor, with 0 for an unused level
#' @param x (`numeric`) The values.
#' @param group (`factor`) Their groups.
#' @noRd
sum_within <- function(x, group) {
  vapply(split(x, group), sum, 0, USE.NAMES = FALSE)
}

#' Rows as sampling units, with strata in the fleet's order
#' @param rows (`data.frame`) From `read_interview_rows()`.
#' @param labels (`character`) The strata of the fleet.
#' @noRd
sampling_units <- function(rows, labels) {
  unknown <- setdiff(as.character(unique(rows$stratum)), labels)
  if (length(unknown) > 0) {
    stop_cetastat(c(
      "There is no fleet size for {format_some_labels(unknown)}, which {.arg interviews} has.",
      i = "The strata of {.arg fleet} are {format_some_labels(labels)}."
    ), "stratum")
  }
  rows$stratum <- factor(rows$stratum, labels)
  if (is.null(rows$substratum)) {
    return(rows)
  }
  unit <- as.integer(rows$stratum) + as.numeric(length(labels)) * rows$substratum
  data.frame(
    stratum = rows$stratum[!duplicated(unit)],
    rowsum(rows[c("interviews", "whales")], unit, reorder = FALSE)
  )
}

#' Add k, n, s and var(n) to the fleet's strata
#' @param strata (`data.frame`) From `read_stratum_fleets()`.
#' @param units (`data.frame`) From `sampling_units()`.
#' @noRd
summarise_units <- function(strata, units) {
  total <- function(x) sum_within(x, units$stratum)
  strata$interviews <- total(units$interviews)
  strata$whales <- total(units$whales)
  crowded <- strata$interviews > strata$vessels * (1 + 1e-12)
  if (any(crowded)) {
    found <- paste0(strata$label, ": ", strata$interviews, " of ", strata$vessels)[crowded]
    stop_cetastat(c(
      "There are more interviews than vessels in {format_some_labels(found)}.",
      i = "Use one interview a vessel, and a fleet that counts every vessel interviewed."
    ), "stratum")
  }
  if (is.null(units$variance)) {
    # Eq. 7
    rate <- strata$whales / strata$interviews
    spread <- units$interviews * (units$whales / units$interviews - rate[units$stratum])^2
    strata$units <- tabulate(units$stratum, nrow(strata))
    strata$var_whales <- strata$interviews * total(spread) / (strata$units - 1)
  } else {
    strata$units <- strata$interviews
    strata$var_whales <- total(units$variance)
  }
  strata
}

#' Settle the strata that have vessels but no interview
#' @param strata (`data.frame`) From `summarise_units()`.
#' @inheritParams extrapolate_interviews
#' @return A list: the sampled `strata`, the `unsampled` ones, and a `note`.
#' @noRd
settle_unsampled <- function(strata, unsampled) {
  sampled <- strata$interviews > 0
  missed <- strata[!sampled & strata$vessels > 0, c("label", "vessels")]
  rownames(missed) <- NULL
  note <- character()
  if (nrow(missed) > 0) {
    found <- sprintf(
      "There is no interview in %s (%s of %s vessels).", format_some_labels(missed$label),
      format_number(sum(missed$vessels), 5), format_number(sum(strata$vessels), 5)
    )
    if (unsampled == "error") {
      stop_cetastat(c(
        "{found}",
        i = "Use larger strata, or set {.code unsampled = \"pool\"} and {.arg parent}.",
        i = "Or leave those vessels out with {.code unsampled = \"drop\"}."
      ), "unsampled")
    }
    if (unsampled == "pool") strata$vessels <- pooled_vessels(strata, sampled)
    note <- inform_and_note(paste(found, switch(unsampled,
      drop = "Those vessels are left out, so the total is for the rest of the fleet.",
      pool = "Those vessels are shared among the sampled strata of the same parent."
    )), "unsampled")
  }
  list(strata = strata[sampled, ], unsampled = missed, note = note)
}

pooled_vessels <- function(strata, sampled) {
  in_parent <- sum_within(strata$vessels, strata$parent)
  covered <- sum_within(strata$vessels * sampled, strata$parent)
  barren <- levels(strata$parent)[in_parent > 0 & covered == 0]
  if (length(barren) > 0) {
    stop_cetastat(c(
      "There is no rate to borrow in {format_some_labels(barren)}, which has no interview.",
      i = "Choose a {.arg parent} with larger groups."
    ), "unsampled")
  }
  strata$vessels * (in_parent / covered)[strata$parent]
}

#' Settle the strata whose one unit shows no variance
#' @inheritParams settle_unsampled
#' @return A list: the `strata`, and a `note`.
#' @noRd
settle_single_units <- function(strata, single) {
  lone <- strata$units == 1
  note <- character()
  if (any(lone)) {
    found <- sprintf(
      "One sampling unit gives no variance in %s.", format_some_labels(strata$label[lone])
    )
    if (single == "error") {
      stop_cetastat(
        c("{found}", i = "Use larger strata, or {.code single = \"poisson\"}."), "single"
      )
    }
    strata$var_whales[lone] <- strata$whales[lone]
    note <- warn_and_note(paste(
      found, "The count is taken as Poisson, which is too certain if some vessels meet more whales."
    ), "single")
  }
  list(strata = strata, note = note)
}
