test_that("each result states its finding", {
  findings <- c(
    chapman = "36 (95% interval 20 to 340)", envelope = "212 or more (95% interval 125 or more)",
    bound = "more than 233 whales", matches = "0 to 5 may be on both lists",
    active = "About 139 of 160", extrapolation = "350 (95% interval 230 to 500)",
    shares = '"dead" accounts for 41: 82%', counts = "multiplied by 1.008 (95% interval 0.993",
    line = "changes by 0.0074", pbr = "4.67 animals a year", mortality = "PBR of 4.67 is over 99%"
  )
  sections <- lapply(every_entanglement_result(), report_section)
  expect_named(sections, names(findings))
  for (name in names(sections)) {
    section <- sections[[name]]
    expect_match(section$finding, findings[[name]], fixed = TRUE, all = FALSE)
    expect_true(rlang::is_named(section$tables))
    for (figure in section$figures) expect_s3_class(figure, "ggplot")
  }
})

test_that("a section carries its result's warnings", {
  section <- report_section(without_remarks(chapman(24, 26, 0)))
  expect_match(section$finding, "starts at 195")
  expect_match(section$remarks, "no estimate")
})
