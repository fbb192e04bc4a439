#' Shares of entangled whales by outcome and by part of the gear
#'
#' Counts the whales of each species in each category of some columns, such as dead or alive and
#' ground line or vertical line, as a share of those whose category is known.
#'
#' Species and categories are compared without their case and outer spaces. Leaving the unknown
#' cases out assumes that they are like the known ones. For the counts of each species by source,
#' see the summary of [match_incidents()].
#'
#' @param whales (`data.frame`) One row an entangled whale, with the columns in `variables` and,
#'   if there is more than one, `species`. A row may stand for several whales, which a column
#'   `count` (or `n` or `frequency`) then counts.
#' @param variables (`character` or `NULL`) The columns to summarise. By default they are whichever
#'   of `outcome` and `gear_part` the table has.
#' @param unknown (`character`) Values that mean not known, as do `NA` and empty text.
#' @param interval (`character(1)`) `"exact"` (Clopper and Pearson's), which never covers less than
#'   `level`, or `"jeffreys"`, which is narrower and has the Beta distribution that [mortality()]
#'   draws from.
#' @param level (`numeric(1)`) The confidence level.
#' @return A data frame of class `entanglement_shares`, with a row for each species and category:
#'   `species` (if `whales` has it), `variable`, `category`, `x` (whales in the category), `n`
#'   (whales whose category is known), `unknown`, `estimate`, `lcl` and `ucl`. The last three are
#'   `NA` where `n` is 0. [mortality()] takes its category `"dead"` as the fatal fraction.
#' @family entanglement
#' @examples
#' shares <- entanglement_shares(simulated_interview_whales)
#' shares
#' plot(shares)
#' @export
entanglement_shares <- function(whales, variables = NULL, unknown = "unknown", interval = "exact",
                                level = 0.95) {
  check_argument(is.null(unknown) || is.atomic(unknown), unknown, "a vector of values")
  check_choice(interval, c("exact", "jeffreys"))
  check_level(level)
  usual <- c("outcome", "gear_part")
  given <- whales
  if (!is.null(variables)) check_strings(variables)
  whales <- match_other_columns(
    as_table(whales, variables, strict = FALSE),
    c(species_column, whale_count_column, if (is.null(variables)) outcome_columns),
    variables, "whales"
  )
  variables <- variables %||% if (any(usual %in% names(whales))) {
    intersect(usual, names(whales))
  } else {
    usual
  }
  whales <- as_table(whales, variables, strict = FALSE)
  count <- if (!"count" %in% variables) whales[["count"]]
  count <- as_tally(count %||% rep(1, nrow(whales)), "count")
  species <- as_species(whales[["species"]] %||% rep("all", nrow(whales)), "species")
  species <- factor(species, sort(unique(species), method = "radix"))

  table <- do.call(rbind, lapply(variables, function(variable) {
    count_categories(whales[[variable]], variable, species, unknown, count)
  }))
  table <- table[order(match(table$species, levels(species))), ]
  table[c("estimate", "lcl", "ucl")] <- proportion_estimate(table$x, table$n, interval, level)
  if (!"species" %in% names(whales)) table$species <- NULL
  new_entanglement_table(table, "entanglement_shares",
    heading = sprintf(
      "Shares of the whales whose category is known (%s)", describe_count_interval(interval, level)
    ),
    call = match.call(), level = level, from = list(given, whales)
  )
}

count_categories <- function(x, variable, species, unknown, count) {
  check_argument(is.atomic(x) && NCOL(x) == 1, x, "a plain column", variable)
  # A factor keeps its unused levels: a share of 0 still has an upper limit.
  categories <- if (is.factor(x)) fold_name(levels(x)) else sort(fold_name(x), method = "radix")
  categories <- setdiff(categories, c(NA, "", fold_name(unknown)))
  if (length(categories) == 0) {
    stop_cetastat("Column {.field {variable}} has no outcomes: none is known.", "missing")
  }
  counts <- tapply(count, list(factor(fold_name(x), categories), species), sum, default = 0)
  known <- as.integer(colSums(counts))
  of <- as.vector(col(counts))
  data.frame(
    species = levels(species)[of], variable, category = categories, x = as.integer(counts),
    n = known[of], unknown = as.integer(sum_within(count, species) - known)[of]
  )
}
