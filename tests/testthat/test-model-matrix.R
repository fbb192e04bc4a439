carried <- function(formula, fitted, new) {
  design <- model_design(model_frame(formula, fitted))
  rows <- design_rows(design, fitted, new)
  unname(cbind(rows$x[, -1, drop = FALSE], if (any(design$offset != 0)) rows$offset))
}

old <- withr::with_seed(1, data.frame(
  x = round(rexp(30) + 1, 3), z = runif(30), year = rep(c(2001L, 2003L, 2004L), 10),
  f = factor(rep(c("b", "c", "a"), each = 10), c("c", "b", "a"))
))
new <- data.frame(
  x = c(1.5, 2.25, 3), z = 1:3 / 4, year = c(2004, 2003, 2004), f = c("a", "b", "a")
)

test_that("summaries of a column are frozen at their fitted values", {
  squared <- function(v) v^2
  x <- new$x
  z <- (x - mean(old$x)) / sd(old$x)
  cases <- list(
    list(~ I(x - mean(x)), x - mean(old$x)), list(~ offset(log(x / mean(x))), log(x / mean(old$x))),
    list(~ as.numeric(factor(year)), c(3, 2, 3)), list(~ as.integer(f), c(3, 2, 3)),
    list(~ scale(x)[, 1], z), list(~ I(scale(x)^2), z^2), list(~ scale(x, TRUE, TRUE), z),
    list(~ cut(x, c(0, 2, Inf)), x > 2), list(~ cut(x, c(0, median(x), Inf)), x > median(old$x)),
    list(~ I(x > median(x)), x > median(old$x)), list(~ ecdf(x)(x), ecdf(old$x)(x)),
    list(~ squared(x - mean(x)), (x - mean(old$x))^2),
    list(~ poly(x, 2)[, 2], predict(poly(old$x, 2), x)[, 2]),
    list(~ poly(x, z, degree = 1), cbind(z, (new$z - mean(old$z)) / sd(old$z)) / sqrt(29)),
    list(~ relevel(factor(x > 2), "TRUE"), x <= 2), list(~ sapply(x, function(x) x^2), x^2),
    list(~ splines::ns(x - mean(x), 2), predict(splines::ns(old$x, 2), x))
  )
  for (case in cases) {
    expected <- matrix(as.numeric(case[[2]]), 3)
    alone <- do.call(rbind, lapply(1:3, function(i) carried(case[[1]], old, new[i, ])))
    expect_equal(carried(case[[1]], old, new), expected, label = deparse1(case[[1]]))
    expect_equal(alone, expected, label = deparse1(case[[1]]))
  }
})

test_that("what cannot be frozen holds for the fitted table, and is refused by name for others", {
  capped <- function(x) {
    x[x > quantile(x, 0.9)] <- quantile(x, 0.9)
    x
  }
  centre <- function(x) x - mean(x)
  terms <- c(
    "rank(x)", "capped(x)", "centre(x)", "I(centre(x) > 0)", "ave(x, f)", "as.numeric(factor(x))",
    "as.numeric(cut(x, 3))", "cumsum(x)", "seq_along(x)", "c(0, diff(x))", "I(x * c(1, 2))",
    "I(1:30)"
  )
  for (term in terms) {
    formula <- reformulate(term)
    expect_equal(c(carried(formula, old, old)), as.numeric(eval(formula[[2]], old)))
    expect_error(carried(formula, old, new), term, fixed = TRUE, class = "cetastat_error_dependent")
  }
  expect_refusal(carried(~ cut(x, 3), old, old[2:3, ]), "dependent", "cut\\(x, 3\\)")
  later <- transform(new, year = c(2004, 2010, 2004), f = c("a", "a", "z"))
  expect_refusal(carried(~ as.numeric(factor(year)), old, later), "dependent", "year")
  expect_refusal(carried(~ as.numeric(f), old, later), "dependent", "as.numeric")
  expect_refusal(carried(~ factor(year), old, later), "level", "row 2")
  expect_equal(c(carried(~ I(f == "a"), old, later)), c(1, 1, 0))
})

