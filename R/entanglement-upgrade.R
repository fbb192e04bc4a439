# Format 1 kept cautions without their kinds, as `notes`. Of an extrapolation's notes, those that
# were not also `caveats` concerned only its interval.
notes_as_cautions <- function(x) {
  info <- attr(x, "cetastat")
  notes <- as.character(info$notes)
  of_interval <- inherits(x, c("interview_extrapolation", "chapman_estimate")) &
    !notes %in% info$caveats
  info[c("notes", "caveats")] <- NULL
  info$cautions <- stats::setNames(notes, c("stored", "interval")[1 + of_interval])
  attr(x, "cetastat") <- info
  x
}

#' @export
upgrade_from_1.entanglement_table <- function(x) {
  notes_as_cautions(x)
}

#' @export
upgrade_from_1.incident_matches <- function(x) {
  notes_as_cautions(x)
}

#' @export
upgrade_from_1.risk_regression <- function(x) {
  upgrade_risk_intervals(notes_as_cautions(x))
}

#' @export
upgrade_from_1.entanglement_mortality <- function(x) {
  x <- NextMethod()
  info <- attr(x, "cetastat")
  info$inputs <- lapply(info$inputs, upgrade_input_from_1)
  info$inputs$entanglements <- doubt_stored_cases(info$inputs$entanglements, info$years)
  info$cautions <- merge_cautions(info$cautions, info$inputs$entanglements$cautions)
  attr(x, "cetastat") <- info
  x
}

upgrade_input_from_1 <- function(x) {
  input <- switch(x$distribution,
    fixed = new_uncertain(x$estimate, bare = is.null(x$cv)),
    draws = uncertain_draws(x$draws, paired = TRUE),
    lognormal = uncertain_lognormal(x$estimate, x$cv),
    beta = uncertain_share(x$dead, x$alive),
    gamma = {
      weight <- 2 * (x$mean - x$estimate)
      variance <- max(x$variance - weight^2 / 2, 0)
      new_interview_total(x$estimate, variance, weight, Inf, label = x$stratum)
    }
  )
  input$cautions <- stats::setNames(as.character(x$note), rep("stored", length(x$note)))
  input$minimum <- any(grepl("chances are minima|vessels are left out", x$note))
  # Only two lists were log-normal with no `note` at all. Their counts were not kept.
  if (x$distribution == "lognormal" && is.null(x$note)) {
    input <- as_minimum(input, "Two lists were saved with too short a tail", kind = "stored")
  }
  input
}

# What `read_deaths()` doubts or refuses, format 1 took without a word.
doubt_stored_cases <- function(cases, years) {
  if (is_zero_with_cv(cases)) {
    as_minimum(cases, "An estimate of 0 was saved with a CV", kind = "stored")
  } else if (length(cases[["draws"]]) == years) {
    as_minimum(cases, "A value for each year was saved as draws of the total", kind = "stored")
  } else {
    cases
  }
}
