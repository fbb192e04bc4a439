# Options against a standard. An option is a list of effects: that of its rules on the map, and one
# for each rule that needs no map.

#' What some rules do to the deaths of some sources
#' @param draws,estimate (`numeric`) The cut.
#' @param entanglements (`numeric(1)`) The estimate of the cut in how many are entangled.
#' @param sources (`character` or `NULL`) The sources that it cuts, or `NULL` for all gear.
#' @param is_mapped (`logical(1)`) Whether it comes from a map.
#' @param covered (`numeric`) Draws of the share of those sources' deaths that it reaches, by which
#'   its cut has been multiplied.
#' @noRd
new_effect <- function(draws, estimate, entanglements, sources, is_mapped = FALSE, covered = 1) {
  mget(names(formals()))
}

#' A cut in mapped risk, times the share of deaths that the map covers if it is to be credited
#' @param cuts (`numeric`) Its draws.
#' @param figures (`numeric`) From `option_estimate()`.
#' @inheritParams credit_of
#' @inheritParams draw_covers
#' @noRd
mapped_effect <- function(cuts, figures, map, seed) {
  covers <- if (length(unstated_in(credit_of(map))) == 0) map$covers
  share <- if (inherits(covers, "uncertain")) covers$estimate else 1
  covered <- draw_covers(covers, length(cuts), seed)
  new_effect(
    cuts * covered, share * figures[["cut"]], share * figures[["cut_entanglements"]],
    if (is.character(covers)) covers, is_mapped = TRUE, covered = covered
  )
}

#' Options with their cuts in deaths, and their chances of being enough
#' @param x (`list`) From `try_options()`, or a `rule_comparison`, whatever it was judged by before.
#' @param standard (`list` or `NULL`) From `new_standard()`.
#' @noRd
credit_options <- function(x, standard) {
  knows_sources <- isTRUE(standard$assessed)
  gear <- if (knows_sources) standard$gear else c(gear = TRUE)
  picks <- function(effect) {
    arg <- if (effect$is_mapped) "covers" else "source"
    sources_named(if (knows_sources) effect$sources, gear, arg)
  }
  on <- Reduce(`|`, lapply(do.call(c, unname(x$effects)), picks), gear)
  # With no death on record, the sources count alike.
  deaths <- if (knows_sources) pmax(standard$estimates, 1e-300) else 1
  by_source <- function(effects, part, scale = function(effect, i) 1) {
    lapply(seq_along(gear), function(i) {
      reaching <- Filter(function(effect) picks(effect)[i], effects)
      cuts <- lapply(reaching, function(effect) effect[[part]] * scale(effect, i))
      Reduce(function(a, b) a + b - a * b, cuts, 0 * effects[[1]][[part]])
    })
  }
  overall <- function(part, of = gear) {
    do.call(cbind, lapply(x$effects, function(effects) {
      Reduce(`+`, Map(`*`, by_source(effects, part), without_nan(proportions(deaths * of))))
    }))
  }
  x$cuts <- overall("draws")
  x$table[c("cut", "cut_other", "cut_entanglements")] <-
    list(c(overall("estimate")), c(overall("estimate", !gear)), c(overall("entanglements")))
  x$table[c("lcl", "ucl")] <- as.data.frame(column_quantiles(x$cuts, interval_probs(x$level)))
  x$table$p_worse <- unname(colMeans(x$cuts < -1e-9))
  x$table$credited <- vapply(x$effects, is_credited, NA, x$credit, knows_sources, USE.NAMES = FALSE)
  x$table$p_enough <- NA_real_
  # A number may be asked of mapped risk, but an assessment's deaths can't be set against it.
  judged <- which(!is.null(standard) & (x$table$credited | !knows_sources))
  scale <- if (length(judged) > 0) least_helpful_cover(standard, deaths)
  for (i in judged) {
    cuts <- by_source(x$effects[[i]], "draws", scale)
    x$table$p_enough[i] <- 1 - chance_over_sources(standard, cuts)
  }
  x["needed"] <- list(if (!is.null(standard)) summarise_standard(standard))
  x["wider"] <- list(if (any(on & !gear)) {
    list(sources = names(which(on)), cuts = overall("draws", on))
  })
  x
}

