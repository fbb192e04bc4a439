#' @export
report_section.pbr_limit <- function(x, ...) {
  finding <- sprintf(
    "The potential biological removal is %s animals a year, from a minimum abundance of %s and %s.",
    format_number(x$pbr), format_number(x$n_min), paste("a recovery factor of", x$recovery)
  )
  if ("stock" %in% names(x)) {
    finding <- cli::pluralize(
      "The potential biological removal is known for {sum(!is.na(x$pbr))} of {nrow(x)} stock{?s}."
    )
  }
  new_section(x, "Potential biological removal", c(finding, result_info(x)$heading[-1]),
    tables = list("The limit and its inputs" = plain_table(x)),
    notes = "The limit is for all deaths that people cause in the stock, not those in gear alone."
  )
}

#' @export
report_section.entanglement_mortality <- function(x, ...) {
  x <- upgrade_result(x)
  info <- result_info(x)
  deaths <- deaths_of(x)
  causes <- describe_causes(sum(!deaths$sources$gear))
  minimum <- is_minimum(x)
  shown <- if (minimum) {
    paste0(at_least(minimum), format_number(x$estimate))
  } else {
    format_estimate(x$estimate, x$lcl, x$ucl, info$level)
  }
  chance <- describe_exceedance(stated_chance(x), minimum)
  finding <- c(
    sprintf(
      "%s are %s a year. The chance that they pass the PBR of %s is %s.",
      causes, shown[1], format_number(x$limit[1]), chance[1]
    ),
    sprintf(
      "As a percentage of abundance they are %s. The chance that they pass %s%% is %s.",
      shown[2], format_number(x$limit[2]), chance[2]
    )
  )
  new_section(x, paste(causes, "against their limits"), finding,
    figures = list("Yearly deaths against PBR and the percentage limit" = plot(x)),
    tables = list("Yearly deaths" = plain_table(x)),
    diagnostics = list("Potential biological removal" = info$pbr),
    notes = c(
      describe_death_inputs(deaths), released_note,
      "Entanglements, the fatal fraction and abundance are taken as independent, for one stock."
    )
  )
}

released_note <- paste(
  "A whale that dies after its release is counted only if it was recorded as a serious injury, or",
  "among those that die."
)

#' The chance of passing a limit that is stated: that by exact limits, where a result has it
#' @param table (`data.frame`) With `p_exact` and `p_exceed`, each followed by the `ending`.
#' @param ending (`character(1)`) That of the columns' names.
#' @noRd
stated_chance <- function(table, ending = "") {
  pmax(table[[paste0("p_exact", ending)]], table[[paste0("p_exceed", ending)]], na.rm = TRUE)
}

describe_causes <- function(other_deaths) {
  if (isTRUE(other_deaths > 0)) "Deaths in gear and from other causes" else "Deaths in gear"
}
