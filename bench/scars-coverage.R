# How often each default 95% interval of the scar module holds the truth, and whether a plan's power
# is met when every whale is followed in plain R. The script fails if an interval that raises no
# warning covers under 94%, or a plan falls short, by more than two Monte Carlo errors.
# Usage: Rscript bench/scars-coverage.R [catalogues]
library(cetastat)
source("tests/testthat/helper-scars.R")
options(cetastat.threads = 1)
runs <- as.integer(c(commandArgs(trailingOnly = TRUE), 300)[1])
set.seed(1)

quietly <- function(code) suppressMessages(suppressWarnings(code))
holds <- function(x, truth) (x$lcl <= truth & truth <= x$ucl) %in% TRUE
row_of <- function(interval, case, covered, warned = 0) {
  data.frame(
    interval, case,
    coverage = mean(covered), mc_se = sd(covered) / sqrt(length(covered)), warned = mean(warned)
  )
}

# Prevalence, summed exactly over the counts, at the worst true share.
prevalence <- lapply(c(10, 40, 121, 571), function(n) {
  photos <- data.frame(id = seq_len(n), x0 = rep(0:n, each = n))
  photos$category <- ifelse(photos$id <= photos$x0, 1, 4)
  limits <- scar_prevalence(photos, by = "x0")
  worst <- min(vapply(1:999 / 1000, function(p) sum(dbinom(0:n, n, p)[holds(limits, p)]), 0))
  data.frame(
    interval = "prevalence", case = paste(n, "whales, worst share"), coverage = worst, mc_se = 0,
    warned = 0
  )
})

# A few whales return far more often than the rest.
resight <- Map(function(whales, repeats) {
  covered <- replicate(3 * runs, {
    seen <- 1 + rnbinom(whales, mu = repeats, size = 0.5)
    photos <- data.frame(id = rep(seq_len(whales), seen), year = 2000 + sequence(seen))
    limits <- confint(resight_rate(photos, NULL))
    holds(list(lcl = limits[1], ucl = limits[2]), repeats / (1 + repeats))
  })
  row_of("resight rate", sprintf("%d whales, %s repeats each", whales, repeats), covered)
}, c(15, 15, 500), c(0.13, 1, 0.13))

# Each function of `checks` takes a fit, and says whether an interval of it holds the truth.
model_rows <- function(case, fit, checks) {
  results <- replicate(runs, {
    warned <- FALSE
    fitted <- quietly(withCallingHandlers(fit(), cetastat_warning = function(w) warned <<- TRUE))
    c(warned, vapply(checks, function(check) check(fitted), 0))
  })
  do.call(rbind, lapply(seq_along(checks), function(i) {
    row_of(names(checks)[i], case, results[i + 1, ], results[1, ])
  }))
}
term_holds <- function(term, truth) {
  function(fit) holds(as.data.frame(fit)[names(coef(fit)) == term, ], truth)
}

clm <- Map(function(whales, quality) {
  model_rows(
    sprintf("%d whales, quality %s", whales, toString(quality)),
    function() scar_clm(correlated_photos(whales, 1, quality = quality), category ~ sex),
    list("scar_clm(), sex" = term_holds("sexM", -0.7))
  )
}, c(24, 150, 150), list(1:3, 1, 1:3))

curve <- function(lat) 0.15 * (lat - 44)^2
curve_holds <- function(fit) {
  effect <- fit$effects[fit$effects$variable == "lat", ]
  mean(holds(effect, curve(effect$value) - mean(curve(fit$data$lat))))
}
gam <- Map(function(whales, each, quality) {
  model_rows(
    sprintf("%d whales, %d photos each, quality %s", whales, each, toString(quality)),
    function() {
      photos <- correlated_photos(whales, each, curve = curve, quality = quality)
      scar_gam(photos, category ~ sex + s(lat, k = 3))
    },
    list(
      "scar_gam(), sex" = term_holds("sexM", 0.7), "scar_gam(), smooth" = curve_holds,
      "mgcv's own, sex" = function(fit) abs(coef(fit)[[2]] - 0.7) < 1.96 * sqrt(vcov(fit)[2, 2])
    )
  )
}, c(60, 150), c(4, 2), list(1, 1:3))

coverage <- do.call(rbind, c(prevalence, resight, clm, gam))
print(coverage, digits = 3, row.names = FALSE)

plans <- do.call(rbind, Map(function(population, years, survival, growth, reduction) {
  stock <- list(
    years = years, survival = survival, growth = growth, population = population,
    prevalence = 0.273, resight = 0.114, reduction = reduction
  )
  do.call(rbind, lapply(list(NULL, "exact"), function(method) {
    plan <- quietly(do.call(scar_sample_size, c(stock, list(method = method))))
    found <- replicate(20 * runs, do.call(follow_whales, c(stock, n = plan$n)))
    data.frame(stock, plan[c("stochastic", "n", "power")], followed = mean(found))
  }))
}, c(400, 400, 1500), 10, c(0.95, 0.95, 0.9), c(1.041, 1.082, 0.97), c(1, 0.6, 1)))
print(plans, digits = 3, row.names = FALSE)

# Where chance costs most: a sample that is nearly the whole stock.
census <- list(
  n = 390, years = 5, survival = 0.95, growth = 1, population = 400, prevalence = 0.273,
  resight = 0.114
)
print(digits = 3, c(
  exact = quietly(do.call(scar_power, c(census, method = "exact")))$power,
  default = quietly(do.call(scar_power, c(census, runs = 1e5)))$power,
  followed = mean(replicate(20 * runs, do.call(follow_whales, census)))
))

promised <- coverage[coverage$warned < 0.5 & !startsWith(coverage$interval, "mgcv"), ]
stopifnot(
  round(promised$coverage + 2 * promised$mc_se, 3) >= 0.94,
  plans$followed[plans$stochastic] >= 0.8 - 2 * sqrt(0.16 / (20 * runs))
)
