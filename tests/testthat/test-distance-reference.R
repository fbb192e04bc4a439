# Every fit in the reference file, which Distance 2.0.1 made from its own data sets.

reference_quantities <- function(fit, abundance) {
  named <- function(values, ...) stats::setNames(values, paste(..., sep = ":", recycle0 = TRUE))
  covered <- summary(fit)$covered
  gof <- detection_gof(fit)
  coefficients <- as.data.frame(fit)
  by_label <- function(table, prefix, columns) {
    unlist(unname(Map(function(column, name) {
      named(table[[column]], prefix, table$label, name)
    }, columns, names(columns))))
  }
  estimates <- lapply(c("individuals", "groups"), function(what) {
    table <- as.data.frame(abundance, what = what)
    c(
      by_label(table, paste0(what, ":N"), c(
        estimate = "abundance", se = "se", df = "df", lcl = "lcl", ucl = "ucl"
      )),
      by_label(table, paste0(what, ":D"), c(
        estimate = "density", se = "density_se", df = "df", lcl = "density_lcl", ucl = "density_ucl"
      ))
    )
  })
  c(
    n = nobs(fit), width = fit$model$right, npar = length(coef(fit)), loglik = c(logLik(fit)),
    AIC = AIC(fit), named(coefficients$estimate, "coef", coefficients$term),
    named(coefficients$se, "coef_se", coefficients$term), p_avg = covered$estimate[1],
    p_avg_se = covered$se[1], N_covered = covered$estimate[2], N_covered_se = covered$se[2],
    cvm_W = gof$statistic, cvm_p = gof$p_value, chisq = gof$statistic, chisq_df = gof$df,
    chisq_p = gof$p_value, unlist(estimates),
    by_label(abundance$size, "expected_size", c(estimate = "estimate", se = "se")),
    by_label(abundance$encounters, "summary", c(
      covered_area = "covered_area", effort = "effort", n = "groups", k = "samples",
      er = "encounter_rate", er_se = "se"
    ))
  )
}

fit_reference_case <- function(case) {
  data <- distance_data(case$dataset[1])
  # The reference took the observer's number for a quantity.
  if (grepl("OBs", case$settings[1])) data$OBs <- as.integer(data$OBs)
  settings <- eval(str2lang(sprintf("list(%s)", case$settings[1])))
  settings <- utils::modifyList(list(formula = ~1, er_method = 2), settings)
  later <- names(settings) %in% c("convert_units", "er_var", "er_method")
  fit <- without_remarks(do.call(fit_detection, c(list(data), settings[!later])))
  reference_quantities(
    fit, without_remarks(do.call(estimate_abundance, c(list(fit), settings[later])))
  )
}

# The error in each quantity as a share of its tolerance.
reference_errors <- function(case, found) {
  quantity <- case$quantity
  absolute <- grepl("^(loglik|AIC|coef:)", quantity)
  tolerance <- ifelse(absolute | grepl("(estimate|p_avg|N_covered)$", quantity), 1e-4, 1e-3)
  # Distance interpolates the hazard-rate's integral, and so stops a little off the optimum.
  if (grepl("^(minke|cluster|ducknest)_hr", case$case[1])) tolerance[] <- 0.01
  tolerance[quantity == "AIC"] <- 2 * tolerance[quantity == "AIC"]
  tolerance[grepl("^(n|npar|chisq_df)$|:[nk]$", quantity)] <- 1e-12
  abs(found[quantity] - case$value) / (tolerance * ifelse(absolute, 1, pmax(abs(case$value), 1e-9)))
}

test_that("every reference case agrees", {
  reference <- shared_csv("reference", "distance_fits.csv")
  cases <- split(reference, reference$case)
  expect_length(cases, 32)
  for (case in cases[names(cases) != "ducknest_hn_herm4"]) {
    found <- fit_reference_case(case)
    if (case$case[1] == "capercaillie_hn_one_line") {
      # Every size is 1, and one transect says nothing of the encounter rate's error.
      odd <- c("expected_size:Total:se", "summary:Total:er_se")
      expect_equal(unname(found[odd]), c(0, NA))
      case <- case[!case$quantity %in% odd, ]
    }
    errors <- reference_errors(case, found)
    expect_identical(case$quantity[is.na(errors) | errors > 1], character(), label = case$case[1])
  }
})

