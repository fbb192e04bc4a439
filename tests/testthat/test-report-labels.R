test_that("parameters are in words, and the author's words replace the names in the data", {
  fit <- example_fit("linked")
  lines <- report_lines(fit, labels = c(sl = "sand lance"))
  expect_match(lines, "^Where sand lance doubles", all = FALSE)
  expect_match(lines, "^sand lance \\| Variance of site \\|", all = FALSE)
  expect_match(grep("\\bsl\\b|_sl", lines[!startsWith(lines, "Warning")], value = TRUE), "~|zip_")
  curve <- relabel_exhibit(plot(fit, "abundance"), c(sl = "sand lance"))
  expect_true("sand lance" %in% ggplot2::ggplot_build(curve)$layout$layout$response)
  expect_refusal(report_text(fit, labels = "sand lance"), "argument", "labels")
  expect_match(report_text(labels = pbr(695, 0.5)), ">labels<")
})

test_that("the author's words reach a figure's titles, whether given, derived or on a scale", {
  drawn_text <- function(grob) {
    inner <- lapply(c(grob$grobs, grob$children), drawn_text)
    c(if (inherits(grob, "text")) grob$label, unlist(inner))
  }
  withr::local_pdf(NULL)
  plot <- ggplot2::ggplot(data.frame(sl = 1:2, hw = 1:2), ggplot2::aes(sl, hw, colour = hw)) +
    ggplot2::geom_point() +
    ggplot2::labs(y = "Mean hw", caption = "No sl") +
    ggplot2::scale_colour_viridis_c("P(hw)")
  labels <- c(sl = "sand lance", hw = "whales", No = "North")
  shown <- drawn_text(ggplot2::ggplotGrob(relabel_titles(list(plot), c("sl", "hw"), labels)[[1]]))
  expect_setequal(
    grep("[a-z]", shown, value = TRUE), c("sand lance", "Mean whales", "No sand lance", "P(whales)")
  )
})

test_that("labels rename the data, and leave the report's own words alone", {
  grid <- data.frame(cell = 1:2, x = 1:2, y = 0, zone = c("A", "I"), whales = 1, cv = 0, lines = 9)
  map <- risk_map(grid, grid, share = c(endline = 1), covers = 1)
  options <- compare_rules(map, No = reduce_gear(0.9, ~ zone == "A"), n_draws = 100, seed = 1)
  sources <- list(A = exactly(150), I = data.frame(year = 2014:2023, entanglements = 9))
  x <- assess_example(entanglements = sources, detected = 1, options = options, n_draws = 1000)
  before <- report_lines(x)
  after <- report_lines(x, labels = c(A = "Inshore", I = "Islands", No = "Fewer", zone = "area"))
  expect_match(after, "^Inshore [|] Yes .* [|] I$", all = FALSE)
  expect_match(after, '^Year [|] Deaths from "Inshore" [|] Deaths from "Islands"', all = FALSE)
  expect_match(after, 'where area is "Inshore"', all = FALSE)
  expect_match(after, 'puts "Inshore" in category I; "Islands" in category II', all = FALSE)
  own_words <- function(lines) regmatches(lines, gregexpr("\\b(A|No) [a-z]+", lines))
  expect_gt(length(unlist(own_words(before))), 4)
  expect_identical(own_words(after), own_words(before))

  words <- c(A = "Inshore", The = "Them")
  plans <- trend_power(0.3, 15, -0.5)
  expect_identical(report_lines(plans, labels = words), report_lines(plans))
})