#' How an effect that covers only a share of the gear falls on each source, at its least helpful
#'
#' It is not said which sources that share is of. So it is taken from those whose deaths are surest,
#' and the upper tail of the others is left uncut.
#'
#' @param deaths (`numeric`) Each source's deaths.
#' @inheritParams chance_over
#' @return A function of an effect and a source's number, which gives the factor on its cut.
#' @noRd
least_helpful_cover <- function(standard, deaths) {
  if (sum(standard$gear) == 1) {
    return(function(effect, i) 1)
  }
  shares <- proportions(deaths * standard$gear)
  tails <- vapply(seq_along(shares), function(i) {
    high_quantile(total_deaths(standard$deaths, i), standard$max_risk) / deaths[i]
  }, 0)
  before <- replace(shares, order(tails), cumsum(shares[order(tails)])) - shares
  function(effect, i) {
    if (all(effect$covered == 1)) {
      return(1)
    }
    without_nan(pmin(pmax((effect$covered - before[i]) / shares[i], 0), 1) / effect$covered)
  }
}

is_credited <- function(effects, credit, knows_sources) {
  is_known <- function(effect) {
    (!effect$is_mapped || length(unstated_in(credit)) == 0) &&
      (knows_sources || is.null(effect$sources))
  }
  all(vapply(effects, is_known, NA))
}

#' A comparison that says which options are enough, and which of those is recommended
#' @param x (`rule_comparison`) The comparison, after `credit_options()`.
#' @param standard (`list` or `NULL`) The one that it was credited by.
#' @noRd
choose_options <- function(x, standard) {
  x <- with_flattery_blocks(x, standard)
  table <- x$table
  table$enough <- if (is.null(x$needed)) NA else is_enough(table, x$needed, cautions_of(x))
  enough <- which(table$enough)
  # Amounts of gear say what is cheaper only where the same thing is done to it.
  kinds <- unique(table$kind[enough])
  is_alike <- !any(table$priced[enough]) && length(kinds) == 1 && !kinds %in% c("mixed", "deaths")
  can_choose <- length(enough) == 1 || all(table$priced[enough]) || is_alike
  cheapest <- enough[order(table$cost[enough], -table$p_enough[enough], -table$cut[enough])][1]
  table$recommended <- can_choose & seq_len(nrow(table)) %in% cheapest & isTRUE(x$needed$cut > 0)
  x$table <- table
  x
}

# What doubts where the whales are can't upset a rule that acts alike everywhere.
blocks_on_whales <- c("exact", "whale_periods", "convergence", "extrapolation")

#' Whether options are enough, or `NA` for one whose cut is not known to be a cut in deaths
#' @param options (`data.frame`) The table of some options.
#' @param standard (`list`) From `new_standard()` or `summarise_standard()`.
#' @param cautions (`list`) Those of the options. A block holds for the one that its fact `option`
#'   names, or else for all that use the map, unless it was accepted.
#' @noRd
is_enough <- function(options, standard, cautions) {
  blocks <- blocks_among(cautions, c("block", "rule_block"))
  blocked <- unlist(lapply(blocks[!names(blocks) %in% standard$accepted], function(block) {
    is_spared <- is.na(options$mapped_cut) | (options$uniform & block$kind %in% blocks_on_whales)
    block$facts[["option"]] %||% options$label[!is_spared]
  }))
  enough <- is_acceptable(1 - options$p_enough, standard$max_risk) &
    !options$label %in% blocked & length(standard$blocks) == 0
  replace(enough, !options$credited, NA)
}

#' The draws of each option's cut in the deaths in gear, and in any other source that an option cuts
#' @param options (`rule_comparison`) From `compare_rules()`.
#' @return A matrix of draws by options, with the labels as its column names. A cut is at most 1,
#'   and is negative where risk rises. A row is one state of the world for all options.
#' @noRd
option_cuts <- function(options) {
  options <- upgrade_result(check_class(options, "rule_comparison", "a result of compare_rules()"))
  options$wider$cuts %||% options$cuts
}
