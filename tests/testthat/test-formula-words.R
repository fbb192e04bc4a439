test_that("conditions and formulas are put into words", {
  expect_identical(
    condition_words('!(a <= 2) | zone %in% c("N", "S") & b != -1'),
    'not (a is at most 2) or (zone is one of "N", "S" and b is not -1)'
  )
  expect_identical(condition_words("x + y > 3"), "x + y is over 3")
  expect_identical(condition_words("not code at all"), "not code at all")
  expect_identical(
    formula_words(c("n ~ s(x, y) + (1 | site): Poisson, availability ~1.", "About ~ so to speak")),
    c("n varying with x, y and site: Poisson, availability constant.", "About ~ so to speak")
  )
  expect_identical(
    coefficient_words(c("scale:(Intercept)", "I(age >= 5)TRUE", "log(depth)", "factor(year)2020")),
    c("scale, intercept", "age is at least 5", "log of depth", "year 2020")
  )
})

test_that("every kind of rule is read back whole from the text that a comparison keeps", {
  rules <- list(
    close_area(~ zone == "a; b", 1:2, moved = c(0.5, 1), reach = 50, fishery = "pots", price = 3),
    lengthen_trawls(15, threat = 1.2, compliance = c(0.8, 1)), reduce_deaths(0.4, "nets")
  )
  expect_identical(readable_rules(vapply(rules, describe_rule, "")), c(
    paste(
      'Ban fishing where zone is "a; b", in periods 1 and 2, in fishery pots. The estimate assumes',
      "that 50% to 100% of the displaced gear is set elsewhere, at most 50 km away. Full",
      "compliance is assumed. The price is 3 a unit in each period."
    ),
    paste(
      "Put at least 15 traps on each trawl of 2 endlines, at 1.2 times the threat, everywhere, at",
      "all times. Compliance of 80% to 100% is assumed."
    ),
    paste(
      'Remove 40% of the deaths from "nets" wherever and whenever they happen. The rule counts as',
      "cutting deaths but not entanglements. Full compliance is assumed."
    )
  ))
})
