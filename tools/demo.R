# Fits the Stellwagen model, then assesses a made-up stock from the files in inst/extdata.
# Usage, from the repository root: Rscript tools/demo.R [Stellwagen field file]
library(cetastat)
options(width = 100, warn = 1)

field_file <- commandArgs(trailingOnly = TRUE)
if (length(field_file) > 1) stop("Give at most one field file.", call. = FALSE)
simulated <- length(field_file) == 0
output <- "demo-output"
dir.create(output, showWarnings = FALSE)

formulas <- list(
  sl ~ 0 + block + (1 | site) + (1 | year),
  whales ~ 0 + latent(sl) + (1 | site) + (1 | year)
)

# The model of Silva, Wiley and Fay ----

counts <- if (simulated) sandlance else study_data("stellwagen", field_file)
cli::cli_h1(if (simulated) "Simulated sand lance and whales" else "The Stellwagen survey")
time <- system.time(
  fit <- zip_fit(formulas, counts, availability = ~season, priors = silva_priors(), seed = 1)
)
cat(sprintf(
  "Table 2: %d visits, %d chains of %d draws, fitted in %.1f seconds.\n\n",
  nrow(counts), length(fit), coda::niter(fit), time[["elapsed"]]
))
posterior <- summary(fit)
table_2 <- c(
  "beta_sl", "year_sl", "var_site_sl", "var_year_sl", "phi_sl",
  "alpha_whales", "year_whales", "var_site_whales", "var_year_whales", "phi_whales"
)
rows <- order(match(sub("\\[.*", "", rownames(posterior)), table_2), na.last = NA)
print(posterior[rows, c("level", "50%", "mean", "sd", "2.5%", "97.5%", "Rhat", "n.eff")])
cat(sprintf("\nThe largest R-hat, site effects included, is %.4f.\n", max(posterior$Rhat)))
if (max(posterior$Rhat) >= 1.01) stop("The chains have not converged.", call. = FALSE)

plots <- list(
  counts = plot(fit, "counts"), traces = plot(fit, "trace"), densities = plot(fit, "density"),
  abundance = plot(fit, "abundance"), "site-effects" = plot(fit, "effects"),
  "prey-curve" = plot(fit, "curve"), checks = plot(predictive_check(fit, seed = 1)),
  aggregations = plot(aggregation_probability(fit, "whales", "site", seed = 1))
)
for (name in names(plots)) {
  file <- file.path(output, paste0(name, ".png"))
  ggplot2::ggsave(file, plots[[name]], width = 9, height = 7, dpi = 120)
}

# From field files to a report ----

cli::cli_h1("A whole assessment, from simulated field files")
field <- function(name) {
  read_field_data(system.file("extdata", name, package = "cetastat"), quiet = TRUE)
}

detection <- fit_detection(field("survey.csv"), truncation = 1.5)
abundance <- bootstrap_abundance(detection, g0 = c(estimate = 0.53, se = 0.06), seed = 1)

entanglements <- extrapolate_interviews(
  entangled ~ coast, field("interviews.csv"), field("fleet.csv")
)
outcomes <- entanglement_shares(field("entangled.csv"))

site_fit <- zip_fit(formulas, field("counts.csv"), availability = ~season, seed = 1)
aggregations <- aggregation_probability(site_fit, "whales", "site",
  threshold = 2, re_formula = ~ (1 | site), seed = 1
)
gear <- gear_density(field("gear.csv"), bandwidth = 2, weights = "lines")
overlap <- overlap_risk(aggregations, field("sites.csv"), gear)

photos <- filter_photos(field("photos.csv"))
scars <- scar_prevalence(photos)

ship_strikes <- c(estimate = 0.5, cv = 0.5) # a year; made up, as the files are
deaths <- mortality(entanglements,
  years = 10, fatal = outcomes, abundance = abundance, other_deaths = ship_strikes, seed = 1
)
assessment <- assess_stock(deaths,
  overlap = overlap,
  prevalence = scars, survival = 0.95, growth = 1.04, resight = resight_rate(photos), seed = 1
)
print(assessment)

report <- write_report(
  assessment, abundance, detection, deaths, entanglements, outcomes, overlap, site_fit, scars,
  file = file.path(output, "report.html"), title = "A made-up stock (simulated data)",
  overwrite = TRUE
)
cat(sprintf("\nSaved %d plots in %s/. Open %s in a browser.\n", length(plots), output, report))
