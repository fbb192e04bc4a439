# The arguments of `project_stock()`.

#' Today's abundance and deaths, from whatever holds them
#' @param given (`list`) The arguments of `project_stock()` that the user gave.
#' @return As for `stock_today()`, with the `options` whose cuts are projected, if there are any.
#' @noRd
projected_stock <- function(given) {
  trend <- read_growth(given[["growth"]])
  # A decline is what the projection shows, and no doubt about it.
  stock <- without_accepted_warnings(c(decline = ""), stock_today(given$abundance, given, trend))
  options <- given[["cut"]] %||% stock[["options"]]
  stock$options <- if (inherits(options, "rule_comparison")) upgrade_result(options)
  stock$deaths <- with_cut_sources(stock$deaths, stock[["options"]])
  cautions <- stock$cautions %||% stock$deaths$cautions
  stock$cautions <- cautions[names(cautions) != "decline"]
  stock$brought <- c(as.list(stock$brought), list(growth = stock$deaths$growth))
  stock
}

#' What a projection starts from
#' @param x (`any`) The argument `abundance`.
#' @param trend (`uncertain` or `NULL`) The argument `growth`, once it is read.
#' @inheritParams projected_stock
#' @return A list: the `deaths`, from `new_deaths()`, and any `cautions`, `options` and other
#'   arguments that a result has `brought`.
#' @noRd
stock_today <- function(x, given, trend) {
  UseMethod("stock_today")
}

#' @export
stock_today.default <- function(x, given, trend) {
  parts <- given[intersect(c("abundance", "cv", "region", "other_deaths"), names(given))]
  parts$entanglements <- given[["deaths"]]
  parts$trend <- trend
  rates <- given_mortality(parts)
  if (is.null(rates)) {
    return(list(deaths = deaths_from_numbers(given, trend)))
  }
  list(deaths = assessed_deaths(parts), brought = result_info(rates)$pbr["r_max"])
}

deaths_from_numbers <- function(given, trend) {
  stop_if_missing(is.null(given$abundance), "abundance")
  check_argument(
    !inherits(given$abundance, "entanglement_mortality"), given$deaths,
    "left out when `abundance` is a result of mortality()", "deaths"
  )
  needs_deaths <- !inherits(given$removals, "pbr_removals") || !is.null(trend)
  stop_if_missing(needs_deaths && is.null(given$deaths), "deaths")
  surveyed <- read_abundance(given$abundance, given$cv, given$region)
  sources <- c(
    split_sources(given$deaths %||% 0, "deaths"), split_sources(given$other_deaths, "other_deaths")
  )
  check_source_names(names(sources), "deaths` and `other_deaths")
  new_deaths(join_sources(read_sources(sources)), surveyed, trend, 2, 1L)
}

#' The arguments that a result may bring: those given, else those brought, else the defaults
#' @param brought,defaults (`list`) Some arguments of `project_stock()`.
#' @inheritParams projected_stock
#' @noRd
projection_arguments <- function(given, brought, defaults) {
  kinds <- c("capacity", "depletion")
  given <- Filter(Negate(is.null), given[c("cut", "r_max", "growth", kinds)])
  brought <- Filter(Negate(is.null), as.list(brought))
  if (any(kinds %in% names(given))) brought[kinds] <- NULL
  all <- c(given, brought, defaults)
  all[!duplicated(names(all))]
}

#' The arguments of `project_stock()`, with any options credited to the sources of any assessment
#' @inheritParams projected_stock
#' @noRd
with_credited_cut <- function(given) {
  if (has_standard(given$abundance) && inherits(given[["cut"]], "rule_comparison")) {
    given$cut <- credit_options(upgrade_result(given$cut), standard_of(given$abundance))
  }
  given
}

#' Deaths whose `gear` is all that the options can cut, since a rule may name other sources
#' @inheritParams hopeful_cuts_caution
#' @inheritParams draw_deaths
#' @noRd
with_cut_sources <- function(deaths, options) {
  others <- options[["wider"]]$sources
  deaths$sources$gear <- deaths$sources$gear | deaths$sources$source %in% others
  deaths
}

