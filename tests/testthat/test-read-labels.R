test_that("lists of codes and of animals stay text", {
  data <- read_case("code-lists.csv")
  expect_identical(data$behaviour, c("2,3", "4", "1,5"))
  expect_identical(data$ids, c("101,102,107", "103", "104,105"))
  expect_identical(data$depth, c(4.5, 0.2, 2))
  expect_identical(read_cells(c("101 102", "103 104"), name = "whaleIDs"), c("101 102", "103 104"))
  expect_identical(read_cells(c("1,2,13", "2,3,14")), c("1,2,13", "2,3,14"))
})

test_that("under any name, what may be a list is kept and asked about", {
  files <- list(
    c("x\tdepth", "2,3\t4.5", "0,4\t1"), c("x,n", '"2,3",1', "4,2"),
    c("x;n", "101,102,107;1", "103;2"), c("x;n", "1201,1305;1", "1403;2"),
    c("x;n", "101 102;1", "103;2")
  )
  for (lines in files) {
    expect_warning(data <- read_typed(lines), "lists.*line\\s2", class = "cetastat_warning_type")
    expect_type(data$x, "character")
  }
  expect_identical(read_typed(files[[1]], types = c(x = "number"))$x, c(2.3, 0.4))
  expect_identical(read_typed(files[[2]], decimal = ",")$x, c(2.3, 4))
  expect_message(read_cells(c("2,3", "4"), quiet = FALSE), "If they are lists")
})

test_that("measurements with commas are numbers", {
  expect_identical(read_typed(c("depth;lat", "2,3;42.5"))$depth, 2.3)
  expect_identical(read_typed(c("x;y", "2,3;1", "4;2"))$x, c(2.3, 4))
  expect_identical(read_typed(c("x,y", '"2,3","0,5"'))$x, 2.3)
  expect_identical(read_typed(c("x,y", '"1,234,567",1', "850,2"))$x, c(1234567L, 850L))
  expect_identical(read_cells(c("1,5", "2,50", "2,5"), name = "km_to_station"), c(1.5, 2.5, 2.5))
})

test_that("cells that differ as text do not become one number", {
  expect_identical(read_case("labels.csv")$segment, c("1.1", "1.2", "1.10"))
  for (cells in list(c("1.1", "1.10"), c("1,1", "1,10"), c("007", "7", "1.5"), c("07.5", "7.5"))) {
    expect_identical(read_cells(cells), cells)
  }
  for (cells in list(c("1.10", "1.2"), c("1.2.10", "1.2.13"), c("1", "1.0"))) {
    expect_identical(read_cells(cells, name = "transect"), cells)
  }
})

test_that("a measurement may be spelt in two ways", {
  expect_identical(read_cells(c("2.5", "2.50"), name = "gearKm"), c(2.5, 2.5))
  expect_identical(read_cells(c("3", "3.0")), c(3L, 3L))
  expect_message(values <- read_cells(c("2.5", "2.50", "0.7"), quiet = FALSE), "as one number")
  expect_identical(values, c(2.5, 2.5, 0.7))
})
