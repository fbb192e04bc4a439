# A stock changes from year to year, so a surface of several years gives each its own level, and a
# total is that of one year.

year_column <- function(names) {
  names[match("year", fold_text(names), 0L)]
}

# The year of a date, or of a season such as "2019/20", is its first four digits in a row.
calendar_year <- function(x) {
  x <- as.character(x)
  at <- regexpr("(18|19|2[01])[0-9]{2}", x)
  as.numeric(ifelse(at > 0, substr(x, at, at + 3), NA))
}

#' A table with a column `year`, if it has none but has a `date`
#' @param table (`data.frame`) The table.
#' @param join (`logical(1)`) Whether dates that span less than a year are all of their last year,
#'   as those of one southern summer are.
#' @noRd
with_years <- function(table, join = TRUE) {
  check_centuries(table[year_column(names(table))])
  column <- match("date", fold_text(names(table)))
  if (length(year_column(names(table))) > 0 || is.na(column)) {
    return(table)
  }
  years <- calendar_year(table[[column]])
  days <- as.numeric(as.Date(as.character(table[[column]]), "%Y-%m-%d"))
  if (!all(is.na(years))) {
    is_one_season <- join && !anyNA(days) && diff(range(days)) < 270
    table$year <- if (is_one_season) max(years) else years
  }
  table
}

# In numeric order, the latest of 95, 98 and 01 would be 98.
check_centuries <- function(columns) {
  for (column in names(columns)) {
    year <- suppressWarnings(as.numeric(as.character(columns[[column]])))
    check_rows(
      year < 100 & max(year, 0, na.rm = TRUE) - year > 50, columns[[column]], column,
      "give the century of each year", "Write each year with four digits."
    )
  }
}

#' The years of some segments in rising order, as their column has them, or `NULL`
#' @param segments (`data.frame`) The segments.
#' @noRd
surveyed_years <- function(segments) {
  column <- year_column(names(segments))
  if (length(column) > 0) {
    years <- unique(segments[[column]])
    years[order(calendar_year(years), years, method = "radix", na.last = NA)]
  }
}

#' The first of some columns that tells a segment's year: `year`, or a label such as the survey's
#' @param columns (`character`) The columns of a formula.
#' @inheritParams surveyed_years
#' @noRd
column_telling_year <- function(columns, segments) {
  year <- segments[[year_column(names(segments))]]
  tells <- function(column) {
    x <- segments[[match(fold_text(column), fold_text(names(segments)))]]
    is.atomic(x) && identical(match(x, x), match(year, year))
  }
  Find(tells, columns[fold_text(columns) %in% fold_text(names(segments))])
}

#' The term that gives each year its own level, or `NULL` if a formula needs none
#' @param formula (`formula`) The one for `count`.
#' @param parsed (`list`) The same, from `parse_formulas()`.
#' @inheritParams surveyed_years
#' @noRd
yearly_term <- function(formula, parsed, segments) {
  columns <- union(all.vars(formula[[3]]), all.vars(parsed$fixed))
  if (length(surveyed_years(segments)) > 1 && is.null(column_telling_year(columns, segments))) {
    call("factor", as.name(year_column(names(segments))))
  }
}

#' The column by which a surface's density depends on the year, or `NULL` if it does not
#' @inheritParams surface_columns
#' @noRd
year_term_column <- function(surface, re_formula = NULL) {
  segments <- spec_of(surface)$data
  if (length(surveyed_years(segments)) > 1) {
    column_telling_year(surface_columns(surface, re_formula)$all, segments)
  }
}

#' Some cells as they were in one of the surveyed years
#' @param year (`vector`) One of `surveyed_years()`.
#' @param column (`character(1)`) From `year_term_column()`.
#' @param cells,segments (`data.frame`) The cells, and the surface's segments.
#' @noRd
cells_in_year <- function(cells, year, column, segments) {
  cells[[column]] <- segments[[column]][match(year, segments[[year_column(names(segments))]])]
  cells
}

#' Cells that say their year if a surface needs it: by default, the latest
#' @param cells (`data.frame`) The grid.
#' @inheritParams surface_columns
#' @return The `cells`, and `cautions`.
#' @noRd
dated_cells <- function(surface, cells, re_formula = NULL) {
  column <- year_term_column(surface, re_formula)
  matched <- collect_cautions(if (!is.null(column)) {
    cells <- with_years(match_survey_table(cells, year_description, arg = "grid"), join = FALSE)
  })
  if (is.null(column) || fold_text(column) %in% fold_text(names(cells))) {
    return(list(cells = cells, cautions = matched$cautions))
  }
  segments <- spec_of(surface)$data
  own <- year_column(names(cells))
  year <- if (length(own) > 0) cells[[own]] else utils::tail(surveyed_years(segments), 1)
  list(
    cells = cells_in_year(cells, year, column, segments),
    cautions = if (length(own) == 0) {
      raise_caution("latest_year_mapped", year = as.character(year), column = column)
    } else {
      matched$cautions
    }
  )
}