#' A note of the options that a failed check would keep from being enough, however large their cuts
#' @param options (`rule_comparison` or `NULL`) From `projected_stock()`.
#' @param accepted (`character` or `NULL`) The kinds of block that the user has lifted.
#' @noRd
hopeful_cuts_caution <- function(options, accepted) {
  if (is.null(options)) {
    return(NULL)
  }
  table <- options$table
  table$p_enough <- 1
  is_sound <- is_enough(table, list(max_risk = 0, accepted = accepted), cautions_of(options))
  labels <- table$label[is_sound %in% FALSE & table$cut > 0]
  if (length(labels) > 0) caution("hopeful_cuts", options = labels)
}

#' Each option's draws of the cut
#' @inheritParams project_stock
#' @return A list: the `cuts`, a list that is named by the options' labels, and their `cautions`.
#' @noRd
read_cuts <- function(cut) {
  cautions <- cautions_of(cut)
  if (inherits(cut, "rule_comparison")) {
    table <- summary(check_parts(cut))
    for (label in table$label[!table$credited]) {
      cautions <- c(cautions, raise_caution("uncredited_cut", option = label))
    }
    cut <- with_no_rule(option_cuts(cut))
  }
  check_argument(
    length(cut) > 0 && (is.numeric(cut) || rlang::is_bare_list(cut)), cut,
    "numbers, a list or matrix of draws, or a result of compare_rules()"
  )
  check_argument(
    !"cv" %in% names(cut), cut, "a cut for each option, or its draws, with no `cv`"
  )
  cuts <- if (is.matrix(cut)) {
    asplit(cut, 2)
  } else if (is.numeric(cut) && length(cut) >= 100 && isTRUE(is.unsorted(cut))) {
    list(cut)
  } else {
    as.list(cut)
  }
  cuts <- lapply(cuts, function(x) {
    as.numeric(check_number(x, max = 1, scalar = FALSE, arg = "cut"))
  })
  labels <- rlang::names2(cuts)
  middle <- vapply(cuts, stats::median, 0)
  described <- ifelse(middle == 0, "No cut", paste("Cut of", format_percent(middle, 3)))
  names(cuts) <- make.unique(ifelse(nzchar(labels), labels, described), " ")
  list(cuts = cuts, cautions = cautions)
}

#' Options' cuts, with a first column for leaving things as they are
#' @param cuts (`matrix`) From `option_cuts()`. An option that changes nothing serves as that first.
#' @noRd
with_no_rule <- function(cuts) {
  idle <- which(colSums(cuts != 0) == 0)[1]
  if (!is.na(idle)) {
    return(cuts[, union(idle, seq_len(ncol(cuts))), drop = FALSE])
  }
  label <- make.unique(c(colnames(cuts), "No new rule"), " ")[ncol(cuts) + 1]
  cbind(matrix(0, nrow(cuts), dimnames = list(NULL, label)), cuts)
}

#' The carrying capacity, as an `uncertain` whose `quantity` is `"capacity"` or `"depletion"`
#' @param stock (`uncertain`) The abundance.
#' @inheritParams project_stock
#' @return `NULL` if neither is given.
#' @noRd
read_capacity <- function(capacity, depletion, stock) {
  if (!is.null(capacity) && !is.null(depletion)) {
    stop_cetastat(
      "Give one of {.arg capacity} and {.arg depletion}, which is today's share of it.", "argument"
    )
  }
  if (is.null(capacity %||% depletion)) {
    return(NULL)
  }
  if (is.null(capacity)) {
    read <- read_range(depletion, "depletion", list(above = 0, max = 1))
    read$quantity <- "depletion"
    return(read)
  }
  read <- read_range(capacity, "capacity", list(above = 0))
  read$quantity <- "capacity"
  add_cautions(read, if (read$estimate < stock$estimate) {
    raise_caution("low_capacity", capacity = read$estimate, abundance = stock$estimate)
  })
}
