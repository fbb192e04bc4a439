# Format 1 kept cautions without their kinds, as `notes`. Of an extrapolation's notes, those that
# were not also `caveats` concerned only its interval.
#' @export
upgrade_from_1.entanglement_table <- function(x) {
  info <- attr(x, "cetastat")
  notes <- as.character(info$notes)
  of_interval <- inherits(x, c("interview_extrapolation", "chapman_estimate")) &
    !notes %in% info$caveats
  attr(x, "cetastat")[c("notes", "caveats")] <- NULL
  with_words(x, stats::setNames(notes, c("stored", "interval")[1 + of_interval]))
}

#' @export
upgrade_from_1.incident_matches <- upgrade_from_1.entanglement_table

# Format 1 kept no count of sampling units, so its degrees of freedom can't be recovered.
#' @export
upgrade_from_1.interview_extrapolation <- function(x) {
  x <- upgrade_from_1.entanglement_table(x)
  info <- attr(x, "cetastat")
  if (any(grepl("vessels are left out", info$cautions, fixed = TRUE))) {
    x$left_out <- (x$label == "Total") * sum(info$unsampled$vessels)
  }
  gave <- function(arg) any(grepl(paste0(arg, " = (?!NULL)"), info$call, perl = TRUE))
  with_words(x, stored = if (gave("substrata") || (gave("n_interviews") && !gave("variance"))) {
    paste(
      "This stored total takes the variance among its sub-strata as known, so its limits are too",
      "narrow. Run extrapolate_interviews() again."
    )
  })
}

# Format 1 had the model's own limits, and drew its curves from the terms of the curve's rows.
#' @export
upgrade_from_1.risk_regression <- function(x) {
  x$spreads <- list(list(se = x$terms$se, df = if (x$fit$method == "poisson") Inf else x$fit$df))
  formula <- stats::as.formula(attr(x, "cetastat")$formula, baseenv())[-2]
  variables <- as.list(attr(stats::terms(formula, allowDotAsName = TRUE), "variables"))[-1]
  by_row <- c(
    "offset", "I", "(", "+", "-", "*", "/", "^", "log", "log10", "log1p", "sqrt", "exp",
    "risk_index"
  )
  is_doubtful <- function(code) {
    carried <- c("scale", "poly", "ns", "bs", "factor")
    if (is.call(code) && deparse1(code[[1]]) %in% carried) code <- code[[2]]
    !all(all.names(code) %in% c(all.vars(code), by_row))
  }
  doubtful <- toString(vapply(Filter(is_doubtful, variables), deparse1, ""))
  with_words(upgrade_from_1.entanglement_table(x),
    interval = "These stored intervals can be too narrow for clumped counts. Fit the model again.",
    dependent = sprintf(
      "The stored curves are wrong if %s depends on its whole column. Fit the model again.",
      doubtful[nzchar(doubtful)]
    )
  )
}

#' @export
upgrade_from_1.entanglement_mortality <- function(x) {
  x <- upgrade_from_1.entanglement_table(x)
  info <- attr(x, "cetastat")
  inputs <- lapply(info$inputs, input_from_1)
  # Format 1 took these cases without a word. Only two lists were log-normal with no `note` at all,
  # and their counts were not kept.
  old <- info$inputs$entanglements
  is_lognormal <- old$distribution == "lognormal"
  faults <- c(
    if (is_lognormal && is.null(old$note)) "Two lists were saved with too short a tail",
    if (is_lognormal && old$estimate == 0 && old$cv > 0) "An estimate of 0 was saved with a CV",
    if (length(old$draws) == info$years) "A value for each year was saved as draws of the total"
  )
  for (fault in faults) {
    inputs$entanglements$minimum <- TRUE
    words <- c(stored = paste0(fault, ", so the deaths and chances are minima."))
    inputs$entanglements$cautions <- c(inputs$entanglements$cautions, words)
  }
  attr(x, "cetastat")$inputs <- inputs
  with_words(x, inputs$entanglements$cautions)
}

#' @param x (`list`) An estimate with its `distribution`, as format 1 kept the inputs of deaths.
#' @return It as an `uncertain` of format 2.
#' @noRd
input_from_1 <- function(x) {
  input <- function(distribution, cv, ..., estimate = x$estimate) {
    structure(
      list(
        estimate = estimate, cv = cv, ...,
        cautions = stats::setNames(as.character(x$note), rep("stored", length(x$note))),
        minimum = any(grepl("chances are minima|vessels are left out", x$note))
      ),
      class = c(paste0("uncertain_", distribution), "uncertain")
    )
  }
  switch(x$distribution,
    fixed = input("fixed", 0, bare = is.null(x$cv)),
    lognormal = input(if (x$cv > 0) "lognormal" else "fixed", x$cv),
    draws = input("draws",
      cv = if (all(x$draws == x$draws[1])) 0 else stats::sd(x$draws) / mean(x$draws),
      draws = x$draws, paired = TRUE, estimate = stats::median(x$draws)
    ),
    beta = input("share", sqrt((x$alive + 0.5) / ((x$dead + 0.5) * (x$dead + x$alive + 2))),
      yes = x$dead, no = x$alive, estimate = x$dead / (x$dead + x$alive)
    ),
    gamma = {
      weight <- 2 * (x$mean - x$estimate)
      variance <- max(x$variance - weight^2 / 2, 0)
      input("interviews", sqrt(variance + weight^2 / 2) / (x$estimate + weight / 2),
        variance = variance, weight = weight, df = Inf, all_df = Inf, own_interval = TRUE,
        corrected = TRUE, label = x$stratum
      )
    }
  )
}

# Format 1 did not record what its entanglements were drawn from, and drew two lists from too short
# a tail. So a stored assessment can be found to exceed PBR, but not to be within it.
#' @export
upgrade_from_1.stock_assessment <- function(x) {
  deaths <- x$outcome$deaths
  pbr <- x$outcome$pbr
  x$outcome[c("gear_deaths", "other_deaths", "cut_is_enough", "p_exact", "ratio", "verdict")] <-
    list(
      deaths, 0, TRUE, NA_real_, if (deaths == 0) 0 else deaths / pbr,
      if (deaths > pbr) "exceeds" else "uncertain"
    )
  x$lower_bound <- x$lower_bound || any(grepl("chances are minima", x$cautions, fixed = TRUE))
  x$cuts <- ifelse(x$quantiles <= pbr, 0, 1 - pbr / x$quantiles)
  x$inputs$ratio_if_known <- NA_real_
  x$inputs <- x$inputs[order(x$inputs$cv == 0, x$inputs$cut_if_known), ]
  rownames(x$inputs) <- NULL
  words <- c(x$cautions, paste(
    "This assessment was saved by a version that could understate the chance of exceeding PBR.",
    "Run it again before acting on it."
  ))
  x$cautions <- c(
    stats::setNames(words, rep("stored", length(words))),
    attr(x$sites, "cetastat")$cautions, attr(x$photos, "cetastat")$cautions
  )
  x
}
