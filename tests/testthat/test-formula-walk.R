wide_data <- function(n_columns, n_rows = n_columns + 40) {
  withr::local_seed(1)
  data <- as.data.frame(matrix(rnorm(n_rows * n_columns), n_rows))
  cbind(data, y = rpois(n_rows, 3), g = rep_len(letters[1:4], n_rows))
}

bare_fit <- function(formula, data, ...) {
  zip_fit(formula, data, ...,
    n.chains = 1, n.adapt = 0, n.burnin = 0, n.iter = 4, check = FALSE, seed = 1, threads = 1
  )
}

# 1,000 terms that cost no more to fit than their distinct ones.
padded <- function(terms, response = NULL) reformulate(rep_len(terms, 1000), response)

nested <- function(depth) {
  code <- Reduce(function(x, i) call("ifelse", quote(V2 > 9), 0, x), seq_len(depth), quote(V1))
  rlang::new_formula(quote(y), code)
}

test_that("a fold meets every node once, after its branches", {
  rebuild <- function(code, parts) if (is.call(code)) as.call(parts) else code
  branches <- function(code) if (is.call(code)) as.list(code)
  for (code in list(quote(a), quote(f(x[, 1], NULL, b = -(2 + z))), padded(letters)[[2]])) {
    named <- function(code, parts) rebuild(code, rlang::set_names(parts, names(code)))
    expect_identical(fold_code(code, branches, named), code)
  }
})

test_that("the count of terms is that of terms(), where no variable repeats", {
  sums <- expression(
    a, a + b - 1, a * b * c, (a + b):(c + d), (a + b + c + d)^3, a / (b + c), (a + b) %in% c,
    a * (b + log(c + d))
  )
  for (sum in sums) {
    labels <- labels(terms(rlang::new_formula(NULL, sum)))
    expect_equal(count_terms(sum, 1)[["expanded"]], length(labels))
  }
})

test_that("1,000 terms are read into their parts", {
  fixed <- paste0("x", 1:1000)
  parsed <- parse_formula(reformulate(c(fixed, sprintf("(1 | g%d)", 1:500), "latent(z)"), "y"))
  expect_identical(labels(terms(parsed$fixed)), fixed)
  expect_identical(unlist(lapply(parsed$random, `[[`, "columns")), paste0("g", 1:500))
  expect_identical(parsed$prey, "z")
  bar <- sprintf("(1 | %s)", paste(fixed[1:200], collapse = "/"))
  within <- parse_formula(reformulate(bar, "y"))
  expect_identical(within$random[[200]]$columns, fixed[1:200])
})

test_that("a wide count model predicts, prints, reports and goes to JAGS", {
  data <- wide_data(150)
  terms <- paste0("V", 1:150)
  fit <- bare_fit(padded(c(terms, "(1 | g)"), "y"), data, availability = padded(c("V1", "V2")))
  beta <- stem_draws(fit, "beta_y")
  link <- function(...) posterior_epred(fit, data[1:3, ], type = "link", ...)
  expect_equal(
    link(re_formula = NA), tcrossprod(beta, model.matrix(reformulate(terms), data[1:3, ])),
    ignore_attr = TRUE
  )
  expect_identical(link(re_formula = padded("(1 | g)")), link())
  expect_output(print(fit), "V150")
  expect_match(report_text(fit), "V150", all = FALSE)
  expect_identical(ncol(as_jags(fit)$data$beta_y_x.), 151L)
})

test_that("a long sum or deep calls within one term are carried to new rows", {
  data <- wide_data(2)
  slope_times <- function(formula, x) {
    fit <- bare_fit(formula, data)
    expect_equal(
      posterior_epred(fit, data[1:3, ], type = "link"),
      tcrossprod(stem_draws(fit, "beta_y"), cbind(1, x[1:3])),
      ignore_attr = TRUE
    )
  }
  sum <- sprintf("I(mean(V2) + %s)", paste(rep("V1", 200), collapse = " + "))
  slope_times(reformulate(sum, "y"), mean(data$V2) + 200 * data$V1)
  slope_times(nested(50), data$V1)
})

test_that("a food chain may be long", {
  data <- wide_data(150, 30)
  data[paste0("y", 1:150)] <- data$y
  links <- lapply(2:150, function(i) as.formula(sprintf("y%d ~ V%1$d + latent(y%d)", i, i - 1)))
  fit <- without_remarks(bare_fit(c(rev(links), y1 ~ V1), data))
  expect_identical(names(spec_of(fit)$responses), paste0("y", 1:150))
  expect_true(all(is.finite(fitted(fit, data[1:2, ], type = "link")$estimate)))
})

test_that("every other model reads 1,000 terms", {
  detection <- function(formula) fit_detection(porpoise$survey, 1.5, formula = formula)
  expect_equal(predict(detection(padded("beaufort"))), predict(detection(~beaufort)))
  risk <- function(formula) coef(without_remarks(risk_regression(formula, scottish_districts)))
  expect_equal(risk(padded("depth_m", "minke")), risk(minke ~ depth_m))
  total <- function(formula) {
    without_remarks(extrapolate_interviews(formula, simulated_interviews, scottish_districts))$ucl
  }
  expect_equal(total(padded("region", "minke")), total(minke ~ region))
  skip_if_not_installed("ordinal")
  skip_if_not_installed("mgcv")
  for (model in c(scar_clm, scar_gam)) {
    scars <- function(formula) coef(without_remarks(model(usable_photos(), formula)))
    expect_equal(scars(padded("photo_type", "category")), scars(category ~ photo_type))
  }
})

test_that("every reader refuses a formula past the limits", {
  data <- wide_data(2)
  fit <- bare_fit(y ~ (1 | g), data)
  readers <- list(
    formula = function(f) do.call(zip_model, list(f, data)),
    availability = function(f) zip_model(y ~ 1, data, list(y = f[-2])),
    re_formula = function(f) predict(fit, re_formula = f[-2]),
    by = function(f) predictive_check(fit, by = f[-2]),
    formula = function(f) fit_detection(porpoise$survey, formula = f[-2]),
    formula = function(f) risk_regression(f, data),
    formula = function(f) extrapolate_interviews(f, data, data),
    formula = function(f) scar_clm(simulated_photos, f),
    formula = function(f) scar_gam(simulated_photos, f)
  )
  excess <- list(
    "has more than 2,000 terms" = reformulate(rep("V1", 5000), "y"),
    "expands to more than 5,000" = reformulate(paste0("V", 1:30, collapse = "*"), "y"),
    "has brackets more than 50" = nested(51)
  )
  for (i in seq_along(readers)) {
    for (fault in names(excess)) {
      expect_stop(readers[[i]](excess[[fault]]), "size", paste0(names(readers)[i], "` ", fault))
    }
  }
  expect_no_error(check_formula_size(reformulate(paste0("V", 1:2000), "y")))
  expect_stop(zip_model(y ~ ., wide_data(2001, 2)), "size", "2,000 terms")
  expect_stop(risk_regression(y ~ .^2, wide_data(200, 2)), "size", "5,000 terms")
})
