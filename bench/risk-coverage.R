# How often the 95% interval of a risk regression holds the true slope, in simulation. The script
# fails if the default interval covers less than 94%, by more than two Monte Carlo errors.
# Usage: Rscript bench/risk-coverage.R [surveys]
library(cetastat)

n_surveys <- as.integer(c(commandArgs(trailingOnly = TRUE), 2000)[1])
set.seed(1)

districts <- subset(scottish_districts, interviews > 0)
designs <- list(
  "15 districts" = data.frame(x = c(scale(districts$depth_m)), interviews = districts$interviews),
  "157 interviews" = data.frame(x = c(scale(simulated_interviews$depth_m)), interviews = 1),
  "6 against 24" = data.frame(x = rep(0:1, c(24, 6)), interviews = 1)
)
cases <- expand.grid(
  size = c(Inf, 0.5), whales = c(10, 200), design = names(designs),
  method = c("glm", "linear"), stringsAsFactors = FALSE
)

# The steps of risk_regression() without its plots' curves, which would take most of the time.
covers <- function(design, method, slope) {
  cetastat:::check_estimable(design)
  fit <- if (method == "linear") {
    cetastat:::fit_risk_line(design)
  } else {
    cetastat:::fit_risk_counts(design, "quasipoisson")
  }
  spreads <- cetastat:::risk_spreads(diag(2), c(fit, interval = "robust"), design)
  vapply(list(robust = spreads, wald = spreads[1]), function(spreads) {
    limits <- cetastat:::risk_limits(fit$coefficients, spreads, 0.95)
    limits$lcl[2] <= slope && slope <= limits$ucl[2]
  }, NA)
}

# Counts are negative binomial with the given size. Surveys that warn or are refused are left out.
coverage <- function(size, whales, design, method) {
  data <- designs[[design]]
  rate <- if (method == "glm") exp(0.6 * data$x) else 1 + 0.3 * data$x
  scale <- whales / sum(rate * data$interviews)
  x <- cbind("(Intercept)" = 1, data$x)
  held <- replicate(n_surveys, {
    counts <- rnbinom(nrow(data), size = min(size, 1e9), mu = scale * rate * data$interviews)
    points <- list(x = x, whales = counts, exposure = data$interviews)
    tryCatch(
      covers(points, method, if (method == "glm") 0.6 else 0.3 * scale),
      cetastat_warning = function(warning) c(NA, NA), cetastat_error = function(error) c(NA, NA)
    )
  })
  n <- sum(!is.na(held[1, ]))
  held <- 100 * unname(rowMeans(held, na.rm = TRUE))
  data.frame(n, robust = held[1], wald = held[2], error = 100 * sqrt(0.95 * 0.05 / n))
}

table <- cbind(cases, do.call(rbind, .mapply(coverage, cases, NULL)))
print(table, digits = 3, row.names = FALSE)
stopifnot("the default interval covers less than 94%" = table$robust + 2 * table$error >= 94)
