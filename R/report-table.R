#' A data frame as blocks of text that fit a page: one, or more if it is too wide
#' @param table (`data.frame`) The table. If it has a `density`, its attribute `area_metres` is the
#'   side of the unit of area, where that is known.
#' @param caption (`character(1)`) Plain text, or `""`.
#' @param is_authors (`logical(1)`) Whether it is the author's own, whose headers stay as they are.
#' @inheritParams write_report
#' @noRd
table_blocks <- function(table, caption, max_rows, is_authors = FALSE) {
  metres <- attr(table, "area_metres")
  table <- as.data.frame(table)
  if (is.character(attr(table, "row.names"))) table <- cbind(" " = rownames(table), table)
  if (ncol(table) == 0) {
    return(list())
  }
  if (!is_authors && is.numeric(table[["density"]])) {
    unit <- density_unit(table$density, metres)
    densities <- grep("^density(_se|_lcl|_ucl)?$", names(table))
    table[densities] <- table[densities] * unit$times
    caption <- paste0(caption, ", with densities ", unit$words)
  }
  if (nrow(table) > max_rows) {
    shown <- shown_rows(table, max_rows)
    n <- format_number(nrow(table) - c(length(shown$rows), 0))
    caption <- sprintf("%s (leaving out %s of %s rows: %s)", caption, n[1], n[2], shown$left_out)
    table <- table[shown$rows, , drop = FALSE]
  }
  if (!is_authors) table <- in_readers_words(table)
  cells <- Map(format_table_column, table, names(table), interval_widths(table))
  cells <- lapply(cells, plain_text)
  names(cells) <- plain_text(if (is_authors) names(table) else header_words(names(table)))
  is_number <- vapply(table, reads_as_numbers, NA, USE.NAMES = FALSE)
  # A word or two, such as "Yes", would run into the number on its left unless it is set as one.
  is_short <- vapply(cells, function(text) all(nchar(text) <= 12), NA, USE.NAMES = FALSE)
  is_number <- is_number | (is_short & cumsum(is_number & seq_along(cells) > 1) > 0)
  widths <- column_widths(cells, is_number)
  pages <- column_pages(widths["least", ])
  collect_blocks(seq_along(pages), function(i) {
    at <- pages[[i]]
    new_blocks("table", caption,
      cells = cells[at], is_number = is_number[at],
      shares = page_shares(widths[, at, drop = FALSE]), continued = i > 1
    )
  })
}

in_readers_words <- function(table) {
  is_flag <- vapply(table, is.logical, NA)
  table[is_flag] <- lapply(table[is_flag], ifelse, "Yes", "No")
  if ("n" %in% names(table)) names(table)[names(table) == "x"] <- "cases"
  table
}

# How many digits fit across a page, in the widest font that is likely to stand in for Arial.
page_width <- 90

#' The `least` width of each column, at which no word or number breaks, and the `most` it can use
#' @param cells (`list`) The columns as text, named by their headers.
#' @param is_number (`logical`) Which of them are numbers, and so must not wrap at all.
#' @return A matrix with those two rows, in digits.
#' @noRd
column_widths <- function(cells, is_number) {
  widest <- function(text) {
    count <- function(letters) nchar(text) - nchar(gsub(letters, "", text, perl = TRUE))
    max(0, nchar(text, "width") + 0.5 * count("[mwMW%]") + 0.2 * count("[A-Z]") -
      0.4 * count("[ .,ijlrft]"))
  }
  words <- function(text) unlist(strsplit(keep_numbers_whole(text), " ", fixed = TRUE))
  bold <- 1.15
  1.5 + mapply(USE.NAMES = FALSE, function(text, header, is_number) {
    # Sentences need some room, or they would run down the page one word to a line.
    body <- if (is_number) widest(text) else max(widest(words(text)), min(widest(text), 16))
    least <- min(max(body, bold * widest(words(header))), page_width / 2 - 2)
    c(least = least, most = max(least, min(widest(text), page_width), widest(header) / 2) + 1)
  }, cells, names(cells), is_number)
}

# The columns of each part of a table, as even as may be. The first is repeated, to name the rows.
column_pages <- function(widths) {
  rest <- widths[-1]
  for (n_pages in seq_along(rest)) {
    part <- ceiling(n_pages * (cumsum(rest) - rest / 2) / sum(rest))
    if (all(widths[1] + rowsum(rest, part) <= page_width)) {
      return(lapply(unname(split(seq_along(rest) + 1L, part)), function(columns) c(1L, columns)))
    }
  }
  if (length(rest) == 0) list(1L) else lapply(seq_along(rest) + 1L, function(i) c(1L, i))
}

