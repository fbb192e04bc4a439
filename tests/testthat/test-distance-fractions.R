survey <- porpoise$survey
one_side <- transform(survey, Sample.Fraction = 0.5)
fit_of <- function(data) suppressMessages(fit_detection(data, 1.5, formula = ~1))
table_of <- function(data, ...) {
  suppressMessages(estimate_abundance(fit_of(data), ...))$individuals
}

test_that("the column Sample.Fraction of Distance's cue counts gives dht2's estimate", {
  skip_if_not_installed("Distance")
  cues <- transform(distance_data("CueCountingExample"), Effort = Search.time)
  rates <- list(creation = data.frame(rate = 25, SE = 5))
  theirs <- suppressWarnings(suppressMessages(Distance::dht2(
    Distance::ds(cues, 1.2, transect = "point", adjustment = NULL),
    flatfile = cues, strat_formula = ~Region.Label, multipliers = rates, sample_fraction = 0.5
  )))
  fit <- fit_detection(cues, 1.2, transect = "point")
  expect_message(
    ours <- estimate_abundance(fit, multipliers = rates), "give that share as 0.5"
  )
  expect_equal(ours$individuals$abundance, theirs$Abundance, tolerance = 1e-4)
})

test_that("a fraction in the data is applied once, however it is also given", {
  whole <- table_of(survey)
  half <- table_of(one_side)
  expect_equal(half$abundance, 2 * whole$abundance)
  expect_equal(table_of(one_side, sample_fraction = 0.5), half)
  expect_equal(table_of(one_side, sample_fraction = 1), whole)
  expect_equal(table_of(cbind(survey, `sample fraction` = 0.5)), half)
  expect_equal(table_of(cbind(survey, Sample.Fraction = NA)), whole)
  expect_error(
    table_of(one_side, multipliers = list(sample_fraction = 0.5)), "made twice",
    class = "cetastat_error_argument"
  )
  expect_warning(
    less <- estimate_abundance(fit_of(one_side), sample_fraction = 0.25),
    class = "cetastat_warning_fraction"
  )
  expect_named(blocks_among(cautions_of(less)), "fraction")
})

test_that("each transect's own fraction acts as its effort does, in g(0) and the bootstrap too", {
  in_part <- function(data) {
    transect <- paste(data$Region.Label, data$Sample.Label)
    share <- withr::with_seed(1, runif(nrow(data), 0.4, 1))[match(transect, transect)]
    list(transform(data, Sample.Fraction = share), transform(data, Effort = Effort * share))
  }
  both <- in_part(survey)
  expect_equal(table_of(both[[1]]), table_of(both[[2]]))
  draws <- lapply(both, function(data) {
    suppressMessages(bootstrap_abundance(fit_of(data), n_boot = 20, seed = 1))$totals$values$density
  })
  expect_equal(draws[[1]], draws[[2]])
  g0 <- Map(estimate_g0, in_part(porpoise$historic), both, truncation = 1.5)
  expect_equal(g0[[1]][c("estimate", "se")], g0[[2]][c("estimate", "se")])
})

test_that("the error of a fraction is that of a multiplier", {
  uncertain <- transform(one_side, Sample.Fraction.SE = 0.2)
  rate <- list(side = c(rate = 0.5, SE = 0.2))
  expect_equal(table_of(uncertain), table_of(survey, multipliers = rate))
  expect_equal(table_of(uncertain, sample_fraction = 1), table_of(survey))
  boot <- function(data, ...) {
    suppressMessages(bootstrap_abundance(fit_of(data), n_boot = 20, seed = 1, ...))
  }
  expect_equal(
    boot(uncertain)$totals$values$density, boot(survey, multipliers = rate)$totals$values$density
  )
})

test_that("a fraction that can't be one is refused by its row", {
  with_fraction <- function(x) fit_of(transform(survey, Sample.Fraction = x))
  expect_error(with_fraction(50), "Sample.Fraction.*at most 1.*row 1 is 50")
  expect_error(with_fraction(replace(one_side$Sample.Fraction, 3, NA)), "row 3 is NA")
  again <- anyDuplicated(survey[c("Region.Label", "Sample.Label")])
  expect_error(
    with_fraction(replace(one_side$Sample.Fraction, again, 1)), "one value for each transect"
  )
})
