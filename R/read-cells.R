# Most cells are numbers, and tolower() is slow: quadratic, on a long cell with accents.
lower_cells <- function(x) {
  worded <- grepl("[^ -@]", x, perl = TRUE, useBytes = TRUE) & nchar(x, "bytes") <= 400
  replace(x, worded, tolower(x[worded]))
}

#' Cells without outer spaces or invisible characters, and with one form of each letter
#' @param cells (`character`) The cells. A matrix keeps its shape.
#' @noRd
clean_cells <- function(cells) {
  unusual <- grepl("^ | $|[^ -~]", cells, perl = TRUE, useBytes = TRUE)
  replace(cells, unusual, map_distinct(cells[unusual], normalise_text))
}

normalise_text <- function(x) {
  x <- replace_bytes("\u00a0|\u2009|\u202f", " ", replace_bytes("\u200b|\ufeff", "", x))
  x <- sub("(?<![\\h\\v])[\\h\\v]++$", "", sub("^[\\h\\v]++", "", x, perl = TRUE), perl = TRUE)
  split <- grepl("[\u0300-\u036f]", x, perl = TRUE)
  if (any(split)) x[split] <- join_accents(x[split])
  # East Asian keyboards type letters and digits in a wide form, 0xFEE0 places after the usual one.
  narrow <- utf8ToInt(paste(c(0:9, LETTERS, letters, "."), collapse = ""))
  wide <- grepl("[\uff0e-\uff5a]", x, perl = TRUE)
  for (code in if (any(wide)) narrow) {
    x[wide] <- replace_bytes(intToUtf8(code + 0xfee0), intToUtf8(code), x[wide])
  }
  x
}

# macOS may store an accent apart from its letter, and the same name would then be two levels.
# Each row has a combining mark, the letters that take it, and the capitals that they make in
# Latin-1, where a small letter is 32 places after its capital.
join_accents <- function(x) {
  accents <- list(
    c("\u0300", "AEIOU", "\u00c0\u00c8\u00cc\u00d2\u00d9"),
    c("\u0301", "AEIOUY", "\u00c1\u00c9\u00cd\u00d3\u00da\u00dd"),
    c("\u0302", "AEIOU", "\u00c2\u00ca\u00ce\u00d4\u00db"),
    c("\u0303", "ANO", "\u00c3\u00d1\u00d5"),
    c("\u0308", "AEIOU", "\u00c4\u00cb\u00cf\u00d6\u00dc"),
    c("\u030a", "A", "\u00c5"),
    c("\u0327", "C", "\u00c7")
  )
  both_cases <- function(capitals) intToUtf8(outer(utf8ToInt(capitals), c(0, 32), "+"), TRUE)
  for (accent in accents) {
    apart <- paste0(both_cases(accent[2]), accent[1])
    joined <- both_cases(accent[3])
    for (i in seq_along(apart)) x <- replace_bytes(apart[i], joined[i], x)
  }
  x
}

# Word processors and PDF files put any of these for a minus.
plain_dashes <- function(x) {
  dashed <- grepl("[^ -~]", x, perl = TRUE, useBytes = TRUE)
  if (!any(dashed)) {
    return(x)
  }
  dashes <- "\u2010|\u2011|\u2012|\u2013|\u2014|\u2212|\uff0d"
  replace(x, dashed, replace_bytes(dashes, "-", x[dashed]))
}

looks_like_value <- function(x) {
  number <- split_amounts(x)$number
  grepl("^[-+]?[.,]?[0-9][-+0-9.,:/ ]*+([eE][-+]?[0-9]+)?$", number, perl = TRUE)
}
