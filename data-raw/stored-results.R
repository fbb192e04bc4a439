# Saves one result of each kind, from the simulated data, as the test fixtures of the present stored
# format. It writes only those that are missing: a released fixture must never change.
library(cetastat)
source("tests/testthat/helper-observers.R")

save_fixture <- function(ending, results) {
  file <- sprintf("tests/testthat/fixtures/format-%d%s.rds", cetastat:::result_format, ending)
  if (file.exists(file)) {
    return(message(file, " exists."))
  }
  stored <- lapply(results, function(result) list(result = result, table = as.data.frame(result)))
  names(stored) <- names(results)
  if (is.null(names(stored))) names(stored) <- vapply(results, function(x) class(x)[1], "")
  saveRDS(stored, file, compress = "xz")
}

extdata <- function(name) {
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

fleet <- extdata("fleet.csv")
interviews <- extrapolate_interviews(entangled ~ coast, extdata("interviews.csv"), fleet)
assessment <- assess_stock(abundance, interviews, years = 10, fatal = 0.8, n_draws = 500, seed = 1)
photos <- filter_photos(simulated_photos)

save_fixture("", list(
  model, fit, predictive_check(fit, seed = 1), hotspots(fit, "sl", "site"), aggregations, gear,
  overlap, detection, g0, abundance, bootstrap_abundance(detection, n_boot = 20, seed = 1),
  chapman(10, 9, 2), chapman_lower_bound(24, 26), interviews, pbr(695, 0.5),
  match_incidents(simulated_incidents, simulated_interview_whales),
  entanglement_shares(extdata("entangled.csv")),
  risk_regression(minke ~ depth_m, simulated_interviews),
  mortality(interviews, 10, 0.8, c(estimate = 695, cv = 0.5), n_draws = 500, seed = 1),
  assessment, project_scars(5, 0.97, 1.05, 4469, 0.273),
  scar_power(100, 5, 0.97, 1.05, 4469, 0.273, seed = 1),
  scar_sample_size(0.8, 10, 0.97, 1.05, 4469, 0.273),
  scar_prevalence(photos), resight_rate(photos), scar_clm(photos, category ~ sex)
))

survey <- segment_transects(simulated_survey$effort, simulated_survey$sightings, length = 40)
surface <- fit_surface(count ~ poly(depth, 2), fit_detection(survey$observations, 4), survey,
  g0 = c(estimate = 0.8, se = 0.1), n.chains = 2, n.iter = 50, check = FALSE, seed = 1
)
cells <- simulated_survey$grid[seq(1, 480, by = 23), ]
gear <- subset(simulated_grid, period == 7 & cell <= 30)
map <- risk_map(gear, gear, share = c(endline = 1, groundline = 0), range = 30, covers = 1)
rule <- close_area(~ longitude < -69.7)
options <- compare_rules(map, west = rule, less = reduce_gear(0.3), n_draws = 100, seed = 1)
histories <- capture_histories(simulated_sightings, animals = simulated_whales)
recaptures <- fit_recapture(histories, ~sex, n.chains = 2, n.iter = 30, check = FALSE, seed = 1)
set.seed(1)

save_fixture("-decisions", list(
  survey, surface, predict(surface, cells), surface_abundance(surface, cells, "zone"),
  observed_expected(surface, seed = 1), residual_correlation(surface, 2, seed = 1),
  fit_double_observer(simulate_two_observers(100), 1), map, rule, options,
  cheapest_closure(map, 0.2, n_draws = 100, seed = 1),
  project_stock(700, 15, options, years = 5, depletion = 0.5, n_draws = 100, seed = 1),
  abundance_trend(recaptures), trend_power(0.3, 15, -0.5), histories, recaptures,
  recapture_abundance(recaptures), detected_share(recaptures),
  predictive_check(recaptures, seed = 1),
  kfold(fit, K = 2, n.iter = 50, thin = 1, seed = 1),
  contrast(fit, b = list(scale_latent = c(sl = 0.5)))
))

# Results with cautions, and those that hold other results.
places <- transform(sandlance, east = 82 * lon, north = 111 * lat)[seq(1, nrow(sandlance), 4), ]
corners <- as.matrix(expand.grid(lapply(places[c("east", "north")], extendrange)))
mesh <- fmesher::fm_rcdt_2d_inla(corners)
joint <- zip_model(
  list(
    sl ~ s(depth, k = 4) + field(east, north, mesh = mesh),
    cbind(whales, 30 - whales) ~ latent(sl) + (1 + depth | block) + rw(year)
  ),
  places, family = list(sl = "tweedie", whales = "binomial"), n.chains = 2, n.adapt = 20, seed = 1
)
unconverged <- zip_samples(joint, n.iter = 12)
brief <- fit_recapture(histories, n.chains = 2, n.adapt = 10, n.iter = 12, marked = 0.8, seed = 1)

heaped <- transform(porpoise$survey, distance = distance * (seq_along(distance) %% 2))
spiked <- fit_detection(heaped, 1.5, key = "hr")
once <- subset(porpoise$survey, Region.Label == Region.Label[1])
twice <- fit_detection(rbind(once, transform(once, Region.Label = "Again")), 1.5)

cases <- data.frame(year = c(2018, 2020:2023), entanglements = c(6, 7, 5, 8, 7))
stock <- c(estimate = 700, cv = 0.2)
found <- c(found = 60, known = 100)
assess <- function(...) assess_stock(..., fatal = 0.8, n_draws = 500, seed = 1)
exceeds <- assess(stock, cases, detected = found, other_deaths = c(estimate = 1, cv = 0.3))

save_fixture("-cautions", list(
  joint_model = joint, unconverged_fit = unconverged, unconverged_recaptures = brief,
  unchecked_recaptures = fit_recapture(histories,
    n.chains = 1, n.adapt = 10, n.iter = 12, check = FALSE, seed = 1
  ),
  spiked_detection = spiked, spiked_abundance = estimate_abundance(spiked),
  repeats_summed = estimate_abundance(twice, stratification = "geographical"),
  repeats_averaged = estimate_abundance(twice, stratification = "effort_sum"),
  repeats_bootstrap = bootstrap_abundance(twice,
    stratification = "effort_sum", n_boot = 20, seed = 1
  ),
  scar_gam = scar_gam(photos[seq(1, nrow(photos), 4), ], category ~ sex),
  yearly_mortality = mortality(cases,
    fatal = 0.75, abundance = stock, detected = found, other_deaths = c(estimate = 1, cv = 0.3),
    n_draws = 500, seed = 1
  ),
  minimum_mortality = mortality(cases, fatal = 0.75, abundance = stock, n_draws = 500, seed = 1),
  exceeds = exceeds, minimum = assess(c(estimate = 9000, cv = 0.2), cases),
  within = assess(c(estimate = 9000, cv = 0.2), cases, detected = found),
  unconverged_assessment = assess(brief, c(estimate = 2, cv = 0.2), years = 5),
  other_deaths_exceed = assess(stock, cases, detected = found, other_deaths = 20),
  whole_assessment = assess(stock, cases,
    detected = found, prevalence = 0.3, survival = 0.97, growth = 1.04,
    photo_years = 10, options = options, depletion = 0.5
  ),
  needed_comparison = compare_rules(map,
    west = rule, less = reduce_gear(0.9), needed = exceeds, n_draws = 100, seed = 1
  ),
  needed_closure = cheapest_closure(map, exceeds, n_draws = 100, seed = 1)
))

bycatch <- estimate_bycatch(porpoises ~ area, simulated_hauls, simulated_fleet, "net_km")
seasons <- capture_histories(simulated_dolphins, occasion = "date", session = "season")
robust <- fit_recapture(seasons, ~1, ~1, n.chains = 2, n.iter = 15, check = FALSE, seed = 1)
causes <- deaths_by_cause(robust, c(gear = 3, strike = 1, natural = 4), from = 2021)

save_fixture("-populations", list(
  bycatch = bycatch, coverage = observer_coverage(bycatch, cv = 0.2),
  effort = survey_effort(estimate_abundance(detection), 0.1),
  bycatch_assessment = assess_stock(c(estimate = 6e4, cv = 0.3), bycatch, n_draws = 500, seed = 1),
  region = assess_stocks(simulated_stocks, simulated_stock_deaths,
    year = 2024, n_draws = 1000, seed = 1
  ),
  tuning = tune_recovery(0.2, deaths_bias = 2, n_draws = 200, seed = 1),
  seasons = seasons, robust = robust, causes = causes
))

districts <- data.frame(
  district = c("Inner", "Outer"), jobs = c(150, 250), creel = 80, under10m = 100,
  shellfish_over10m = 10, demersal_over10m = 5
)
pingers <- reduce_deaths(c(0.7, 0.9), compliance = 0.9)

save_fixture("-tables", list(
  vessels = active_vessels(districts), status = scar_status(photos, per = "whale"),
  best = best_photos(photos, per = "whale"),
  detections = compare_detection(plain = fit_detection(porpoise$survey, 1.5), beaufort = detection),
  medians = predict(fit, transform(sandlance[1:2, ], year = 2050), seed = 1),
  bootstrap_summary = summary(bootstrap_abundance(detection, n_boot = 20, seed = 1)),
  pingers = pingers, unmapped = compare_rules(exceeds, pingers = pingers, n_draws = 100, seed = 1)
))
