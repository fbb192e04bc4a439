test_that("every interval gives the reference values", {
  for (case in entanglement_cases("^chapman")) {
    reference <- entanglement_case(case)
    numbers <- numbers_in_case(case)
    option <- regmatches(case, regexpr("level|scale", case))
    arguments <- c(as.list(numbers[1:3]), stats::setNames(as.list(numbers[-(1:3)]), option))
    for (interval in sub("_lower", "", grep("_lower", names(reference), value = TRUE))) {
      fit <- without_remarks(do.call(chapman, c(arguments, interval = interval)))
      expect_each_near(fit[c("lcl", "ucl")], reference[paste0(interval, c("_lower", "_upper"))])
    }
    shared <- intersect(names(reference), names(fit))
    expect_each_near(fit[shared], reference[shared])
  }
})

test_that("lists with no match give the reference bounds", {
  for (case in entanglement_cases("^bound")) {
    reference <- entanglement_case(case)
    n <- numbers_in_case(case)
    expect_identical(chapman_lower_bound(n[1], n[2])$lcl, reference[["hypergeometric"]])
    expect_identical(chapman_lower_bound(n[1], n[2], "binomial")$lcl, reference[["eq3"]])
    fit <- without_remarks(chapman(n[1], n[2], 0))
    expect_identical(c(fit$lcl, fit$ucl), unname(reference[c("exact_lower", "exact_upper")]))
  }
})

test_that("the searches find what trying every total finds", {
  withr::local_seed(1)
  for (i in 1:40) {
    n <- sample(12, 2, replace = TRUE)
    m2 <- sample(min(n), 1)
    level <- sample(c(0.2, 0.8, 0.95), 1)
    total <- seq(sum(n) - m2, 6000)
    at_most <- function(m) phyper(m, n[1], total - n[1], n[2])
    tails <- pmin(at_most(m2), 1 - at_most(m2 - 1))
    fit <- without_remarks(chapman(n[1], n[2], m2, level = level))
    expect_equal(c(fit$lcl, fit$ucl), range(total[tails >= (1 - level) / 2 - 1e-12]))

    total <- seq(sum(n) - 1, 6000)
    none <- choose(total - n[1], n[2]) / choose(total, n[2])
    bound <- chapman_lower_bound(n[1], n[2], level = level)
    expect_equal(bound$lcl, max(total[none < 1 - level - 1e-12]))
  }
})

test_that("a tie is settled as exact arithmetic would", {
  expect_identical(chapman(1, 1, 1)$ucl, 40)
  expect_identical(chapman_lower_bound(1, 1, "binomial", level = 0.5)$lcl, 1)
  expect_identical(chapman_lower_bound(19, 1, "binomial")$lcl, 19)
})

test_that("long lists neither overflow nor meet a cap", {
  fit <- chapman(2000000L, 3000000L, 1L)
  expect_equal(fit$estimate, 2000001 * 3000001 / 2 - 1)
  expect_equal(fit$ucl, 6e12 / -log(0.975), tolerance = 1e-5)
  expect_gt(chapman(2e9, 2e9, 1)$ucl, 2^53)
})