test_that("the fit goes further than Distance along a flat ridge", {
  reference <- shared_csv("reference", "distance_fits.csv")
  case <- reference[reference$case == "ducknest_hn_herm4", ]
  found <- fit_reference_case(case)
  expected <- stats::setNames(case$value, case$quantity)
  expect_gt(found[["loglik"]], expected[["loglik"]])
  expect_lt(abs(found[["loglik"]] + 463.059), 1e-3)
  expect_equal(found[["coef:scale:(Intercept)"]], 1.52, tolerance = 0.02)
  expect_equal(found[["coef:adj:herm4"]], 0.0625, tolerance = 0.02)
  for (estimate in c("p_avg", "N_covered", "individuals:D:Total:estimate")) {
    expect_equal(found[[estimate]], expected[[estimate]], tolerance = 0.01)
  }
})

test_that("a labelled factor stays a factor", {
  amakihi <- distance_data("amakihi")
  fit <- function(...) fit_detection(amakihi, 82.5, transect = "point", ...)
  expect_lt(abs(logLik(fit(formula = ~ OBs + MAS)) + 5397.937), 1e-3)
  expect_lt(abs(logLik(fit(key = "hr", formula = ~OBs)) + 5385.224), 1e-3)
})

test_that("a curve that rises beyond the last constraint gets a warning", {
  minke <- distance_data("minke")
  expect_warning(
    fit <- fit_detection(minke, 1.5, "unif", adjustment = "poly", order = c(2, 4)),
    "rises with distance, by 0.02",
    class = "cetastat_warning_monotonicity"
  )
  expect_output(print(fit), "constraint")
})

test_that("the minke bootstrap has the distribution of a long independent run", {
  fit <- fit_detection(distance_data("minke"), 1.5)
  boot <- bootstrap_abundance(fit, n_boot = 2000, seed = 1, threads = 1)
  table <- summary(boot)
  total <- table[table$label == "Total" & table$quantity == "abundance", ]
  expect_equal(total$Median, 17240, tolerance = 0.03)
  # That run drew all 12 and 13 transects, which gives (k - 1) / k of the variance.
  expect_equal(total$SE, 3900 * sqrt(12 / 11), tolerance = 0.06)
  percentiles <- quantile(total_row(boot)$abundance, c(0.025, 0.975), names = FALSE)
  expect_equal(percentiles[1], 10050, tolerance = 0.08)
  expect_equal(percentiles[2], 25250, tolerance = 0.04)
})

test_that("Distance agrees on settings that the reference file lacks", {
  skip_on_cran()
  cluster <- distance_data("ClusterExercise")
  cases <- list(
    list(cluster, list(left = 0.1, right = 1.5), formula = ~ log(size)),
    list(cluster, 1.5, formula = ~Region.Label, cutpoints = c(0, 0.3, 0.6, 1, 1.5)),
    list(distance_data("PTExercise"), 20, transect = "point", cutpoints = c(0, 5, 10, 15, 20))
  )
  for (case in cases) {
    ours <- do.call(fit_detection, case)
    theirs <- suppressWarnings(suppressMessages(
      do.call(Distance::ds, c(case, list(adjustment = NULL, convert_units = 0.01)))
    ))
    expect_equal(c(logLik(ours)), theirs$ddf$lnl, tolerance = 1e-5)
    found <- estimate_abundance(ours, convert_units = 0.01)$individuals
    expect_equal(
      found[c("density", "density_se", "df")], theirs$dht$individuals$D[c("Estimate", "se", "df")],
      tolerance = 1e-3, ignore_attr = TRUE
    )
  }
})
