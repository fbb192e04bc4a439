# Bias and coverage in simulated surveys of known abundance, with line transects, strips, clumped
# groups, and a g(0) of 0.525 that is estimated from a simulated historic survey. The effort is that
# of Zerbini et al. Targets: a bias within 3%, and 95% intervals that cover 92% to 98%.
library(cetastat)
source("data-raw/distance-simulate.R")

n_surveys <- 1000
truth <- c(
  North = sum(porpoise_truth[c("MWB_North", "Inlets_North")]),
  South = porpoise_truth[["MWB_South"]], Total = sum(porpoise_truth)
)

analyse <- function(data) {
  arguments <- list(
    fit_detection(data$survey, truncation = 1.5, formula = ~beaufort), data$strips,
    estimate_g0(data$historic, data$survey, truncation = 1.5),
    regions = data$regions
  )
  estimate <- as.data.frame(do.call(estimate_abundance, arguments))
  estimate <- estimate[match(names(truth), estimate$label), ]
  boot <- do.call(bootstrap_abundance, c(arguments, n_boot = 1000, threads = 1))
  replicates <- as.data.frame(boot)
  limits <- vapply(names(truth), function(label) {
    quantile(replicates$abundance[replicates$label == label], c(0.025, 0.975), na.rm = TRUE)
  }, numeric(2))
  cbind(
    bias = estimate$abundance / truth - 1,
    analytic_coverage = estimate$lcl <= truth & truth <= estimate$ucl,
    bootstrap_coverage = limits[1, ] <= truth & truth <= limits[2, ],
    failed_replicates = mean(!is.na(replicates$failure))
  )
}

set.seed(1)
results <- replicate(n_surveys, suppressWarnings(analyse(simulate_porpoise())))
cat(n_surveys, "surveys; percentages, with their Monte Carlo standard errors\n")
print(noquote(apply(100 * results, 1:2, function(x) {
  sprintf("%.1f (%.1f)", mean(x), sd(x) / sqrt(n_surveys))
})), right = TRUE)
