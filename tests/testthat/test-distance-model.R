test_that("integrals are right over the whole range of scales and shapes", {
  grid <- expand.grid(
    key = c("hn", "hr"), sigma = c(0.02, 0.2, 1, 3), shape = c(1, 3, 20, 100),
    points = c(FALSE, TRUE), left = c(0, 0.05), terms = c(0, 2), stringsAsFactors = FALSE
  )
  grid <- grid[grid$key == "hr" | grid$shape == 3, ]
  errors <- vapply(split(grid, seq_len(nrow(grid))), function(case) {
    order <- c(2L, 6L)[seq_len(case$terms)]
    working <- c(0.2, 0.1)[seq_len(case$terms)]
    key <- c(if (case$key == "hr") log(case$shape), log(case$sigma))
    model <- list(
      key = case$key, series = "cos", order = order, points = case$points, left = case$left,
      log_width = 0, n_columns = 1L, monotone = FALSE
    )
    found <- cpp_distance_curves(model, c(key, working), matrix(1), 1, TRUE)[1]
    g <- textbook_curve(c(key, working / (1 - sum(working))), case$key, "cos", order, 1)
    power <- 1 + case$points
    ends <- unique(pmin(pmax(c(0, case$sigma * c(0.9, 1, 1.1, 2, 5), 1), case$left), 1))
    pieces <- mapply(function(a, b) {
      integrate(function(x) power * x^(power - 1) * g(x), a, b, rel.tol = 1e-11, abs.tol = 0)$value
    }, utils::head(ends, -1), ends[-1])
    abs(found - sum(pieces) / (1 - case$left^power)) / max(found, 1e-6)
  }, 0)
  expect_lt(max(errors), 1e-7)
})

test_that("orders follow the key and the series", {
  terms <- function(...) names(coef(without_remarks(fit_detection(porpoise$historic, 1.5, ...))))
  expect_equal(terms("hn", adjustment = "cos", nadj = 2)[-1], c("adj:cos2", "adj:cos3"))
  expect_equal(terms("hn", adjustment = "herm", nadj = 2)[-1], c("adj:herm4", "adj:herm6"))
  expect_equal(terms("unif", adjustment = "cos", nadj = 2), c("adj:cos1", "adj:cos2"))
  expect_equal(terms("unif", adjustment = "poly", nadj = 2), c("adj:poly2", "adj:poly4"))
  expect_equal(terms("hr", adjustment = "poly", order = 6)[-2], c("shape:(Intercept)", "adj:poly6"))
  expect_equal(terms("hn", adjustment = "cos", nadj = 0), "scale:(Intercept)")
})

test_that("the model's arguments are checked", {
  expect_refused <- function(message, ...) {
    expect_refusal(fit_detection(tiny_survey(), ...), "argument", message)
  }
  expect_refused("`key` must be one of", key = "gamma")
  expect_refused("`transect` must be one of", transect = "strip")
  expect_refused("`adjustment` must be one of", adjustment = "sin")
  expect_refused("need an `adjustment`", nadj = 1)
  expect_refused("`nadj` must be a whole number", adjustment = "cos", nadj = 1.5)
  expect_refused("different even numbers", adjustment = "poly", order = 3)
  expect_refused("different whole numbers", adjustment = "cos", order = c(2, 2))
  expect_refused("`nadj` is 1, but `order` has 2", adjustment = "cos", nadj = 1, order = 2:3)
})
