skip_if_not_installed("mgcv")
skip_if_not_installed("fmesher")

bands_from <- function(draws) {
  unname(t(apply(draws, 2, quantile, c(0.025, 0.25, 0.5, 0.75, 0.975))))
}

drawn_bands <- function(points) {
  unname(as.matrix(points[c("lcl", "lower", "median", "upper", "ucl")]))
}

# The length on the page of a unit up each panel, against a unit across it.
page_aspects <- function(plot) {
  layout <- ggplot2::ggplot_build(plot)$layout
  vapply(layout$panel_params, function(panel) {
    shape <- plot$theme$aspect.ratio %||% layout$coord$aspect(panel)
    shape * diff(panel$x.range) / diff(panel$y.range)
  }, 0)
}

test_that("a smooth has a curve and a rug for each level", {
  data <- term_data()
  fit <- made_up_fit(term_spec(fish ~ s(depth, by = season, k = 5), data))
  plot <- plot_effects(fit)
  expect_equal(
    levels(plot$data$panel),
    paste("fish: smooth over depth\nseason:", c("autumn", "spring", "summer"))
  )
  expect_equal(plot$labels[c("x", "y")], list(x = "depth", y = "Effect on the log count"))
  spring <- plot$data[as.integer(plot$data$panel) == 2, ]
  link <- link_draws(fit, data.frame(depth = spring$x, season = "spring"))
  expect_equal(drawn_bands(spring), bands_from(link - stem_draws(fit, "beta_fish")[, 1]))
  rug <- ggplot2::layer_data(plot, 5)
  expect_equal(rug$x[rug$PANEL == 2], sort(data$depth[data$season == "spring"]))
})

test_that("a series has every step, observed or not", {
  fit <- made_up_fit(term_spec(fish ~ ar1(year)))
  points <- plot_effects(fit)$data
  expect_equal(points$x, 2011:2016)
  expect_equal(drawn_bands(points), bands_from(stem_draws(fit, "year_fish")))
})

test_that("a field is mapped to scale at each time, and only near that time's data", {
  data <- term_data()
  data <- data[data$year != 2012 | data$x < 100, ]
  mesh <- coarse_mesh()
  fit <- made_up_fit(term_spec(fish ~ field(x, y, time = year, mesh = mesh), data))
  plot <- plot_effects(fit)
  expect_equal(page_aspects(plot), rep(1, 5))
  map <- plot$data[endsWith(as.character(plot$data$panel), "year: 2012"), ]
  weights <- as.matrix(fmesher::fm_basis(mesh, cbind(map$x, map$y)))
  field <- tcrossprod(stem_draws(fit, "field_fish")[, mesh$n + seq_len(mesh$n)], weights)
  expect_equal(drawn_bands(map), bands_from(field))
  own <- data[data$year == 2012, ]
  gaps <- sqrt(outer(map$x, own$x, `-`)^2 + outer(map$y, own$y, `-`)^2)
  expect_lt(max(apply(gaps, 1, min)), 36)
  expect_lt(max(apply(gaps, 2, min)), 10)
  expect_gt(max(plot$data$x), 280)
})

test_that("a map is dotted where its interval excludes zero", {
  mesh <- coarse_mesh()
  spec <- term_spec(fish ~ field(x, y, mesh = mesh))
  dots <- function(fit) nrow(ggplot2::layer_data(plot_effects(fit), 2))
  sure <- made_up_fit(spec, list(field_fish = -1))
  expect_equal(dots(sure), nrow(plot_effects(sure)$data))
  expect_lt(dots(made_up_fit(spec)), dots(sure) / 10)
})

test_that("maps keep their scale among curves, and in degrees", {
  data <- transform(term_data(), lon = x / 100 - 70, lat = 59 + y / 100)
  fit <- made_up_fit(term_spec(
    list(fish ~ s(depth) + t2(lon, lat, k = 3), whales ~ s(x, y, k = 8) + rw(year)), data
  ))
  plot <- plot_effects(fit)
  expect_equal(page_aspects(plot)[2:3], c(1 / cospi(mean(range(data$lat)) / 180), 1))
  expect_equal(nlevels(plot$data$panel), 4)
  expect_equal(nlevels(plot_effects(fit, response = "whales")$data$panel), 2)
  expect_equal(plot_effects(fit, "s(x, y)")$data, plot_effects(fit, "x")$data)
})

test_that("other shapes of term are drawn, and a user's text stays text", {
  data <- term_data()
  data$`{x} & <y>` <- rep_len(sprintf("%%s {%02d}", 1:30), nrow(data))
  titles <- function(formula, ...) {
    plot <- plot_effects(made_up_fit(term_spec(formula, data)), ...)
    expect_no_warning(ggplot2::ggplot_build(plot))
    c(levels(plot$data$panel), plot$labels$caption)
  }
  expect_match(titles(fish ~ s(depth, by = heat, k = 4))[1], "for each unit of heat")
  expect_length(titles(fish ~ t2(x, y, day, k = 3)), 7)
  slopes <- titles(fish ~ (1 + heat | `{x} & <y>`), "heat")
  expect_equal(slopes[1], "fish: slope over heat\n{x} & <y>: %s {01}")
  expect_match(slopes[25], "24 of the 30 panels")
})

test_that("what can't be drawn is named", {
  fit <- made_up_fit(term_spec(list(fish ~ s(depth), whales ~ (1 + heat | site))))
  refuses <- function(..., text) {
    expect_error(plot_effects(fit, ...), text, class = "cetastat_error_argument")
  }
  refuses("s(day)", text = "Choose from .*s\\(depth\\)")
  refuses(response = "whales", text = "For random slopes")
  refuses(1, text = "terms")
  expect_error(plot_effects(example_fit("linked")), "no smooth", class = "cetastat_error_argument")
})
