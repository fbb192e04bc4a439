tabbed <- function(...) gsub(",", "\t", c(...))

# The porpoise survey, which is in km, as a data sheet in metres, nautical miles and hectares.
porpoise_sheet <- function() {
  survey <- porpoise$survey
  cells <- cbind(
    paste(survey$Region.Label), 100 * survey$Area, survey$Sample.Label, survey$Effort / 1.852,
    1000 * survey$distance, survey$size
  )
  tabbed(
    "Region,Region,Line transect,Line transect,Observation,Observation",
    "Label,Area,Label,Line length,Perp distance,Cluster size",
    "Label,Decimal,Label,Decimal,Decimal,Decimal", "n/a,ha,n/a,nautmi,m,[None]",
    "Int,Int,Int,Int,Int,Int", apply(replace(cells, is.na(cells), ""), 1, paste, collapse = ",")
  )
}

test_that("a data sheet becomes a flat file that keeps its units", {
  expect_identical(read_case("distance-for-windows.csv"), data.frame(
    Region.Label = rep(c("North", "South"), c(3, 1)), Area = rep(c(900L, 400L), c(3, 1)),
    Sample.Label = c("T1", "T1", "T2", "T3"), Effort = c(12.5, 12.5, 10, 8),
    distance = c(140L, 620L, NA, 75L), size = c(2L, 1L, NA, 3L),
    distance.unit = "m", Effort.unit = "km", Area.unit = "km2"
  ))
})

test_that("its abundance is that of the closed form", {
  detection <- fit_detection(read_case("distance-for-windows.csv"), 1000, key = "unif")
  expect_message(
    abundance <- suppressWarnings(estimate_abundance(detection), classes = "cetastat_warning"),
    "0.001", class = "cetastat_message_units"
  )
  expect_equal(as.data.frame(abundance)$abundance[1:2], c(900 * 3 / 45, 400 * 3 / 16))
})

test_that("other units give the same abundance, also after subsetting", {
  data <- subset(read_typed(porpoise_sheet()), Effort > 0)
  detection <- fit_detection(data, 1500)
  expected <- fit_detection(porpoise$survey, 1.5)
  abundance <- function(f, ...) as.data.frame(suppressMessages(f(...)))$abundance
  expect_equal(
    abundance(estimate_abundance, detection), abundance(estimate_abundance, expected),
    tolerance = 1e-6
  )
  expect_equal(
    abundance(bootstrap_abundance, detection, n_boot = 200, seed = 1, threads = 1),
    abundance(bootstrap_abundance, expected, n_boot = 200, seed = 1, threads = 1),
    tolerance = 1e-5
  )
  expect_silent(estimate_abundance(detection, convert_units = 0.1852))
  expect_warning(
    wrong <- estimate_abundance(detection, convert_units = 0.001), "need 0.185",
    class = "cetastat_warning_units"
  )
  expect_named(cautions_of(wrong), "units")
  data$distance.unit[9] <- "km"
  expect_error(fit_detection(data), "distance.unit.*row 9", class = "cetastat_error_value")
})

test_that("units that are absent or unknown are not taken on trust", {
  lines <- porpoise_sheet()
  starred <- do.call(paste, c(strsplit(lines[1:2], "\t"), sep = "*", collapse = "\t"))
  for (file in list(lines[-(3:5)], c(starred, lines[-(1:5)]), sub("nautmi", "leagues", lines))) {
    detection <- fit_detection(read_typed(file), 1500)
    expect_match(capture_warnings(estimate_abundance(detection)), "be converted", all = FALSE)
    expect_silent(estimate_abundance(detection, convert_units = 0.1852))
  }
})

test_that("records shown once are repeated, and IDs tell transects apart", {
  data <- read_typed(tabbed(
    "Study area,,Region,,,Line transect,,,Observation,,",
    "ID,Label,ID,Label,Area,ID,Label,Line length,ID,Radial distance,Angle",
    "ID,Label,ID,Label,Decimal,ID,Label,Decimal,ID,Decimal,Decimal",
    "n/a,n/a,n/a,n/a,nautmi2,n/a,n/a,nautmi,n/a,nautmi,deg",
    "Int,Int,Int,Int,Int,Int,Int,Int,Int,Int,Int",
    "1,Bay,1,North,90,1,A,12,1,0.8,30", ",,,,,,,,2,0.5,270", ",,,,,2,A,10,,,", ",,2,South,40,,,,,,"
  ))
  expect_identical(data$Region.Label, c("North", "North", "North", "South"))
  expect_identical(data$Sample.Label, c("A #1", "A #1", "A #2", NA))
  expect_identical(data$Effort, c(12L, 12L, 10L, NA))
  expect_equal(data$distance, c(0.4, 0.5, NA, NA))
})

test_that("point transects are not analysed as lines", {
  data <- read_typed(tabbed(
    "Region,Region,Point transect,Point transect,Observation",
    "Label,Area,Label,Survey effort,Radial distance", "n/a,ha,n/a,[None],m",
    "Wood,50,P1,2,30", "Wood,50,P2,2,80"
  ))
  expect_error(fit_detection(data), 'transect = "point"', class = "cetastat_error_argument")
  detection <- fit_detection(data, 100, key = "unif", transect = "point")
  abundance <- suppressMessages(suppressWarnings(estimate_abundance(detection)))
  expect_equal(as.data.frame(abundance)$abundance, 50 * 2 / (4 * pi))
})

test_that("a multiplier, a renamed layer and an angle without a unit are pointed out", {
  headers <- c(
    multiplier = "Study area*G0,Observation*Perp distance",
    column = "Block*Area,Observation*Perp distance",
    angle = "Observation*Angle,Observation*Radial distance"
  )
  for (kind in names(headers)) {
    expect_warning(read_typed(c(headers[[kind]], "1,2")), class = paste0("cetastat_warning_", kind))
  }
})