test_that("contrasts outlast an unused level", {
  columns <- function(contrasts) {
    f <- factor(c("a", "b", "d"), letters[1:4])
    contrasts(f) <- contrasts
    unname(model_design(model_frame(~f, data.frame(f)))$x[, -1])
  }
  expect_equal(columns("contr.sum"), unname(contr.sum(3)))
  expect_equal(columns(contr.sum(4)), unname(contr.sum(3)))
  expect_equal(columns(contr.poly(4)), unname(contr.poly(3)))
  expect_equal(columns(contr.treatment(4, base = 2)), unname(contr.treatment(3, base = 2)))
})

test_that("every model keeps the contrasts of a factor with an unused level", {
  summed <- function(x) C(factor(x, c("unused", sort(unique(as.character(x))))), contr.sum)
  deviations <- function(means) unname(c(mean(means), head(means, -1) - mean(means)))
  survey <- transform(porpoise$historic, sea = summed(beaufort))
  expect_equal(
    unname(coef(fit_detection(survey, 1.5, formula = ~sea))),
    deviations(coef(fit_detection(survey, 1.5, formula = ~ 0 + factor(beaufort)))),
    tolerance = 1e-6
  )
  interviews <- transform(simulated_interviews, coast = summed(region))
  expect_equal(
    unname(coef(risk_regression(minke ~ coast, interviews))),
    deviations(coef(risk_regression(minke ~ 0 + region, interviews)))
  )
  skip_if_not_installed("ordinal")
  photos <- transform(filter_photos(simulated_photos), side = summed(lat > median(lat)))
  expect_equal(
    coef(scar_clm(photos, category ~ side))[["side1"]],
    -coef(scar_clm(photos, category ~ factor(side)))[["factor(side)TRUE"]] / 2
  )
})

test_that("a count fit predicts a row alone as it does among the fitted rows", {
  fit <- zip_fit(
    sl ~ I(depth - mean(depth)) + as.numeric(factor(year)) + offset(log(depth / mean(depth))),
    sandlance,
    availability = ~ I(lat > median(lat)), n.iter = 50, check = FALSE, seed = 1, threads = 1
  )
  rows <- c(which.max(sandlance$lat), which.max(sandlance$year))
  expect_equal(fitted(fit, sandlance[rows, ]), fitted(fit)[rows, ])
})

test_that("detection fits and the curves of regressions do not depend on the rows asked for", {
  fit <- function(formula) fit_detection(porpoise$historic, 1.5, formula = formula)
  calm <- data.frame(beaufort = c(0, 0.5))
  expect_equal(
    predict(fit(~ I(beaufort - mean(beaufort))), calm), predict(fit(~beaufort), calm),
    tolerance = 1e-6
  )
  expect_refusal(predict(fit(~ rank(beaufort)), calm), "dependent", "rank\\(beaufort\\)")
  curve <- function(formula) risk_regression(formula, simulated_interviews)$effects$depth_m$curve
  expect_equal(curve(minke ~ I(depth_m - mean(depth_m))), curve(minke ~ depth_m))

  skip_if_not_installed("mgcv")
  effects <- function(formula) scar_gam(filter_photos(simulated_photos), formula, 2021)$effects
  expect_equal(
    effects(category ~ s(I(lat - mean(lat)), k = 3))$estimate,
    effects(category ~ s(lat, k = 3))$estimate,
    tolerance = 1e-4
  )
  expect_equal(
    nrow(effects(category ~ rank(lat) + photo_type)), nrow(effects(category ~ photo_type))
  )
})

test_that("a formula of many terms needs no deep recursion", {
  data <- as.data.frame(matrix(1:4000, 4))
  formula <- reformulate(sprintf("log(%s)", names(data)))
  expect_identical(columns_of_formula(formula, data), names(data))
  expect_equal(carried(formula, data, data[2, ]), unname(log(as.matrix(data[2, ]))))
})
