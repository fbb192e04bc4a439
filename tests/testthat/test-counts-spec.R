test_that("bad counts are named, with their row and value", {
  with_count <- function(value) {
    quick_model(data = transform(sandlance, sl = replace(sl, 12, value)))
  }
  expect_error(with_count(-1), "sl.*row 12 is -1", class = "cetastat_error_value")
  expect_error(with_count(2.5), "sl.*row 12 is 2.5", class = "cetastat_error_value")
  expect_error(with_count(Inf), "sl.*row 12 is Inf", class = "cetastat_error_value")
  expect_error(with_count("nd"), "sl.*row 12 is \"nd\"", class = "cetastat_error_type")
  expect_error(
    quick_model(data = transform(sandlance, sl = NA)), "sl.*no count",
    class = "cetastat_error_missing"
  )
})

test_that("bad tables and settings are named", {
  expect_error(quick_model(data = sandlance[0, ]), "no rows", class = "cetastat_error_empty")
  expect_error(quick_model(sl ~ (1 | station)), "station", class = "cetastat_error_column")
  expect_error(
    quick_model(data = transform(sandlance, site = replace(site, 4, NA))), "site.*row 4",
    class = "cetastat_error_missing"
  )
  expect_error(
    quick_model(sl ~ (1 | gr(site, by = season))), "\"fall\" in row .* \"spring\" in row",
    class = "cetastat_error_level"
  )
  expect_error(quick_model(family = "gaussian"), "negbin", class = "cetastat_error_argument")
  expect_error(quick_model(family = list(cod = "negbin")), "cod", class = "cetastat_error_argument")
  expect_error(
    quick_model(availability = ~ (1 | site)), "fixed terms only", class = "cetastat_error_formula"
  )
  expect_error(quick_model(availability = "season"), "one-sided", class = "cetastat_error_argument")
})

test_that("availability is by level for one factor, logistic otherwise, or absent", {
  stems <- function(availability) {
    unique(unadapted_spec(sl ~ 0 + (1 | site), availability = availability)$parameters$role)
  }
  for (by_level in list(
    ~1, ~season, ~ factor(year), ~ 0 + block
  )) expect_true("phi" %in% stems(by_level))
  for (logistic in list(~year, ~ season + block)) expect_true("gamma" %in% stems(logistic))
  expect_setequal(stems(NULL), c("effect", "var"))
  mixed <- unadapted_spec(availability = list(sl = NULL), family = c(whales = "negbin"))
  expect_identical(
    grep("phi|size", mixed$parameters$name, value = TRUE), c("phi_whales", "size_whales")
  )
})

test_that("an offset that is not a log, and an alpha that cannot be estimated, give warnings", {
  expect_warning(
    quick_model(sl ~ offset(depth)), "offset\\(log\\(effort\\)\\)",
    class = "cetastat_warning_offset"
  )
  expect_no_warning(quick_model(sl ~ offset(log(1e6 * depth))))
  expect_warning(
    quick_model(list(sl ~ block, whales ~ block + latent(sl))), "alpha",
    class = "cetastat_warning_unidentified"
  )
  expect_warning(
    quick_model(list(sl ~ (1 | year), whales ~ factor(year) + latent(sl))),
    class = "cetastat_warning_unidentified"
  )
  expect_no_warning(quick_model(list(sl ~ block + depth, whales ~ block + latent(sl))))
  expect_no_warning(quick_model())
})

test_that("a response is not its own covariate, and availability has no response", {
  refused <- function(pattern, ...) {
    expect_error(quick_model(...), pattern, class = "cetastat_error_formula")
  }
  refused("sl can't be a covariate", sl ~ depth * sl)
  refused("sl can't be a covariate", sl ~ depth, availability = ~sl)
  refused("one-sided", sl ~ depth, availability = sl ~ season)
})

test_that("glm()'s Poisson family is taken, with its log link alone", {
  family <- function(family) unadapted_spec(sl ~ 1, family = family)$responses$sl$family
  for (one in list(poisson, poisson(), list(sl = poisson()))) {
    expect_identical(family(one), "poisson")
  }
  expect_error(family(poisson("sqrt")), "poisson\\(sqrt\\)", class = "cetastat_error_argument")
})

test_that("labelled columns are their codes, NaN is missing, and a blank level warns", {
  rows <- sandlance
  for (column in c("sl", "year")) {
    class(rows[[column]]) <- c("haven_labelled", "vctrs_vctr", typeof(rows[[column]]))
  }
  expect_identical(quick_draws(quick_model(data = rows)), quick_draws(quick_model()))
  model <- quick_model(sl ~ 1, data.frame(sl = c(1, NaN)))
  expect_identical(is.nan(as_jags(model)$data$y_sl), c(FALSE, FALSE))
  expect_warning(
    quick_model(data = transform(sandlance, site = replace(as.character(site), 4:5, ""))),
    "site.*blank in 2 rows, first in row 4", class = "cetastat_warning_levels"
  )
})