# Each column's share of the page. Spare room goes to those that would otherwise wrap.
page_shares <- function(widths) {
  wanted <- widths["most", ] - widths["least", ]
  spare <- min(page_width - sum(widths["least", ]), sum(wanted))
  unname(proportions(widths["least", ] + spare * proportions(wanted)))
}

reads_as_numbers <- function(x) {
  number <- "^((over|under|at least|at most) )?-?[0-9.,]+%?( to -?[0-9.,]+%?)?$"
  is.numeric(x) || (is.character(x) && all(grepl(number, x[!is.na(x)])))
}

# For each column, the widths of the intervals that limit its digits, or `NULL`.
interval_widths <- function(table) {
  lapply(names(table), function(name) {
    prefix <- if (paste0(name, "_lcl") %in% names(table)) {
      paste0(name, "_")
    } else if (grepl("[lu]cl$", name)) {
      sub("[lu]cl$", "", name)
    } else if (identical(name, intersect(estimate_columns, names(table))[1])) {
      ""
    }
    limits <- lapply(paste0(prefix, c("lcl", "ucl")), function(limit) table[[limit]])
    if (!is.null(prefix) && all(vapply(limits, is.numeric, NA))) limits[[2]] - limits[[1]]
  })
}

estimate_columns <- c("estimate", "abundance", "probability", "risk", "density", "g0")

format_table_column <- function(x, name, width = NULL) {
  if (!is.null(dim(x))) x <- lapply(asplit(as.matrix(x), 1), as.vector)
  if (is.list(x)) x <- vapply(x, function(x) toString(format_table_column(x, name)), "")
  # Three significant digits would hide what these are read for.
  decimals <- c(rhat = 3, aic = 2, loglik = 2, lon = 4, lat = 4, longitude = 4, latitude = 4)
  decimals <- decimals[tolower(name)]
  is_label <- grepl("(^|[._ ])(year|id|site|label|occasion|period|cell)$", tolower(name))
  is_exact <- function(x) all(x == signif(x, 7) | x == round(x), na.rm = TRUE)
  text <- if (!is.numeric(x) || (is_label && is_exact(x))) {
    if (is.numeric(x)) format(x, trim = TRUE, scientific = FALSE) else as.character(x)
  } else if (!is.na(decimals)) {
    sprintf("%.*f", decimals, x)
  } else if (!is.null(width)) {
    format_known(x, width)
  } else {
    format_number(x)
  }
  if (name %in% c("p_value", "gof_p")) text[x > 0 & x < 0.001] <- "under 0.001"
  replace(text, is.na(x), "\u2013")
}

#' The names of columns as words: `density_lcl` is "Density, lower limit"
#' @param names (`character`) The names. One with a space in it is in words already.
#' @noRd
header_words <- function(names) {
  words <- sub("_(lcl|ucl|se|cv)$", ", \\1", names)
  words <- vapply(strsplit(words, "_", fixed = TRUE), paste, "", collapse = " ")
  for (part in c("lcl", "ucl", "se", "cv")) {
    words <- sub(paste0("(^|, )", part, "$"), paste0("\\1", column_words[[part]]), words)
  }
  words <- ifelse(names %in% names(column_words), column_words[names], words)
  ifelse(grepl(" ", names, fixed = TRUE), names, upper_first(words))
}

column_words <- c(
  lcl = "lower limit", ucl = "upper limit", se = "SE", cv = "CV", sd = "SD", pbr = "PBR",
  mc_se = "Monte Carlo SE", df = "degrees of freedom", aic = "AIC",
  delta_aic = "AIC above the best",
  p_value = "P-value", loglik = "log-likelihood", label = "stratum", n = "number",
  n_min = "minimum abundance", r_max = "greatest yearly increase", recovery = "recovery factor",
  lon = "longitude", lat = "latitude", Rhat = "R-hat", n.eff = "effective draws",
  p_exceed = "chance of exceeding it", var_whales = "variance of whales",
  extrapolated = "share outside the survey", left_out = "vessels left out", n1 = "first list",
  n2 = "second list", m2 = "on both", gof_p = "P-value of fit", p_se = "SE of p",
  m2_min = "fewest on both", m2_max = "most on both", lr_chisq = "likelihood ratio",
  wald_chisq = "Wald statistic", n_coefficients = "coefficients",
  p_at_least = "share at least as large", percent_limit = "percentage limit"
)
