skip_if_not_installed("mgcv")
skip_if_not_installed("fmesher")

placed_data <- function() {
  data <- term_data(120)
  data$site <- sprintf("S%d", data$x %/% 100 * 2 + data$y %/% 100)
  transform(data, lon = ave(x, site) / 2000 - 70.4, lat = ave(y, site) / 1000 + 42.15)
}

group_means <- function(draws, group) {
  unname(t(rowsum(t(draws), group) / c(table(group))))
}

test_that("a site's effect has its field and slopes, and not its smooths or years", {
  data <- placed_data()
  mesh <- coarse_mesh()
  fit <- made_up_fit(n = 60, term_spec(
    fish ~ s(depth, k = 4) + ar1(year) + (1 + heat | site) + field(x, y, mesh = mesh), data
  ))
  placed <- link_draws(fit, re_formula = ~ (1 + heat | site) + field(x, y))
  effects <- group_means(placed - link_draws(fit, re_formula = NA), data$site)
  expect_equal(hotspots(fit, ratio = 1.2)$probability, colMeans(effects > log(1.2)))
  bands <- plot(fit, "effects")$data
  expect_equal(bands$median, apply(effects, 2, median))

  counts <- plot(fit, "abundance", by = "site")$data
  expect_equal(counts$median, apply(group_means(exp(placed), data$site), 2, median))
  yearly <- exp(link_draws(fit, re_formula = ~ ar1(year) + field(x, y)))
  expect_equal(
    plot(fit, "abundance", by = "year")$data$median,
    apply(group_means(yearly, data$year), 2, median)
  )
})

test_that("a field alone has hot-spots at the places that a column names", {
  data <- placed_data()
  mesh <- coarse_mesh()
  fit <- made_up_fit(term_spec(fish ~ rw(year) + field(x, y, mesh = mesh), data), n = 60)
  field <- link_draws(fit, re_formula = ~ field(x, y)) - link_draws(fit, re_formula = NA)
  hot <- hotspots(fit, group = "site")
  expect_equal(hot$probability, colMeans(group_means(field, data$site) > 0))
  expect_error(hotspots(fit), "names the places", class = "cetastat_error_argument")
  expect_equal(
    overlap_risk(hot, gear = simulated_gear, bandwidth = 3)$expected,
    typical_counts(t(group_means(exp(link_draws(fit)), data$site)))
  )
})

test_that("the report has a figure for each term, and no field's coefficients", {
  mesh <- coarse_mesh()
  fit <- short_fit(
    formula = fish ~ s(depth, by = season, k = 4) + (1 + heat | site) + ar1(year) +
      field(x, y, mesh = mesh),
    data = placed_data(), availability = NULL, n.iter = 50
  )
  section <- report_section(fit)
  expect_equal(
    names(section$figures)[2:4],
    paste("The effect of", c("depth", "year", "x and y"), "on fish")
  )
  text <- c(report_text(fit), utils::capture.output(print(fit)))
  expect_match(text, "range_field_fish", all = FALSE)
  expect_no_match(text[1], "<t[dh][^>]*>field_fish\\[")
  expect_no_match(text[-1], "^field_fish\\[")
  expect_length(ranef(fit)$field_fish$estimate, mesh$n)
})
