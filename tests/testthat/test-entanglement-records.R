test_that("an interview bounds the dates of its whales", {
  interviews <- toy_whales(1:2, date = c(NA, 2018), interview_date = "2018-06-10")
  whales <- read_interview_whales(interviews, 10)
  expect_equal(format(day_as_date(whales$first)), c("2008-06-10", "2018-01-01"))
  expect_equal(format(day_as_date(whales$last)), c("2018-06-10", "2018-06-10"))
  expect_equal(whales$dated, c(FALSE, TRUE))
})

test_that("columns may be in any case, and dated whales need no interview date", {
  whales <- stats::setNames(
    toy_whales()[1:6], c("ID", "Species", "port_lat", "Port_Lon", "Radius_km", "DATE")
  )
  expect_equal(match_incidents(toy_incidents(), whales)$pairs$status, "possible")
})

test_that("large numeric ids match however they are stored", {
  matches <- match_incidents(toy_incidents(100000L), toy_whales(2e5), cbind(1e5, 2e5))
  expect_equal(unlist(matches$pairs[2:4], use.names = FALSE), c("100000", "200000", "definite"))
})

test_that("faulty records are refused", {
  refuses <- function(kind, message, reports = toy_incidents(), interviews = toy_whales()) {
    expect_stop(match_incidents(reports, interviews), kind, message)
  }
  refuses("column", "`reports` has no column lat", toy_incidents()[-3])
  refuses("column", "`reports` has no column date", toy_incidents()[-5])
  refuses("column", "`interviews` has no column radius_km", interviews = toy_whales()[-5])
  refuses("column", "Give the incident records first", toy_whales(), toy_incidents())
  refuses("empty", "`reports` has no rows", toy_incidents()[0, ])
  refuses("missing", "reports$species must have no missing species", toy_incidents(species = " "))
  refuses("missing", "interviews$id must have no missing id", interviews = toy_whales(NA))
  refuses("value", "must not repeat an id", toy_incidents(c("A", "A")))
  refuses("value", "decimal degrees", toy_incidents(lat = 5630))
  refuses("value", "decimal degrees", interviews = toy_whales(lon = 361))
  refuses("value", "row 1 is -1", interviews = toy_whales(radius_km = -1))
  refuses("value", "row 1 is Inf", interviews = toy_whales(radius_km = Inf))
  refuses("date", "reports$date must hold a date", toy_incidents(date = "last year"))
  refuses("date", "not start after its interview", interviews = toy_whales(date = 2020))
  refuses("date", "unknown date", interviews = toy_whales(date = NA, interview_date = NA))
})

test_that("definite pairs must be one-to-one within a species", {
  refuses <- function(message, report_id, interview_id, excluded = NULL) {
    reports <- toy_incidents(c("A", "B", "C"), c("minke", "minke", "fin"))
    definite <- data.frame(report_id, interview_id)
    expect_stop(match_incidents(reports, toy_whales(1:2), definite, excluded), "pair", message)
  }
  refuses("definite$report_id must hold ids that are in `reports`", "Z", 1)
  refuses("excluded$interview_id must hold ids", "A", 1, data.frame("A", 9))
  refuses('joins two species: "C with 1"', "C", 1)
  refuses('uses a record twice: "A with 1", "B with 1"', c("A", "B"), 1)
  refuses("uses a record twice", "A", 1:2)
  refuses('also excluded: "A with 1"', "A", 1, data.frame("A", 1))
})
