test_that("the West-coast minke case gives the reference values", {
  reference <- shared_csv("reference", "entanglement_values.csv")
  regions <- shared_csv("reference", "entanglement_regions.csv")
  cases <- c(
    corrected = "mortality minke west", corrected_whole_fleet = "mortality minke west whole fleet"
  )
  for (version in names(cases)) {
    strata <- regions[regions$species == "minke" & regions$version == version, ][1:3, ]
    minke <- extrapolate_interviews(reports ~ region, strata, strata,
      n_interviews = "interviews", variance = "var_reports"
    )
    assess <- function(...) {
      as.data.frame(assess_stock(c(estimate = 695, cv = 0.5), minke,
        years = 10, fatal = c(dead = 41, known = 50), stratum = "W", seed = 1, ...
      ))
    }
    value <- with(reference[reference$case == cases[version], ], split(value, quantity))
    usual <- assess()
    lenient <- assess(recovery = 1, limit_percent = 2)
    expect_equal(usual$deaths, value$fatal_per_year, tolerance = 1e-6)
    expect_equal(usual$percent, value$percent_of_abundance, tolerance = 1e-6)
    expect_equal(usual$pbr, 4.669243595, tolerance = 1e-6)
    chances <- c(usual$p_exceed, lenient$p_exceed, usual$p_exceed_percent, lenient$p_exceed_percent)
    expected <- value[paste0("p_exceed_", c("pbr", "pbr_recovery1", "1_percent", "2_percent"))]
    expect_lt(max(abs(chances - unlist(expected))), 0.01)
  }
})

test_that("the chance and the cut are those of the log-normal", {
  sdlog <- sqrt(log(1 + 0.3^2))
  for (risk in c(0.05, 0.4)) {
    outcome <- as.data.frame(assess_example(max_risk = risk))
    expect_equal(outcome[c("deaths", "pbr")], data.frame(deaths = 20, pbr = 10))
    expect_equal(outcome$p_exceed, 1 - plnorm(10, log(20), sdlog), tolerance = 0.002)
    expect_equal(outcome$cut, 1 - 10 / qlnorm(1 - risk, log(20), sdlog), tolerance = 0.005)
  }
})

test_that("making the cut brings the chance to the accepted one", {
  cut <- as.data.frame(assess_example())$cut
  after <- assess_example(entanglements = c(estimate = 400 * (1 - cut) * (1 - 1e-9), cv = 0.3))
  expect_identical(as.data.frame(after)[c("p_exceed", "cut")], data.frame(p_exceed = 0.05, cut = 0))
})

test_that("each input has its share of the variance, and the cut if it were known", {
  assess <- function(abundance_cv, entanglements_cv) {
    assess_stock(
      c(estimate = 1000, cv = abundance_cv), c(estimate = 400, cv = entanglements_cv), 10, 0.5,
      seed = 1
    )
  }
  inputs <- as.data.frame(assess(0.6, 0.2), what = "inputs")
  expect_identical(inputs$input, c("abundance", "entanglements", "fatal"))
  expect_equal(inputs$share, proportions(log(1 + c(0.6, 0.2, 0)^2)), tolerance = 0.01)
  cuts <- vapply(list(assess(0, 0.2), assess(0.6, 0), assess(0.6, 0.2)), \(x) x$outcome$cut, 0)
  expect_equal(inputs$cut_if_known, cuts)
})

test_that("the photo effort is that for this stock and this cut", {
  assessment <- assess_example(prevalence = 0.3, survival = 0.9, growth = 1.05, photo_years = 5)
  expected <- scar_sample_size(0.8, 5, 0.9, 1.05,
    population = 1000, prevalence = 0.3, reduction = assessment$outcome$cut, threads = 1,
    resight = formals(assess_stock)$resight
  )
  expect_false(is.na(expected$n))
  expect_identical(as.data.frame(assessment, what = "photos"), plain_table(expected))
})

test_that("a seed repeats the result and leaves R's stream alone", {
  withr::local_seed(5)
  stream <- .Random.seed
  expect_identical(assess_example(), assess_example())
  expect_identical(.Random.seed, stream)
  expect_false(identical(assess_example()$outcome, assess_example(seed = 2)$outcome))
})

test_that("bad arguments are named", {
  expect_error(assess_example(max_risk = 5), "max_risk", class = "cetastat_error_argument")
  expect_error(assess_example(recovry = 1), "recovry", class = "cetastat_error_argument")
  expect_error(assess_stock(695, exactly(186), 10, 0.8), "cv", class = "cetastat_error_argument")
  expect_error(assess_stock(695, 186, 10, 82, cv = 0), "fatal", class = "cetastat_error_argument")
  expect_error(assess_stock(695, 186, 0, 1, cv = 0), "years", class = "cetastat_error_argument")
})

test_that("random stocks give finite answers that can be told and drawn", {
  withr::local_seed(3)
  for (i in 1:25) {
    uncertain <- function() c(estimate = 10^runif(1, -1, 6), cv = sample(c(0, 0.1, 3), 1))
    fatal <- sample(list(0, 1, runif(1), c(dead = 0, known = 2)), 1)[[1]]
    x <- without_remarks(assess_stock(uncertain(), uncertain(), runif(1, 0.5, 30), fatal,
      other_deaths = if (i %% 3 == 0) uncertain() else 0, n_draws = 200
    ))
    expect_true(all(is.finite(unlist(c(Filter(is.numeric, x$outcome), x$inputs[-1])))))
    expect_identical(x$outcome$cut == 0, x$outcome$p_exact <= 0.05)
    expect_false(any(grepl("NA|NaN", assessment_findings(x))))
    if (i <= 5) expect_draws(plot(x, "deaths"))
  }
})
