#' Turn the layout of format 2 into that of format 3
#'
#' A module whose layouts changed has its methods in `upgrade-2-<module>.R`. When one runs, the
#' result's cautions are data in `attr(x, "cetastat")$cautions`, those of its specs and inputs are
#' data where they were, and the results inside it are of format 3.
#'
#' @inheritParams upgrade_steps
#' @noRd
upgrade_from_2 <- function(x) {
  UseMethod("upgrade_from_2")
}

#' @export
upgrade_from_2.default <- function(x) {
  x
}

#' A list with its part `cautions` as data. A result keeps them in its attribute instead.
#' @param x (`list`) A result, or any list inside one.
#' @noRd
cautions_from_2 <- function(x) {
  classes <- oldClass(x)
  own <- if (!is.data.frame(x) && "cautions" %in% names(x)) .subset2(x, "cautions")
  if (has_format(x, 2L)) {
    all <- c(list(), cautions_from_words(own), attr(x, "cetastat")[["cautions"]])
    attr(x, "cetastat")$cautions <- if (length(all) > 0) all[!duplicated(all)] else list()
    if (!is.data.frame(x)) {
      x <- unclass(x)
      x[["cautions"]] <- NULL
      oldClass(x) <- classes
    }
  } else if (is.character(own)) {
    x[["cautions"]] <- cautions_from_words(own)
  }
  x
}

#' @param x (`list`) A summary that is no result. One of format 1 may have a fitter's `warnings`,
#'   and coefficients in place of `effects`.
#' @noRd
summary_from_2 <- function(x) {
  if (is.character(x[["warnings"]])) x$cautions <- c(x[["cautions"]], x[["warnings"]])
  if (inherits(x, "summary_scar_model")) {
    x <- if (is.null(x[["effects"]])) {
      with_parts(x, effects = x$coefficients, effects_title = "Coefficients")
    } else {
      with_parts(x, effects_title = "Effects on scarring (positive means more scars)")
    }
  }
  cautions_from_2(x)
}

#' @param words (`character` or `NULL`) Cautions as format 2 kept them: sentences, named by kind.
#' @noRd
cautions_from_words <- function(words) {
  if (length(words) == 0) {
    return(list())
  }
  kinds <- if (is.null(names(words))) character(length(words)) else names(words)
  kinds[kinds == ""] <- "stored"
  cautions <- Map(caution_from_words, kinds, as.character(words))
  stats::setNames(cautions, vapply(cautions, `[[`, "", "kind", USE.NAMES = FALSE))
}

caution_from_words <- function(kind, words) {
  says <- function(phrases) any(vapply(phrases, grepl, NA, words, fixed = TRUE, useBytes = TRUE))
  if (says("chains have converged was not checked")) {
    model <- if (says("mark-recapture")) "mark-recapture" else "count"
    return(list(
      type = "unchecked_chains", kind = "convergence", severity = "block",
      facts = list(model = model)
    ))
  }
  if (says("Only one table has a `period`")) {
    return(list(
      type = "one_table_has_periods", kind = "whale_periods", severity = "rule_block",
      facts = list(of_whales = says("gear is"))
    ))
  }
  severity <- c(names(Filter(says, severities_of_2)), "doubt")[1]
  list(type = "stored_words", kind = kind, severity = severity, facts = list(words = words))
}

# Format 2 had no severities, and one kind served several checks, so a phrase identifies each
# caution. Any other is a doubt.
severities_of_2 <- list(
  block = c(
    "model's chains have not converged", "did not converge, so its estimates cannot be trusted",
    "abundance may be far too high", "abundance is corrected twice",
    "lies outside the surveyed range", "counts its animals more than once",
    "counts animals more than once",
    "units, abundance is wrong", "The x and y of `effort` look like longitude",
    "makes abundance too high", "add animals that are not residents", "so PBR is too high",
    "chances are minima", "The deaths are only a minimum", "so the share found is too high",
    "could understate the chance of exceeding PBR", "They are confounded, so the abundance",
    "long upper tail", "alphabetical order", "The share that is marked is taken as exact"
  ),
  rule_block = c(
    "every cut is too high", "nowhere to go within reach", "there is taken to be no risk then",
    "of a polygon of gear lies off the grid", "The whales' errors count as independent",
    "The whales came with no CV or draws",
    "On the draws that did not choose it", "No rule can be called enough",
    "No rule on gear is enough", "the share removed may be far too high"
  ),
  note = c(
    "The photo plan is for a cut that is only a minimum", "The totals are over unlike numbers",
    "There are under five transects", "Several detection functions have the same transects",
    "With no whale on both lists", "No whale was reported in", "with a missing covariate",
    "the p-value suggests an effect", "A year with no case needs a row", "Those vessels are",
    "This assessment was saved without its inputs", "The carrying capacity was not given",
    "which is among the least sure",
    "from its most scarred photo",
    "of sightings will repeat a whale", "simulated runs, so it is rough",
    "The intervals allow for repeated photos", "must not pass on the errors of the search",
    "so a count is the sum of size / p", "so it is taken from their positions to the track",
    "Plans with fewer than three surveys", "The years share a detection function"
  )
)
