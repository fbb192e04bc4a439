# Writes the made-up workbook that the tests read. Needs openxlsx. Run from the repository root.
library(openxlsx)

clean <- data.frame(
  site = c("007", "012", "113"), date = as.Date(c("2024-05-03", "2024-05-24", "2024-06-01")),
  depth = c(31.5, 1228.25, -0.125), whales = c(2L, NA, 0L),
  port = c("T\u00f3rshavn", "Oban", "Oban")
)

workbook <- createWorkbook(creator = "cetastat")
for (sheet in c("Cover", "Counts", "Mixed", "Broken", "Stray")) addWorksheet(workbook, sheet)
writeData(workbook, "Cover", c("Spring cruise", "Made-up data"))
writeData(workbook, "Counts", "Spring cruise")
writeData(workbook, "Counts", clean, startRow = 3, startCol = 2)

writeData(workbook, "Mixed", data.frame(depth = c(1.234, 2), share = c(1 / 3, 1), seen = TRUE))
writeData(workbook, "Mixed", "2,5", startRow = 3)

writeData(workbook, "Broken", data.frame(site = "a", n = c(1, NA), sum = 1), keepNA = TRUE)
writeFormula(workbook, "Broken", "B2+1", startRow = 2, startCol = 3)
mergeCells(workbook, "Broken", cols = 1, rows = 2:3)

writeData(workbook, "Stray", clean)
writeData(workbook, "Stray", "x", startRow = 100000, startCol = 1000)
saveWorkbook(workbook, "tests/testthat/fixtures/cruise.xlsx", overwrite = TRUE)
