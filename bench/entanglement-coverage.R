# How often each 95% interval holds the true number of entanglements, in simulation. The script
# fails if a default interval, by more than two Monte Carlo errors, covers or warns under 94% of
# the time.
# Usage: Rscript bench/entanglement-coverage.R [surveys]
library(cetastat)

n_surveys <- as.integer(c(commandArgs(trailingOnly = TRUE), 2000)[1])
set.seed(1)

covers <- function(limits, truth) isTRUE(limits$lcl <= truth & truth <= limits$ucl)

# A design has a row for each sampling unit. Its count is negative binomial, with the mean
# `expected` and `dispersion` times that variance, or Poisson where that is not above 1.
design_of <- function(region, interviews, vessels, whales, dispersion) {
  in_region <- ave(interviews + 0 * seq_along(region), region, FUN = sum)
  data.frame(region, interviews,
    vessels = vessels * interviews / in_region, expected = whales * interviews / in_region,
    dispersion = pmax(dispersion, 1 + 1e-9, na.rm = TRUE)
  )
}

even_design <- function(units, interviews, whales, dispersion) {
  design_of(rep("All", units), interviews, 5 * units * interviews, whales, dispersion)
}

# The means and variances of Table 5 of MacLennan et al., by interview or by their districts.
scottish_design <- function(name, by_district = FALSE) {
  regions <- scottish_regions[scottish_regions$species == name, ][1:3, ]
  units <- if (by_district) {
    scottish_districts[which(scottish_districts$interviews > 0), c("region", "interviews")]
  } else {
    data.frame(region = rep(regions$region, regions$interviews), interviews = 1)
  }
  rows <- regions[match(units$region, regions$region), ]
  design_of(rows$region, units$interviews, rows$vessels, rows$whales, rows$var_whales / rows$whales)
}

# Each district has a rate of its own, with this CV, so that a large district varies the most.
with_district_rates <- function(design, cv) {
  design$dispersion <- design$dispersion + design$expected * cv^2
  design
}

# The other intervals follow from the same estimate, so one call a survey serves for all.
survey_coverage <- function(design) {
  truth <- sum(design$vessels / design$interviews * design$expected)
  size <- pmax(design$expected, 1e-9) / (design$dispersion - 1)
  rowMeans(replicate(n_surveys, {
    design$whales <- rnbinom(nrow(design), size, mu = design$expected)
    fit <- suppressWarnings(
      extrapolate_interviews(whales ~ region, design, design, n_interviews = "interviews")
    )
    warned <- "sparse" %in% names(cetastat:::cautions_of(fit))
    total <- lapply(fit, `[`, nrow(fit))
    upper <- cetastat:::interview_quantile(
      c(p80 = 0.8, p95 = 0.95, p99 = 0.99), total$estimate, total$variance, total$weight, total$df
    )
    gamma <- cetastat:::gamma_count_limits(total$estimate, total$variance, total$weight, Inf, 0.95)
    unsquared <- sum(head(fit$weight * fit$var_whales, -1))
    c(
      default = warned | covers(total, truth), covers = covers(total, truth), warns = warned,
      warned | upper >= truth, gamma = covers(gamma, truth),
      published = covers(
        cetastat:::lognormal_limits(total$estimate, sqrt(unsquared) / total$estimate, Inf, 0.95),
        truth
      )
    )
  }))
}

designs <- list(
  "minke, 157 interviews" = scottish_design("minke"),
  "humpback, 157 interviews" = scottish_design("humpback"),
  "minke, 15 districts" = scottish_design("minke", TRUE),
  "the same, district CV 0.5" = with_district_rates(scottish_design("minke", TRUE), 0.5),
  "2 districts, 40 whales, d 2" = even_design(2, 10, 40, 2),
  "3 districts, 40 whales, d 5" = even_design(3, 10, 40, 5),
  "4 uneven districts, CV 0.5" = with_district_rates(
    design_of(rep("All", 4), c(3, 5, 12, 30), 250, 40, 1), 0.5
  ),
  "1 interview, 4 whales, d 5" = even_design(1, 1, 4, 5),
  "8 strata of 1 interview, d 5" = design_of(letters[1:8], 1, 20, 3, 5),
  "1 lone interview and 40 more, d 5" = design_of(
    rep(c("a", "b"), c(1, 40)), 1, rep(c(60, 200), c(1, 40)), rep(c(3, 30), c(1, 40)), 5
  ),
  "5 interviews, 10 whales, d 1" = even_design(5, 1, 10, 1),
  "10 interviews, 40 whales, d 5" = even_design(10, 1, 40, 5),
  "30 interviews, 10 whales, d 5" = even_design(30, 1, 10, 5),
  "100 interviews, 40 whales, d 5" = even_design(100, 1, 40, 5)
)

# Two lists of 10 and 9, as for the humpbacks: the least coverage over true totals of 17 to 200.
list_coverage <- function(interval) {
  limits <- suppressMessages(suppressWarnings(chapman(10, 9, 0:9, interval)))
  min(vapply(17:200, function(truth) {
    sum(dhyper(0:9, 10, truth - 10, 9)[which(limits$lcl <= truth & truth <= limits$ucl)])
  }, 0))
}

# The fatal share of n whales: the least coverage over true shares of 0.001 to 0.999.
share_coverage <- function(interval, n) {
  dead <- rep(0:n, each = n)
  whales <- data.frame(species = dead, outcome = ifelse(seq_len(n) <= dead, "dead", "alive"))
  limits <- subset(entanglement_shares(whales, interval = interval), category == "dead")
  min(vapply(seq(0.001, 0.999, 0.001), function(truth) {
    sum(dbinom(limits$x, n, truth)[limits$lcl <= truth & truth <= limits$ucl])
  }, 0))
}

simulated <- t(sapply(designs, survey_coverage))
error <- sqrt(0.95 * 0.05 / n_surveys)
cat(sprintf("Totals from interviews: %% of %d surveys, SE %.2f at 95.\n", n_surveys, 100 * error))
cat("default covers or warns, as do its one-sided upper bounds p80 to p99. d is variance / mean.\n")
print(round(100 * simulated, 1), width = 120)

cat("\nCoverage (%), summed over every outcome. The default interval is first.\n")
lists <- sapply(c("exact", "lognormal", "wald", "bootstrap"), list_coverage)
shares <- t(sapply(c(2, 9, 50), function(n) sapply(c("exact", "jeffreys"), share_coverage, n)))
rownames(shares) <- sprintf("share of %d, worst share", c(2, 9, 50))
print(round(100 * rbind("two lists, worst total" = lists), 1))
print(round(100 * shares, 1))

stopifnot(
  "a default interval covers less than 94%" =
    c(simulated[, "default"] + 2 * error, lists[["exact"]], shares[, "exact"]) >= 0.94
)
