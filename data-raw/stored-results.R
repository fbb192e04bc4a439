# Saves one result of each kind, from the simulated data, as the test fixture of the present stored
# format. Run it once for each format: a released format's fixture must never change.
library(cetastat)
file <- sprintf("tests/testthat/fixtures/format-%d.rds", cetastat:::result_format)
if (file.exists(file)) stop(file, " exists.", call. = FALSE)

field <- function(name) {
  read_field_data(system.file("extdata", name, package = "cetastat"), quiet = TRUE)
}
formulas <- list(sl ~ scale(depth) + (1 | site), whales ~ latent(sl) + (1 | year))
model <- zip_model(formulas, sandlance, ~season, list(sl = "negbin"), n.chains = 2, seed = 1)
fit <- zip_samples(model, n.iter = 200, thin = 10, check = FALSE)
aggregations <- aggregation_probability(fit, "whales", "site", seed = 1)
gear <- gear_density(simulated_gear, bandwidth = 3)
overlap <- overlap_risk(aggregations, unique(sandlance[c("site", "lon", "lat")]), gear)

detection <- fit_detection(porpoise$survey, truncation = 1.5, formula = ~beaufort)
g0 <- estimate_g0(porpoise$historic, porpoise$survey, truncation = 1.5)
abundance <- estimate_abundance(detection, porpoise$strips, g0)

interviews <- extrapolate_interviews(entangled ~ coast, field("interviews.csv"), field("fleet.csv"))
assessment <- assess_stock(abundance, interviews, years = 10, fatal = 0.8, n_draws = 500, seed = 1)
photos <- filter_photos(simulated_photos)

results <- list(
  model, fit, predictive_check(fit, seed = 1), hotspots(fit, "sl", "site"), aggregations, gear,
  overlap, detection, g0, abundance, bootstrap_abundance(detection, n_boot = 20, seed = 1),
  chapman(10, 9, 2), chapman_lower_bound(24, 26), interviews, pbr(695, 0.5),
  match_incidents(simulated_incidents, simulated_interview_whales),
  entanglement_shares(field("entangled.csv")),
  risk_regression(minke ~ depth_m, simulated_interviews),
  mortality(interviews, 10, 0.8, c(estimate = 695, cv = 0.5), n_draws = 500, seed = 1),
  assessment, sites_to_clear(overlap, cut = 0.5), project_scars(5, 0.97, 1.05),
  scar_power(100, 5, 0.97, 1.05, seed = 1), scar_sample_size(0.8, 10, 0.97, 1.05),
  scar_prevalence(photos), resight_rate(photos), scar_clm(photos, category ~ sex)
)
stored <- lapply(results, function(result) list(result = result, table = as.data.frame(result)))
names(stored) <- vapply(results, function(result) class(result)[1], "")
saveRDS(stored, file, compress = "xz")
