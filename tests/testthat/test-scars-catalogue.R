test_that("another catalogue's names and types give the same answers", {
  photos <- usable_photos()
  other <- photos
  names(other) <- paste0("the ", names(photos))
  other[["the photo_type"]] <- toupper(photos$photo_type)
  layout <- c(as.list(stats::setNames(paste("the", photo_roles), photo_roles)), list(
    regions = paste("the", photo_layout()$regions), known_types = unique(other[["the photo_type"]]),
    status_types = c("FORWARD", "PERPENDICULAR")
  ))
  on_other <- function(f, ...) do.call(f, c(list(other, ...), layout))

  expect_equal(on_other(best_photos)[["the photo"]], best_photos(photos)$photo)
  expect_equal(summary(on_other(scar_status))$n, summary(scar_status(photos))$n)
  expect_equal(on_other(resight_rate, "FLUKE")$rate, resight_rate(photos)$rate)
  expect_equal(
    on_other(scar_prevalence, "status", "the sex")$x, scar_prevalence(photos, "status", "sex")$x
  )
  skip_if_not_installed("ordinal")
  expect_equal(
    logLik(on_other(scar_clm, `the category` ~ `the sex`)), logLik(scar_clm(photos, category ~ sex))
  )
  skip_if_not_installed("mgcv")
  expect_equal(on_other(scar_gam, from = 2021)$reml, scar_gam(photos, from = 2021)$reml)
})

test_that("letter case in column names does not matter, and is kept", {
  photos <- usable_photos()
  loud <- stats::setNames(photos, toupper(names(photos)))
  expect_named(filter_photos(loud), names(loud))
  expect_equal(scar_prevalence(loud, by = "YEAR")$x, scar_prevalence(photos, by = "year")$x)
})

test_that("tibbles, data.tables, factors and date-times all work", {
  photos <- usable_photos()
  expected <- summary(scar_status(photos))
  expect_equal(summary(scar_status(data.table::as.data.table(photos))), expected)
  photos$id <- factor(photos$id)
  photos$date <- as.POSIXct(paste(photos$date, "23:30"), "Pacific/Honolulu") - seq_len(nrow(photos))
  expect_equal(summary(scar_status(photos)), expected)
  skip_if_not_installed("tibble")
  expect_equal(summary(scar_status(tibble::as_tibble(photos))), expected)
})

test_that("a sex given once holds for the whale, and unknown codes are no sex", {
  photos <- toy_photos(id = c("a", "a", "a", "b"), sex = c("", "M", "U", "unknown"), category = 1:4)
  by_sex <- scar_prevalence(photos, by = "sex")
  expect_equal(as.character(by_sex$sex), c("M", NA))
  expect_equal(by_sex$x, c(1, 0))
})

test_that("a bad cell is named by column, row and value", {
  refused <- function(column, value, message, kind, f = best_photos) {
    photos <- transform(usable_photos()[1:20, ], date = format(date))
    photos[[column]][7] <- value
    expect_error(
      f(photos), paste0(column, ".*row 7 is ", message), class = paste0("cetastat_error_", kind)
    )
  }
  refused("year", 2032, "2032", "value")
  refused("year", NA, "NA", "missing", scar_prevalence)
  refused("year", 2020.5, "2020.5", "value")
  refused("photo_type", "{head}", '"\\{head\\}"', "value", scar_prevalence)
  refused("photo_type", NA, "NA", "value")
  refused("category", 5, "5", "value")
  refused("category", "likely", '"likely"', "type")
  refused("quality", 0, "0", "value", resight_rate)
  refused("left_fluke", 6, "6", "value", scar_status)
  refused("date", "06/07/2020", '"06/07/2020"', "value", scar_status)
  refused("lat", 4400, "4400", "value", function(x) filter_photos(x, lat_range = c(0, 50)))
  expect_error(
    best_photos(toy_photos(sex = c(NA, "F", "M"))), 'whale "a" two sexes.*Row 2 .* row 3',
    class = "cetastat_error_value"
  )
})

