# From a cut in mapped risk to a cut in deaths. A map gives the cut in the risk from its own gear.
# That is a cut in deaths only for a stated `share` of endlines and groundlines, and only times the
# share of deaths in gear that the map `covers`.

#' @inheritParams risk_map
#' @return `NULL`, the names of sources, or an `uncertain` share.
#' @noRd
read_covers <- function(covers) {
  if (is.null(covers)) {
    return(NULL)
  }
  if (is.character(covers) || is.factor(covers)) {
    return(unique(check_strings(as.character(covers), "covers")))
  }
  if (is_range(covers)) {
    return(uncertain_range(check_range(covers)))
  }
  read_share(covers, "detected", arg = "covers")
}

#' What a comparison keeps of a map to credit its cuts: its `share` and what it `covers`
#' @param map (`risk_map`) The map.
#' @noRd
credit_of <- function(map) {
  list(share = map$share, covers = map$covers)
}

#' The arguments of `risk_map()` without which a cut in its risk is no cut in deaths
#' @param credit (`list` or `NULL`) From `credit_of()`. Rules that need no map have none.
#' @noRd
unstated_in <- function(credit) {
  if (!is.null(credit)) c("share", "covers")[c(!credit$share$is_stated, is.null(credit$covers))]
}

#' The share of deaths that a map covers in each draw, by its exact lower limits
#' @param covers (`uncertain`, `character` or `NULL`) From `read_covers()`.
#' @param n_draws,seed (`integer(1)`) The number of draws, and their seed.
#' @noRd
draw_covers <- function(covers, n_draws, seed) {
  if (!inherits(covers, "uncertain")) {
    return(rep(1, n_draws))
  }
  draws <- with_seed(keyed_seed("covers", seed), draw_inputs(list(covers = covers), n_draws))
  bracket_draws(covers, draws$covers)$low
}

#' Which of a standard's sources some names pick
#' @param names (`any`) The names. Anything else picks the gear.
#' @param gear (`logical`) Whether each source is gear, by name.
#' @param arg (`character(1)`) The argument that the names came in.
#' @noRd
sources_named <- function(names, gear, arg) {
  if (!is.character(names)) {
    return(gear)
  }
  found <- vapply(names, choose_label, "", names(gear), arg)
  rlang::set_names(names(gear) %in% found, names(gear))
}

#' The cut in mapped risk that is needed, as sorted draws
#'
#' A number that is needed of a map that does not say what it covers is a cut in its own risk.
#'
#' @inheritParams chance_over
#' @inheritParams credit_of
#' @noRd
mapped_cuts_needed <- function(standard, map) {
  unstated <- unstated_in(credit_of(map))
  if (standard$assessed && length(unstated) > 0) {
    stop_cetastat(c(
      "A closure can't be held to an assessment, as {.arg map} was made without {.arg {unstated}}.",
      i = "Give {.fn risk_map} the {.arg share} of entanglements in endlines and groundlines, and
           the share of deaths in gear that it {.arg covers}."
    ), "argument")
  }
  covers <- if (length(unstated) == 0) map$covers
  if (sum(standard$gear) > 1 && inherits(covers, "uncertain") && covers$estimate < 1) {
    stop_cetastat(c(
      "The assessment has several sources in gear, and {.arg map} does not say which it covers.",
      i = "Give {.fn risk_map} their names as {.arg covers}."
    ), "argument")
  }
  on <- if (standard$assessed) sources_named(covers, standard$gear, "covers") else standard$gear
  needed <- cuts_by_draw(standard, on)
  is_uncertain <- inherits(covers, "uncertain") && covers$cv > 0
  n_draws <- max(length(needed), if (is_uncertain) 10000)
  sort(without_nan(rep_len(needed, n_draws) / draw_covers(covers, n_draws, 1L)))
}

describe_credit <- function(credit) {
  share <- credit$share
  covers <- credit$covers
  n_cases <- sum(share$counts)
  paste(
    if (share$is_stated) {
      sprintf(
        "Endlines are taken to cause %s of entanglements, and groundlines %s%s.",
        format_percent(share$estimate[[1]]), format_percent(share$estimate[[2]]),
        if (n_cases > 0) sprintf(", from %s cases", format_number(n_cases)) else ""
      )
    } else {
      paste0(
        "The share of entanglements in endlines is not stated",
        if (isTRUE(share$estimate[[1]] == 1)) ", so all risk is put in them", "."
      )
    },
    if (is.null(covers)) {
      "It is not stated how much of the deaths in gear the map covers."
    } else if (is.character(covers)) {
      cli::pluralize("The map covers the deaths from {format_values(covers)}.")
    } else {
      shown <- format_range(covers[["ends"]] %||% covers$estimate)
      sprintf("The map covers %s of the deaths in gear.", shown)
    }
  )
}
