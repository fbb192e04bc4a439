# Where the share of cases that are found comes from a mark-recapture fit, the deaths that it scales
# up to cannot be more than that fit's deaths from all causes.

#' Some sources with the input `all_deaths`, which `deaths_by_source()` holds their total to
#' @param read (`list`) From `read_deaths()`.
#' @inheritParams mortality
#' @noRd
with_all_deaths <- function(read, detected) {
  is_fitted <- function(x) inherits(x, c("recapture_fit", "detected_share"))
  fitted <- Find(is_fitted, if (rlang::is_bare_list(detected)) detected else list(detected))
  if (inherits(fitted, "recapture_fit")) fitted <- detected_share(fitted)
  scaled <- read$sources[!is.na(read$sources$detected), ]
  if (!is.null(fitted) && nrow(scaled) > 0) {
    period <- c(min(scaled$first), max(scaled$last))
    read$inputs$all_deaths <- yearly_deaths_of_fit(fitted, period, min(scaled$years))
  }
  read
}

impossible_deaths_caution <- function(deaths) {
  estimates <- estimates_of(deaths)
  if (is.null(estimates[["all_deaths"]])) {
    return(NULL)
  }
  total <- total_deaths(deaths_by_source(deaths, estimates[names(estimates) != "all_deaths"]))
  if (total > estimates$all_deaths) {
    raise_caution("impossible_deaths", deaths = total, all = estimates$all_deaths)
  }
}
