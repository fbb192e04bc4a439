test_that("the regions of Table 5 give the corrected reference values", {
  reference <- shared_csv("reference", "entanglement_regions.csv")
  reference <- reference[reference$version != "published", ]
  for (rows in split(reference, reference[c("species", "version")])) {
    printed <- scottish_regions[scottish_regions$species == rows$species[1], ][1:3, ]
    fleet <- if (rows$version[1] == "corrected") printed else scottish_districts
    for (interval in c("gamma", "lognormal")) {
      fit <- without_remarks(extrapolate_interviews(whales ~ region, printed, fleet, interval,
        n_interviews = "interviews", variance = "var_whales"
      ))
      expect_equal(fit$label, rows$region)
      expect_each_near(
        fit[c("interviews", "vessels", "whales", "estimate", "variance", "lcl", "ucl")],
        rows[c(
          "interviews", "vessels", "reports", "estimate", "var_estimate",
          paste0(interval, c("_lower", "_upper"))
        )]
      )
    }
  }
})

test_that("the simulated interviews give the reference values in every design", {
  designs <- list(
    region = list(fleet = table_5_fleet), "region fpc" = list(fleet = table_5_fleet, fpc = TRUE),
    "region substrata" = list(fleet = table_5_fleet, substrata = "district"),
    "region whole fleet" = list(fleet = scottish_districts),
    "district drop" = list(fleet = scottish_districts, unsampled = "drop", single = "poisson")
  )
  for (species in c("minke", "humpback")) {
    for (design in names(designs)) {
      reference <- entanglement_case(paste("recipe", species, design))
      formula <- reformulate(sub(" .*", "", design), species)
      for (interval in c("gamma", "lognormal", "wald")) {
        arguments <- c(list(formula, simulated_interviews, interval = interval), designs[[design]])
        fit <- without_remarks(do.call(extrapolate_interviews, arguments))
        expect_each_near(
          fit[fit$label == "Total", c("estimate", "variance", "lcl", "ucl")],
          reference[c("total", "variance", paste0(interval, c("_lower", "_upper")))]
        )
      }
      if (design == "region") expect_each_near(fit$var_whales[1:3], reference[1:3])
    }
  }
})

test_that("totals and variances equal survey::svytotal() on random designs", {
  skip_if_not_installed("survey")
  withr::local_seed(6)
  for (i in 1:20) {
    k <- sample(2:30, sample(2:8, 1), replace = TRUE)
    fleet <- data.frame(area = sample(100, length(k)), vessels = k * runif(length(k), 1, 20))
    rows <- fleet[sample(rep(seq_along(k), k)), ]
    rows$whales <- rnbinom(nrow(rows), size = 0.5, mu = runif(1, 0.1, 5))
    weights <- rows$vessels / k[match(rows$area, fleet$area)]
    for (fpc in c(FALSE, TRUE)) {
      design <- survey::svydesign(
        ~1,
        strata = ~area, weights = weights, fpc = if (fpc) ~vessels, data = rows
      )
      total <- survey::svytotal(~whales, design)
      by_area <- survey::svyby(~whales, ~area, design, survey::svytotal)
      fit <- extrapolate_interviews(whales ~ area, rows, fleet, fpc = fpc)
      expect_each_near(fit$estimate, c(coef(by_area), coef(total)), 1e-10)
      expect_each_near(fit$variance, c(survey::SE(by_area)^2, vcov(total)), 1e-10)
    }
  }
})

test_that("no report leaves room for some whales", {
  interviews <- data.frame(whales = rep(0, 10))
  fleet <- data.frame(vessels = 50)
  expect_warning(
    fit <- extrapolate_interviews(whales ~ 1, interviews, fleet), "0 of 10 sampling units",
    class = "cetastat_warning_sparse"
  )
  expect_named(cautions_of(fit), "sparse")
  expect_equal(fit$label, "Total")
  expect_equal(c(fit$lcl, fit$ucl), c(0, -5 * log(0.025)))
  for (interval in c("lognormal", "wald", "bootstrap")) {
    expect_message(
      fit <- suppressWarnings(extrapolate_interviews(whales ~ 1, interviews, fleet, interval)),
      "gamma",
      class = "cetastat_message_zero"
    )
    expect_identical(c(fit$lcl, fit$ucl), c(NA_real_, NA_real_))
  }
})

test_that("a Wald interval below the whales reported warns", {
  expect_warning(
    extrapolate_interviews(minke ~ region, simulated_interviews, table_5_fleet, "wald"),
    class = "cetastat_warning_interval"
  )
})

test_that("the summary gives standard errors and CVs", {
  table <- summary(extrapolate_interviews(humpback ~ region, simulated_interviews, table_5_fleet))
  expect_equal(table$se[4], sqrt(362.1912873))
  expect_equal(table$cv, c(NA, table$se[-1] / table$estimate[-1]))
})

test_that("invalid settings are refused", {
  refuses <- function(message, ...) {
    expect_stop(
      extrapolate_interviews(minke ~ region, simulated_interviews, table_5_fleet, ...),
      "argument", message
    )
  }
  refuses("`interval` must be one of", "exact")
  refuses("`level` must be a number above 0 and below 1", level = 1)
  refuses("`n_boot` must be a whole number of at least 2", n_boot = 1)
  refuses("`fpc` must be TRUE or FALSE", fpc = NA)
  refuses("`substrata` must be one string", substrata = 1)
  refuses("go together", unsampled = "pool")
  refuses("go together", parent = "region")
  refuses("`variance` needs `n_interviews`", variance = "depth_m")
  refuses("no units", "bootstrap", n_interviews = "interview", variance = "depth_m")
})

test_that("random surveys give finite estimates or a classed error", {
  withr::local_seed(7)
  formulas <- c(whales ~ area, whales ~ 1, whales ~ area + size, whales + seals ~ size)
  fits <- lapply(1:80, function(i) {
    fleet <- expand.grid(area = c("a", "{b}", "c"), size = 1:2)
    fleet$vessels <- sample(c(0, 4, 12.5, 1e6), 6, replace = TRUE, prob = c(1, 2, 8, 2))
    fleet$coast <- "W"
    rows <- fleet[sample(6, sample(15, 1), replace = TRUE), 1:2]
    rows[c("whales", "seals", "port")] <- rpois(3 * nrow(rows), rexp(1))
    unsampled <- sample(c("error", "drop", "pool"), 1)
    result_or_null(as.data.frame(extrapolate_interviews(sample(formulas, 1)[[1]], rows, fleet,
      interval = sample(c("gamma", "lognormal", "wald", "bootstrap"), 1), fpc = runif(1) < 0.5,
      substrata = if (runif(1) < 0.3) "port", unsampled = unsampled,
      parent = if (unsampled == "pool") "coast", n_boot = 20, threads = 1
    )))
  })
  fits <- do.call(rbind, fits)
  expect_gt(sum(fits$label == "Total"), 30)
  expect_true(all(is.finite(fits$estimate + fits$variance) & fits$variance >= 0))
  expect_true(all(with(fits[fits$whales > 0, ], is.finite(lcl + ucl) & lcl <= ucl)))
})

test_that("the default interval is Fay and Feuer's unless degrees of freedom are few", {
  minke <- function(...) {
    extrapolate_interviews(minke ~ region, simulated_interviews, table_5_fleet, ...)$ucl
  }
  expect_identical(minke(), minke("gamma"))
  expect_identical(minke(substrata = "district"), minke("gamma_t", substrata = "district"))
})
