test_that("a formula is split into fixed terms, random terms and prey", {
  parsed <- parse_formula(
    y ~ (1 | a / b / c) + x * f + latent(p) + (1 | gr(s:t, by = k)) + latent(q) - 1
  )
  expect_identical(deparse(parsed$fixed), "~x * f - 1")
  expect_identical(parsed$prey, c("p", "q"))
  expect_identical(
    lapply(parsed$random, `[[`, "columns"), list("a", c("a", "b"), c("a", "b", "c"), c("s", "t"))
  )
  expect_identical(parsed$random[[4]]$by, "k")
  expect_identical(deparse(parse_formula(y ~ (1 | g))$fixed), "~1")
  expect_identical(deparse(parse_formula(y ~ I(a | b))$fixed), "~I(a | b)")
})

test_that("prey come before their predators", {
  expect_named(
    parse_formulas(list(a ~ latent(b) + latent(c), b ~ latent(c), c ~ 1)), c("c", "b", "a")
  )
})

test_that("what the language lacks is refused, with what it has", {
  refused <- function(formula, pattern) {
    expect_error(parse_formulas(formula), pattern, class = "cetastat_error")
  }
  refused(y ~ x + 1 | g, "in parentheses")
  refused(y ~ (0 | g), "\\(0 \\| g\\) is not supported")
  refused(y ~ (1 + x | gr(g, by = f)), "intercepts")
  refused(y ~ x:(1 | g), "bar")
  refused(y ~ (1 | a + b), "not supported")
  refused(list(p ~ 1, y ~ latent(p):x), "interaction")
  refused(y ~ latent(p), "p.*not the response")
  refused(log(y) ~ x, "name of a column")
  refused(y ~ ., "dot")
  refused(~x, "with a response")
  refused(list(y ~ 1, y ~ x), "more than one formula")
  refused(y ~ latent(y), "cycle: y -> y")
  refused(list(z ~ latent(a), a ~ latent(b), b ~ latent(a)), "cycle: a -> b -> a")
})

test_that("parentheses, stats::offset() and a term written both ways change nothing", {
  parts <- function(formula) parse_formula(formula)[c("random", "prey")]
  expect_identical(
    parts(y ~ (x + ((1 | a:b))) + (latent(p)) + (1 | b:a)), parts(y ~ x + (1 | a:b) + latent(p))
  )
  expect_identical(deparse(parse_formula(y ~ (x + (1 | g)) - 1)$fixed), "~(x) - 1")
  expect_identical(deparse(parse_formula(y ~ stats::offset(log(e)))$fixed), "~offset(log(e))")
})

test_that("a dot stands for the columns that are no response", {
  rows <- transform(sandlance[c("sl", "whales", "depth", "season", "site")], note = NA)
  expect_identical(
    quick_draws(quick_model(
      list(sl ~ . - site - note + offset(log(depth)) + (1 | site), whales ~ latent(sl)), rows
    )),
    quick_draws(quick_model(
      list(sl ~ depth + season + offset(log(depth)) + (1 | site), whales ~ latent(sl)), rows
    ))
  )
})
