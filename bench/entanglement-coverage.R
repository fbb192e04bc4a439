# How often each 95% interval holds the true number of entanglements, in simulation. The script
# fails if a default interval covers less than 94%.
# Usage: Rscript bench/entanglement-coverage.R [surveys]
library(cetastat)

n_surveys <- as.integer(c(commandArgs(trailingOnly = TRUE), 10000)[1])
set.seed(1)

covers <- function(limits, truth) isTRUE(limits$lcl <= truth & truth <= limits$ucl)

# Interviews: counts have the means and variances of Table 5 of MacLennan et al., and are negative
# binomial, or Poisson where the variance is not above the mean.
draw_counts <- function(k, whales, variance) {
  if (variance <= whales) {
    return(rpois(k, whales / k))
  }
  rnbinom(k, mu = whales / k, size = whales^2 / (variance - whales) / k)
}

# The other intervals follow from the same estimate, so one call a survey serves for all.
survey_coverage <- function(species) {
  regions <- scottish_regions[scottish_regions$species == species, ][1:3, ]
  truth <- with(regions, sum(vessels / interviews * whales))
  interviews <- data.frame(region = rep(regions$region, regions$interviews))
  rowMeans(replicate(n_surveys, {
    interviews$whales <- unlist(with(regions, Map(draw_counts, interviews, whales, var_whales)))
    fit <- as.data.frame(extrapolate_interviews(whales ~ region, interviews, regions))
    total <- lapply(fit, `[`, 4)
    unsquared <- sum((fit$weight * fit$var_whales)[1:3])
    holds <- function(limits, variance) covers(limits(total$estimate, variance, 0.95), truth)
    c(
      gamma = covers(total, truth),
      lognormal = holds(cetastat:::lognormal_count_limits, total$variance),
      wald = holds(cetastat:::wald_count_limits, total$variance),
      published = holds(cetastat:::lognormal_count_limits, unsquared)
    )
  }))
}

# Two lists of 10 and 9, as for the humpbacks: the least coverage over true totals of 17 to 200.
list_coverage <- function(interval) {
  limits <- suppressMessages(suppressWarnings(chapman(10, 9, 0:9, interval)))
  min(vapply(17:200, function(truth) {
    row <- rhyper(n_surveys, 10, truth - 10, 9) + 1
    mean(limits$lcl[row] <= truth & truth <= limits$ucl[row])
  }, 0))
}

# The fatal share of 9 or 50 whales: the least coverage over true shares of 0.02 to 0.98.
share_coverage <- function(interval, n) {
  dead <- rep(0:n, each = n)
  whales <- data.frame(species = dead, outcome = ifelse(seq_len(n) <= dead, "dead", "alive"))
  limits <- subset(entanglement_shares(whales, interval = interval), category == "dead")
  min(vapply(seq(0.02, 0.98, 0.02), function(truth) {
    row <- match(rbinom(n_surveys, n, truth), limits$x)
    mean(limits$lcl[row] <= truth & truth <= limits$ucl[row])
  }, 0))
}

# The default interval comes first in each.
coverage <- list(
  "interviews, minke total" = survey_coverage("minke"),
  "interviews, humpback total" = survey_coverage("humpback"),
  "two lists, worst total" = sapply(c("exact", "lognormal", "wald", "bootstrap"), list_coverage),
  "share of 9, worst share" = sapply(c("exact", "jeffreys"), share_coverage, 9),
  "share of 50, worst share" = sapply(c("exact", "jeffreys"), share_coverage, 50)
)

cat(sprintf(
  "Coverage (%%) in %d simulations; Monte Carlo SE %.2f at 95. The default interval is first.\n",
  n_surveys, 100 * sqrt(0.95 * 0.05 / n_surveys)
))
for (case in names(coverage)) {
  figures <- sprintf("%-9s %5.1f", names(coverage[[case]]), 100 * coverage[[case]])
  cat(sprintf("%-27s %s\n", case, paste(figures, collapse = "   ")))
}
stopifnot("a default interval covers less than 94%" = vapply(coverage, `[[`, 0, 1) >= 0.94)