test_that("a bad table or layout is refused", {
  photos <- usable_photos()
  expect_error(best_photos(as.list(photos)), "`photos`", class = "cetastat_error_argument")
  expect_error(best_photos(photos[0, ]), "no rows", class = "cetastat_error_empty")
  expect_error(best_photos(photos[-2]), "no column id", class = "cetastat_error_column")
  expect_error(best_photos(photos, sex = "gender"), "gender", class = "cetastat_error_column")
  expect_error(best_photos(photos, whale = "id"), "whale", class = "cetastat_error_argument")
  expect_error(best_photos(photos, id = 2), "`id`", class = "cetastat_error_argument")
  expect_error(best_photos(photos, regions = NULL), "`regions`", class = "cetastat_error_argument")
  expect_error(best_photos(photos, id = "sex"), "two different", class = "cetastat_error_argument")
})

test_that("random damaged catalogues give a result or a classed error", {
  withr::local_seed(1)
  junk <- list(NA, -1, 0, 4, Inf, "", "x", TRUE, list(1))
  analyses <- list(
    filter_photos, best_photos, scar_status, resight_rate, scar_prevalence,
    function(photos) scar_prevalence(photos, "status", sample(names(photos), 2))
  )
  results <- replicate(150, {
    photos <- simulated_photos[sample(nrow(simulated_photos), sample(c(1, 3, 80), 1)), ]
    column <- sample(names(photos), 1)
    rows <- if (runif(1) < 0.5) 1 else seq_len(nrow(photos))
    if (column == "date") photos$date <- format(photos$date)
    if (runif(1) < 0.7) photos[[column]][rows] <- sample(junk, 1)[[1]]
    result <- result_or_null(sample(analyses, 1)[[1]](photos))
    if (is.null(result)) NA else nrow(result) > 0 && all(is.finite(c(result$lcl, result$rate)))
  })
  expect_gt(sum(!is.na(results)), 60)
  expect_true(all(results, na.rm = TRUE))
})

test_that("scores and years that are factors are read by their labels", {
  photos <- usable_photos()
  coded <- photos
  columns <- c("year", "quality", "category", "left_flank")
  coded[columns] <- lapply(photos[columns], function(x) factor(x, rev(sort(unique(x)))))
  expect_equal(summary(best_photos(coded, "whale")), summary(best_photos(photos, "whale")))
  expect_equal(scar_status(coded)$status, scar_status(photos)$status)
  expect_identical(levels(scar_prevalence(coded, by = "year")$year), levels(coded$year))
  expect_error(
    best_photos(toy_photos(category = factor(c("1", "likely")))), 'row 2 is "likely"',
    class = "cetastat_error_type"
  )
})

test_that("photos of whales that were not identified are left out, and said to be", {
  photos <- usable_photos()
  placeholders <- c("unk", "UNK", "?", NA, " ", "SIM0315?")
  extra <- transform(photos[1:6, ], id = placeholders, sex = c("F", "M"))
  for (analysis in list(filter_photos, best_photos, resight_rate, scar_prevalence, scar_status)) {
    expect_warning(
      result <- analysis(rbind(photos, extra)), "6 rows", class = "cetastat_warning_unidentified"
    )
    expect_equal(plain_table(result), plain_table(analysis(photos)), ignore_attr = TRUE)
    expect_true("unidentified" %in% names(cautions_of(result)))
  }
  expect_refusal(best_photos(toy_photos(id = c("a", NA, "b"))), "missing", "Repeat each name")
})

test_that("columns are found by other common names, and keep them", {
  photos <- usable_photos()
  other <- photos
  names(other)[match(c("id", "sex", "photo_type", "left_fluke"), names(other))] <-
    c("Whale ID", "gender", "View", "Left.Fluke")
  suppressMessages({
    expect_equal(scar_prevalence(other, by = "sex")$x, scar_prevalence(photos, by = "sex")$x)
    expect_equal(scar_status(other)$status, scar_status(photos)$status)
    best <- best_photos(other)
  })
  expect_named(best, names(other))
  expect_equal(expect_silent(summary(best)), summary(best_photos(photos)))
  names(photos)[names(photos) == "category"] <- "score"
  expect_refusal(best_photos(photos), "column", "score may be.*`category`")
})

test_that("a catalogue's years of two digits keep their order, and a stray one is pointed out", {
  photos <- usable_photos()
  photos$date <- NULL
  short <- transform(photos, year = (year - 19) %% 100)
  expect_message(best <- best_photos(short, "whale"), "1997 to")
  expect_equal(best$photo, best_photos(photos, "whale")$photo)
  expect_warning(best_photos(with_cells(photos, "year", 1, 2061)), "2061 lies far")
})