#' The year that each cell's estimate is for, as text. It is missing if unknown, or if years are
#' pooled.
#' @param cells (`data.frame`) Rows of a query.
#' @inheritParams surface_columns
#' @noRd
cell_years <- function(surface, cells, re_formula) {
  segments <- spec_of(surface)$data
  years <- surveyed_years(segments)
  column <- year_term_column(surface, re_formula)
  found <- if (is.null(column)) {
    if (length(years) == 1) years else NA
  } else if (column == year_column(names(segments))) {
    cells[[column]]
  } else {
    segments[[year_column(names(segments))]][match(cells[[column]], segments[[column]])]
  }
  rep_len(as.character(found), nrow(cells))
}

#' The year of each region's total
#'
#' A total that averages several years has the earliest, so that it is never taken to be newer than
#' its data. Two years that follow each other may be one season, and draw no caution.
#'
#' @param years (`character`) From `cell_years()`.
#' @param fits (`list`) The surfaces.
#' @param is_layered (`logical`) Whether each region has its places several times.
#' @inheritParams region_draws
#' @return The `years`, named by region and missing where unknown, and `cautions`.
#' @noRd
region_years <- function(years, regions, fits, is_layered) {
  surveyed <- unlist(lapply(fits, function(fit) as.character(surveyed_years(spec_of(fit)$data))))
  averaged <- lapply(regions, function(rows) {
    sort(unique(calendar_year(unique(c(years[rows], if (anyNA(years[rows])) surveyed)))))
  })
  is_pooled <- !is_layered & vapply(averaged, function(x) any(x > x[1] + 1), NA)
  list(
    years = replace(vapply(averaged, `[`, 0, 1), is_layered, NA),
    cautions = if (any(is_pooled)) {
      caution("pooled_surface_years",
        regions = names(regions)[is_pooled], years = sort(unique(unlist(averaged[is_pooled])))
      )
    }
  )
}

#' The regions' draws in each year up to that of the cells, if that makes three years or more
#' @param years (`character`) From `cell_years()`.
#' @param fits (`list`) The surfaces.
#' @inheritParams region_draws
#' @return A list of matrices of draws by regions, named by year. It may be empty.
#' @noRd
yearly_region_draws <- function(parts, regions, years, fits, threads) {
  segments <- spec_of(fits[[1]])$data
  surveyed <- surveyed_years(segments)
  surveyed <- surveyed[which(calendar_year(surveyed) <= calendar_year(years[1]))]
  is_series <- length(fits) == 1 && length(surveyed) >= 3 && all(years %in% years[1]) &&
    !anyDuplicated(calendar_year(surveyed))
  if (!is_series) {
    return(list())
  }
  check_memory(
    8 * length(parts[[1]]$query$replicates) * length(regions) * length(surveyed),
    "The regions' draws in each year", "Give fewer regions in `by`."
  )
  draws <- lapply(seq_along(surveyed), function(k) {
    moved <- lapply(parts, function(part) {
      column <- year_term_column(fits[[1]], part$source$scenario$re_formula)
      cells <- cells_in_year(part$query$data, surveyed[k], column, segments)
      query <- source_query(fits[[1]], part$source, cells)
      part$query <- replace(query, c("rows", "replicates"), part$query[c("rows", "replicates")])
      part
    })
    region_draws(moved, regions, integer(length(years)), threads)$all
  })
  rlang::set_names(draws, calendar_year(surveyed))
}

#' The series that ends in one row of a surface's totals, or `NULL` if it has under three years
#' @param info (`list`) The result's attribute.
#' @param label (`character(1)`) The row.
#' @noRd
surface_series <- function(info, label) {
  draws <- do.call(cbind, lapply(info$yearly, function(one) one[, label]))
  # A grid in layers that was summed by year has its series in its rows.
  is_year <- names(info$years) == info$years
  if (is.null(draws) && isTRUE(is_year[label])) {
    draws <- info$draws[, which(is_year & info$years <= info$years[label]), drop = FALSE]
  }
  if (NCOL(draws) >= 3) {
    cv <- apply(draws, 2, stats::sd) / colMeans(draws)
    new_series(
      colnames(draws), column_quantiles(draws, 0.5)[, 1], unname(cv), unname(draws),
      cautions_in_region(info$cautions, label)
    )
  }
}

#' @export
as_series.surface_abundance <- function(x, arg) {
  series <- if ("Total" %in% x$label) surface_series(result_info(x), "Total")
  series %||% NextMethod()
}
