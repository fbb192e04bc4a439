survey <- square_survey()
detection <- fit_detection(survey$observations, 2)
fraction <- ifelse(survey$segments$x < 50, 0.5, 1)
one_sided <- cbind(survey$segments, sample.fraction = fraction)
flat <- merge(one_sided[c("Sample.Label", "Effort", "sample.fraction")], survey$observations,
  all.x = TRUE
)
surface_with <- function(..., fit = detection) {
  without_remarks(small_surface(count ~ 1, survey, fit, ..., family = "poisson", n.iter = 10))
}
areas <- function(surface) segments_of(surface)$effective_area
types <- function(surface) caution_field(cautions_of(surface), "type")
whole <- areas(surface_with())

test_that("the sample fraction is read from the segments or from a flat file", {
  for (surface in list(surface_with(segments = one_sided), surface_with(observations = flat))) {
    expect_equal(areas(surface), whole * fraction)
    expect_true("fraction_from_data" %in% types(surface))
  }
})

test_that("its standard error is in the surface", {
  surface <- surface_with(segments = cbind(one_sided, Sample.Fraction.SE = 0.1 * fraction))
  expect_equal(unique(segments_of(surface)$.multipliers1), sqrt(log1p(0.1^2)))
})

test_that("the argument overrides the data, and blocks if it is smaller", {
  expect_equal(areas(surface_with(segments = one_sided, sample_fraction = 1)), whole)
  smaller <- surface_with(segments = one_sided, sample_fraction = 0.5)
  expect_true("fraction" %in% names(blocks_among(cautions_of(smaller))))
})

test_that("a fraction that may not apply, or may be applied twice, is refused", {
  expect_refusal(surface_with(observations = flat[!is.na(flat$object), ]), "column", "observations")
  fit <- without_remarks(fit_detection(cbind(flat, Region.Label = "All", Area = 1e4), 2))
  expect_refusal(surface_with(fit = fit), "column", "detection")
  expect_equal(areas(surface_with(fit = fit, segments = one_sided)), whole * fraction)
  expect_refusal(surface_with(segments = one_sided, segment_area = 28), "argument", "segment_area")
  expect_refusal(
    surface_with(segments = one_sided, multipliers = list(fraction = 0.5)), "argument", "twice"
  )
})
